using System.Text;
using Archive.Core;
using Archive.Formats.Files;

namespace Archive.Formats.Tests.Reading;

public sealed class FileTests : IDisposable
{
    private const string Small = "year,a\n2019,1\n";

    private readonly string _folder = Directory.CreateTempSubdirectory("archive-files-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void Zip_tar_and_gzip_give_their_data_files_and_a_note_for_the_rest()
    {
        (string, string)[] members =
        [
            ("gdp/2020-01.csv", Small),
            ("gdp/README.txt", "About."),
            ("gdp/2020-02.csv", Small),
            ("__MACOSX/._2020-01.csv", "\0"),
        ];
        var zip = Packing.Zip(members);
        var tar = Packing.Tar(members);

        Assert.All([zip, tar, Packing.Gzip(tar), Packing.Gzip(zip)], packed =>
        {
            var imported = Imported.Bytes(packed, name: "download");

            Assert.Equal(["gdp", "gdp"], imported.Releases.Select(release => release.Dataset));
            Assert.Equal(["2020-01-31", "2020-02-29"], imported.PublicationTimes);
            var passedOver = Assert.Single(imported.Files, file => file.Format == ImportedFile.NoFormat);
            Assert.Equal("download/gdp/README.txt", passedOver.Name);
        });
    }

    [Fact]
    public void A_source_is_known_by_the_hash_of_its_unpacked_bytes_which_are_kept_on_request()
    {
        var packed = Packing.Gzip(Utf8(Small));

        var imported = Imported.Bytes(packed, new() { KeepSource = true }, "a.csv.gz");

        var source = imported.Releases[0].Source;
        Assert.Equal("a.csv", source.Name);
        Assert.Equal("0cade6c62d3a0641a670c3cb1d36b8f3098ca2b5cfd627d0a84f7da1196e16b7", source.Sha256.ToString());
        Assert.Equal(Small, Encoding.UTF8.GetString(source.Bytes));
    }

    [Fact]
    public void A_packed_file_cut_short_anywhere_is_refused()
    {
        var rows = Enumerable.Range(1900, 40).Select(year => $"{year},{year % 7}\n");
        var packed = Packing.Gzip(Utf8("year,a\n" + string.Concat(rows)));

        Assert.All(Enumerable.Range(2, packed.Length - 2), length =>
        {
            var refusal = Imported.RefusalOf(() => Imported.Bytes(packed[..length]));
            Assert.Equal("file.damaged", refusal.Code);
        });
    }

    [Fact]
    public void A_changed_digit_in_a_zip_file_is_refused()
    {
        var packed = Packing.Zip(("a.csv", Small));
        packed[packed.AsSpan().IndexOf("2019,1"u8) + 5] = (byte)'7';

        var refused = Assert.Throws<RefusalException>(() => Imported.Bytes(packed));

        Assert.Contains("checksum", refused.Message);
    }

    [Fact]
    public void Files_come_in_order_and_a_refusal_comes_in_its_turn()
    {
        var paths = Enumerable
            .Range(10, 30)
            .Select(number => Write($"f{number}.csv", number is 25 or 27 ? "year,a\n2019,x1\n" : Small))
            .ToArray();
        var read = new List<string>();

        var refused = Assert.Throws<RefusalException>(() =>
            read.AddRange(ReleaseReader.Read([_folder], new()).Select(file => file.Name))
        );

        Assert.Equal(paths[..15], read);
        Assert.Equal(paths[15] + ":2", refused.Refusal.Place);
    }

    [Fact]
    public void A_short_file_takes_the_frequency_of_the_one_before_it()
    {
        var earlier = Write("x-2020-07.csv", "date,a\n2020-01-01,1\n2020-04-01,2\n");
        var later = Write("x-2020-10.csv", "date,a\n2020-07-01,3\n");

        var imported = Imported.Paths(new(), earlier, later);

        Assert.Equal("2020-Q3=3", imported.Show("a"));
    }

    [Fact]
    public void A_folder_named_by_a_date_dates_its_files()
    {
        var path = Write("2020-05-29/cpi.csv", Small);

        var imported = Imported.Paths(new(), path);

        Assert.Equal(["2020-05-29"], imported.PublicationTimes);
    }

    [Fact]
    public void An_empty_folder_is_refused()
    {
        var refusal = Imported.RefusalOf(() => Imported.Paths(new(), _folder));

        Assert.Equal("file.no_observations", refusal.Code);
    }

    [Fact]
    public void A_mistyped_path_is_refused_with_the_nearest_name()
    {
        Write("prices.csv", Small);

        var refusal = Imported.RefusalOf(() => Imported.Paths(new(), Path.Combine(_folder, "prises.csv")));

        Assert.Equal("Did you mean 'prices.csv'?", refusal.Mend);
    }

    [Fact]
    public void Side_files_give_each_series_its_delay_and_its_description()
    {
        var data = Write("data.csv", "date,a,b\n2020-01-01,1,2\n");
        var side = Write(
            "side.csv",
            "series;delay;title;units;category;transformation;source;licence;frequency\n"
                + "a;10;Alpha;%;Prices;pch;IBGE;CC0;q\n*;0\n"
        );

        var imported = Imported.Paths(new() { Delay = side, Metadata = side }, data);

        Assert.Equal(["2020-01-31", "2020-04-10"], imported.PublicationTimes);
        Assert.Equal(["b", "a"], imported.Releases.Select(release => release.Series.Single().Name));
        var metadata = imported.Metadata("a");
        Assert.Equal("Alpha", metadata[Metadata.Title]);
        Assert.Equal("%", metadata[Metadata.Units]);
        Assert.Equal("Prices", metadata[Metadata.Category]);
        Assert.Equal("pch", metadata[Metadata.Transformation]);
        Assert.Equal("IBGE", metadata[Metadata.Source]);
        Assert.Equal("CC0", metadata[Metadata.Licence]);
    }

    [Fact]
    public void A_file_of_delays_that_lacks_a_series_is_refused_with_its_name()
    {
        var data = Write("data.csv", "date,a,b\n2020-01-01,1,2\n");
        var delays = Write("few.csv", "series,delay\na,10\n");

        var refusal = Imported.RefusalOf(() => Imported.Paths(new() { Delay = delays }, data));

        Assert.Contains("'b'", refusal.Cause);
    }

    [Fact]
    public void A_side_file_by_itself_describes_a_named_dataset_and_withdraws_nothing()
    {
        var imported = Imported.Text(Small).And("series,title\na,Alpha\n", new() { Dataset = "data" });

        Assert.Equal("2019=1", imported.Show("a"));
        Assert.Equal("Alpha", imported.Releases[1].Series[0].Metadata[Metadata.Title]);
    }

    [Fact]
    public void An_upload_cannot_name_a_file_on_the_server()
    {
        var delays = Write("delays.csv", "series,delay\na,1\n");

        var refusal = Imported.Refusal(Small, new() { Delay = delays });

        Assert.Equal("import.side_file", refusal.Code);
    }

    [Fact]
    public void Past_each_limit_the_refusal_names_it()
    {
        var zeros = Packing.Gzip(new byte[16 << 20]);
        byte[] manyZeros = [.. Enumerable.Repeat(zeros, 33).SelectMany(member => member)];
        var packedFiveTimes = Enumerable.Range(0, 5).Aggregate(Utf8(Small), (inner, _) => Packing.Gzip(inner));
        var longSeries = Enumerable
            .Range(0, 300)
            .Select(i => $"s{i},1520-01-02,1\ns{i},2020-01-06,1\ns{i},2020-01-07,1\n");

        AssertExceeds(ReadLimit.FileBytes, manyZeros);
        AssertExceeds(ReadLimit.Nesting, packedFiveTimes);
        AssertExceeds(ReadLimit.JsonDepth, Utf8(new string('[', 100_000)));
        AssertExceeds(ReadLimit.Columns, Utf8("date" + new string(',', 50_000)));
        AssertExceeds(ReadLimit.Rows, Utf8(new string('\n', 10_000_001)));
        AssertExceeds(ReadLimit.Span, Utf8("date,a\n1020-01-02,1\n2020-01-03,2\n2020-01-06,3\n"));
        AssertExceeds(ReadLimit.Cells, Utf8("series,period,value\n" + string.Concat(longSeries)));
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_by_its_length_unread()
    {
        var path = Write("huge.csv", Small);
        using (var stream = File.OpenWrite(path))
            stream.SetLength(ReadLimit.FileBytes.Max + 1);

        var refusal = Imported.RefusalOf(() => Imported.Paths(new(), path));

        Assert.Equal("file.limit", refusal.Code);
        Assert.Equal(path, refusal.Place);
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static void AssertExceeds(ReadLimit limit, byte[] content)
    {
        var refusal = Imported.RefusalOf(() => Imported.Bytes(content));
        Assert.Contains(limit.What, refusal.Cause);
    }

    private string Write(string name, string text)
    {
        var path = Path.Combine(_folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllText(path, text);
        return path;
    }
}
