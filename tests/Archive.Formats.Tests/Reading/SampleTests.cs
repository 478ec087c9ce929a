using System.Text.RegularExpressions;
using Archive.Core;
using NodaTime;

namespace Archive.Formats.Tests.Reading;

/// <summary>Real files, read with no flag, against what pandas finds in them (Peers/samples.py).</summary>
public sealed class SampleTests
{
    private static readonly PandasSample[] Expected = ReadExpected();

    public static TheoryData<string> Samples => [.. Expected.Select(sample => sample.Path).Distinct()];

    [Theory]
    [MemberData(nameof(Samples))]
    public void Every_value_has_the_series_period_vintage_and_bits_that_pandas_finds(string path)
    {
        var samples = Array.FindAll(Expected, sample => sample.Path == path);

        var imported = Imported.Sample(path);

        Assert.NotEmpty(samples);
        foreach (var sample in samples)
        {
            var (count, checksum) = Fingerprint(imported, sample.OnlySeries);
            Assert.Equal(sample.Format, imported.Format);
            Assert.Equal(sample.Count, count);
            Assert.Equal(sample.Checksum, checksum);
        }
    }

    [Fact]
    public void Every_other_file_is_known_to_hold_no_observations()
    {
        var root = Shared.Path("data");
        var files = Directory.GetFiles(root, "*", SearchOption.AllDirectories);
        var paths = files.Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'));
        var others = paths
            .Except(Expected.Select(sample => sample.Path))
            .Where(path => !Regex.IsMatch(path, @"README|\.tar\.xz$"))
            .ToArray();

        Assert.NotEmpty(others);
        Assert.All(others, path =>
        {
            var isServiceError = path.EndsWith("exact10_plus1_005.json", StringComparison.Ordinal);
            var refusal = Imported.RefusalOf(() => Imported.Sample(path));
            Assert.Equal(isServiceError ? "file.service_error" : "file.no_observations", refusal.Code);
        });
    }

    [Fact]
    public void The_archive_of_FRED_QD_gives_a_vintage_for_each_month_and_the_same_values_as_its_loose_files()
    {
        var archive = Shared.Path("data/fred-qd/vintages-2018-05-to-2024-06.tar.xz");
        var monthEnds = Enumerable
            .Range(0, 74)
            .Select(month => new LocalDate(2018, 6, 1).PlusMonths(month).PlusDays(-1));

        var packed = ReleaseReader
            .Read([archive], new())
            .SelectMany(file => file.Releases)
            .ToDictionary(release => release.Published.Value.When.Day);
        var loose = Imported.Sample("fred-qd/quarterly").Releases;

        Assert.Equal(monthEnds, packed.Keys.Order());
        Assert.All(packed.Values, release =>
        {
            Assert.Equal("fred-qd", release.Dataset);
            Assert.Equal(Coverage.WholeDataset, release.Coverage);
            Assert.Equal("5", release.Series[0].Metadata[Metadata.Transformation]);
        });
        Assert.NotEmpty(loose);
        Assert.All(loose, release =>
        {
            var twin = packed[release.Published.Value.When.Day];
            Assert.Equal(release.Series, twin.Series, (first, second) =>
                first.Observations.SameAs(second.Observations)
            );
        });
    }

    [Fact]
    public void A_FRED_reply_gives_each_revision_from_its_own_day()
    {
        var options = new ImportOptions { Series = "GDP", Metadata = Shared.Path("data/fred-api/series.json") };

        var gdp = Imported.Sample("fred-api/observations-all-releases.json", options);

        Assert.Equal(double.NaN, gdp.Value("GDP", "2013-Q4", asOf: "2014-01-29"));
        Assert.Equal(17102.5, gdp.Value("GDP", "2013-Q4", asOf: "2014-02-27"));
        Assert.Equal(17080.7, gdp.Value("GDP", "2013-Q4", asOf: "2014-02-28"));
        Assert.Equal(CellState.Missing, gdp.Series("GDP", "1996-01-19").StateOf(TimePeriod.Quarter(1946, 1)));
        Assert.Equal("Gross Domestic Product", gdp.Metadata("GDP")[Metadata.Title]);
        Assert.Equal("Billions of Dollars", gdp.Metadata("GDP")[Metadata.Units]);
    }

    [Fact]
    public void Focus_exports_that_split_a_week_load_together_and_the_later_day_stands()
    {
        var later = Shared.Path("data/bcb-focus/legacy-export/ipca_mediana_13_14.csv");
        var earlier = Shared.Path("data/bcb-focus/legacy-export/ipca_mediana_11_12.csv");

        var focus = Imported.Paths(new(), later, earlier);

        var onFriday = focus.Value("IPCA.monthly.median.h0", "2013-01-04");
        Assert.True(double.IsFinite(onFriday));
        Assert.Equal(onFriday, focus.Value("IPCA.monthly.median", "2013-01", asOf: "2013-01-07"));
        Assert.Equal(double.NaN, focus.Value("IPCA.monthly.median.h0", "2013-01-02", asOf: "2013-01-06"));
        Assert.Equal(0.75, focus.Value("IPCA.monthly.median.h0", "2013-01-02", asOf: "2013-01-07"));
    }

    [Fact]
    public void The_New_York_Feds_specification_describes_its_vintages()
    {
        var options = new ImportOptions { Metadata = Shared.Path("data/nyfed-nowcasting/Spec_US_example.xls") };

        var imported = Imported.Sample("nyfed-nowcasting/US/2016-06-29.xls", options);

        var metadata = imported.Metadata("GDPC1");
        Assert.Equal("Real Gross Domestic Product", metadata[Metadata.Title]);
        Assert.Equal("pca", metadata[Metadata.Transformation]);
        Assert.Equal("Chained $, Billions", metadata[Metadata.Units]);
        Assert.Equal("National Accounts", metadata[Metadata.Category]);
        Assert.Equal("us", imported.Releases[0].Dataset);
        Assert.Equal(Frequency.Quarterly, imported.Series("GDPC1").Frequency);
    }

    [Fact]
    public void A_panels_own_delays_give_it_a_ragged_edge()
    {
        var options = new ImportOptions { Delay = Shared.Path("data/brazil-gdp-panel/series.csv") };

        var panel = Imported.Sample("brazil-gdp-panel/base.csv", options);

        // Its delay is 42 days, and 31 January + 42 days is 14 March.
        Assert.Equal("2016-12", panel.Series("PMC_VEIC", asOf: "2017-03-13").Last.ToString());
        Assert.Equal("2017-01", panel.Series("PMC_VEIC", asOf: "2017-03-14").Last.ToString());
    }

    [Fact]
    public void A_folder_imports_its_data_and_says_what_it_passed_over()
    {
        var files = ReleaseReader.Read([Shared.Path("data/brazil-realtime-2021-2022")], new()).ToArray();

        Assert.Equal(["long", "none", "none"], files.Select(file => file.Format));
        Assert.All(files[1..], file => Assert.StartsWith("Passed over.", Assert.Single(file.Notes)));
    }

    private static PandasSample[] ReadExpected()
    {
        var path = Path.Combine(Repository.Root, "tests/Archive.Formats.Tests/Reading/Peers/samples.csv");
        var rows = File.ReadLines(path).Skip(1).Select(line => line.Split(','));
        return
        [
            .. rows.Select(row => new PandasSample(row[0], row[1], row[2], long.Parse(row[3]), ulong.Parse(row[4]))),
        ];
    }

    /// <summary>
    /// The number of values, and a sum over each one's bits, series, period and vintage, as the peer makes it.
    /// </summary>
    private static (long Count, ulong Checksum) Fingerprint(Imported imported, string onlySeries)
    {
        // pandas reads a workbook's -0 as 0.
        var dropsSign = imported.Files[0].Name.EndsWith(".xlsx", StringComparison.Ordinal);
        var count = 0L;
        var checksum = 0UL;
        foreach (var release in imported.Releases)
        {
            var vintageKey = release.Published is { } known ? DayNumber(known.When.Day) << 20 : 0;
            foreach (var series in release.Series.Where(series => onlySeries.Length == 0 || series.Name == onlySeries))
            {
                var nameKey = (ulong)series.Name.Select((letter, i) => (i + 1L) * letter).Sum() << 40;
                foreach (var (period, value) in series.Observations.Rows().Where(row => !double.IsNaN(row.Value)))
                {
                    var key = DayNumber(period.FirstDay) + vintageKey + nameKey;
                    var bits = BitConverter.DoubleToUInt64Bits(dropsSign && value == 0 ? 0 : value);
                    checksum += (bits ^ key) * (2 * key + 1);
                    count++;
                }
            }
        }

        return (count, checksum);
    }

    private static ulong DayNumber(LocalDate day) => (ulong)day.ToDateOnly().DayNumber;

    /// <param name="OnlySeries">Empty where the fingerprint covers all the file's series.</param>
    private sealed record PandasSample(string Path, string Format, string OnlySeries, long Count, ulong Checksum);
}
