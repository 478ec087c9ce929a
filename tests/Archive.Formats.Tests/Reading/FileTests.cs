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
        Assert.All(
            [
                Packing.Zip(members),
                Packing.Tar(members),
                Packing.Gzip(Packing.Tar(members)),
                Packing.Gzip(Packing.Zip(members)),
            ],
            packed =>
            {
                var imported = Imported.Bytes(packed, name: "download");
                Assert.Equal(
                    ["gdp 2020-01-31", "gdp 2020-02-29"],
                    imported.Releases.Select(release => $"{release.Dataset} {release.Published?.When}")
                );
                Assert.Equal(
                    "download/gdp/README.txt",
                    imported.Files.Single(file => file.Format == ImportedFile.NoFormat).Name
                );
            }
        );
    }

    [Fact]
    public void A_source_is_known_by_the_hash_of_its_unpacked_bytes_which_are_kept_on_request()
    {
        var source = Imported
            .Bytes(Packing.Gzip("year,a\n2019,1\n"u8.ToArray()), new() { KeepSource = true }, "a.csv.gz")
            .Releases[0]
            .Source;
        Assert.Equal(
            ("a.csv", "0cade6c62d3a0641a670c3cb1d36b8f3098ca2b5cfd627d0a84f7da1196e16b7", Small),
            (source.Name, source.Sha256.ToString(), Encoding.UTF8.GetString(source.Bytes))
        );
    }

    [Fact]
    public void A_packed_file_cut_short_anywhere_is_refused()
    {
        var packed = Packing.Gzip(
            Encoding.UTF8.GetBytes(
                "year,a\n" + string.Concat(Enumerable.Range(1900, 40).Select(year => $"{year},{year % 7}\n"))
            )
        );
        Assert.All(Enumerable.Range(2, packed.Length - 2), length =>
            Assert.Equal(
                "file.damaged",
                Assert.Throws<RefusalException>(() => Imported.Bytes(packed[..length])).Refusal.Code
            )
        );
    }

    [Fact]
    public void A_changed_digit_in_a_zip_file_is_refused()
    {
        var packed = Packing.Zip(("a.csv", Small));
        packed[packed.AsSpan().IndexOf("2019,1"u8) + 5] = (byte)'7';
        Assert.Contains("checksum", Assert.Throws<RefusalException>(() => Imported.Bytes(packed)).Message);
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
    public void A_short_file_takes_the_frequency_of_the_one_before_it() =>
        Assert.Equal(
            "2020-Q3=3",
            Imported
                .Paths(
                    new(),
                    Write("x-2020-07.csv", "date,a\n2020-01-01,1\n2020-04-01,2\n"),
                    Write("x-2020-10.csv", "date,a\n2020-07-01,3\n")
                )
                .Show("a")
        );

    [Fact]
    public void A_folder_named_by_a_date_dates_its_files() =>
        Assert.Equal(
            "2020-05-29",
            Imported.Paths(new(), Write("2020-05-29/cpi.csv", Small)).Releases[0].Published?.When.ToString()
        );

    [Fact]
    public void A_mistyped_path_is_refused_with_the_nearest_name_and_an_empty_folder_is_refused_too()
    {
        Assert.Equal(
            "file.no_observations",
            Assert.Throws<RefusalException>(() => Imported.Paths(new(), _folder)).Refusal.Code
        );
        Assert.Equal(
            "Did you mean 'prices.csv'?",
            Assert
                .Throws<RefusalException>(() =>
                    Imported.Paths(new(), Write("prices.csv", Small).Replace("prices", "prises"))
                )
                .Refusal.Mend
        );
    }

    [Fact]
    public void Side_files_give_each_series_its_delay_and_its_description()
    {
        var data = Write("data.csv", "date,a,b\n2020-01-01,1,2\n");
        var side = Write(
            "side.csv",
            "series;delay;title;units;category;transformation;source;licence;frequency\na;10;Alpha;%;Prices;pch;IBGE;CC0;q\n*;0\n"
        );
        var imported = Imported.Paths(new() { Delay = side, Metadata = side }, data);
        Assert.Equal(
            ["2020-01-31 b", "2020-04-10 a"],
            imported.Releases.Select(release => $"{release.Published?.When} {release.Series.Single().Name}")
        );
        Assert.Equal(
            ["Alpha", "%", "Prices", "pch", "IBGE", "CC0"],
            new[]
            {
                Metadata.Title,
                Metadata.Units,
                Metadata.Category,
                Metadata.Transformation,
                Metadata.Source,
                Metadata.Licence,
            }.Select(key => imported.Metadata("a")[key])
        );
        Assert.Contains(
            "'b'",
            Assert
                .Throws<RefusalException>(() =>
                    Imported.Paths(new() { Delay = Write("few.csv", "series,delay\na,10\n") }, data)
                )
                .Refusal.Cause
        );
    }

    [Fact]
    public void A_side_file_by_itself_describes_a_named_dataset_and_withdraws_nothing()
    {
        var imported = Imported.Text(Small).And("series,title\na,Alpha\n", new() { Dataset = "data" });
        Assert.Equal(
            ("2019=1", "Alpha"),
            (imported.Show("a"), imported.Releases[1].Series[0].Metadata[Metadata.Title])
        );
    }

    [Fact]
    public void An_upload_cannot_name_a_file_on_the_server() =>
        Assert.Equal(
            "import.side_file",
            Imported.Refusal(Small, new() { Delay = Write("delays.csv", "series,delay\na,1\n") }).Code
        );

    [Fact]
    public void Past_each_limit_the_refusal_names_it()
    {
        static void Passes(Limit limit, byte[] content) =>
            Assert.Contains(limit.What, Assert.Throws<RefusalException>(() => Imported.Bytes(content)).Refusal.Cause);
        static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);
        var zeros = Packing.Gzip(new byte[16 << 20]);
        Passes(Limit.FileBytes, [.. Enumerable.Repeat(zeros, 33).SelectMany(member => member)]);
        Passes(Limit.Nesting, Enumerable.Range(0, 5).Aggregate(Text(Small), (inner, _) => Packing.Gzip(inner)));
        Passes(Limit.JsonDepth, Text(new string('[', 100_000)));
        Passes(Limit.Columns, Text("date" + new string(',', 50_000)));
        Passes(Limit.Rows, Text(new string('\n', 10_000_001)));
        Passes(Limit.Span, Text("date,a\n1020-01-02,1\n2020-01-03,2\n2020-01-06,3\n"));
        Passes(
            Limit.Cells,
            Text(
                "series,period,value\n"
                    + string.Concat(
                        Enumerable
                            .Range(0, 300)
                            .Select(i => $"s{i},1520-01-02,1\ns{i},2020-01-06,1\ns{i},2020-01-07,1\n")
                    )
            )
        );
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_by_its_length_unread()
    {
        var path = Write("huge.csv", Small);
        using (var stream = File.OpenWrite(path))
            stream.SetLength(Limit.FileBytes.Most + 1);
        Assert.Equal(
            ("file.limit", path),
            Assert.Throws<RefusalException>(() => Imported.Paths(new(), path)).Refusal is var refusal
                ? (refusal.Code, refusal.Place)
                : default
        );
    }

    private string Write(string name, string text)
    {
        var path = Path.Combine(_folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllText(path, text);
        return path;
    }
}
