using System.Text.RegularExpressions;
using Archive.Core;
using NodaTime;

namespace Archive.Formats.Tests.Reading;

/// <summary>Real files, read with no flag, against what pandas finds in them (Peers/samples.py).</summary>
public sealed class SampleTests
{
    private static readonly string[][] Expected =
    [
        .. File.ReadLines(Path.Combine(Repository.Root, "tests/Archive.Formats.Tests/Reading/Peers/samples.csv"))
            .Skip(1)
            .Select(line => line.Split(',')),
    ];

    public static TheoryData<string> Samples => [.. Expected.Select(row => row[0]).Distinct()];

    [Theory]
    [MemberData(nameof(Samples))]
    public void Every_value_has_the_series_period_vintage_and_bits_that_pandas_finds(string path)
    {
        var imported = Imported.Sample(path);
        foreach (var row in Expected.Where(row => row[0] == path))
            Assert.Equal((row[1], long.Parse(row[3]), ulong.Parse(row[4])), Fingerprint(imported, only: row[2]));
    }

    [Fact]
    public void Every_other_file_is_known_to_hold_no_observations()
    {
        var root = Shared.Path("data");
        var others = Directory
            .GetFiles(root, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(path => !Expected.Any(row => row[0] == path) && !Regex.IsMatch(path, @"README|\.tar\.xz$"));
        Assert.All(others, path =>
            Assert.Equal(
                path.EndsWith("exact10_plus1_005.json", StringComparison.Ordinal)
                    ? "file.service_error"
                    : "file.no_observations",
                Assert.Throws<RefusalException>(() => Imported.Sample(path)).Refusal.Code
            )
        );
    }

    [Fact]
    public void The_archive_of_FRED_QD_gives_a_vintage_for_each_month_and_the_same_values_as_its_loose_files()
    {
        var packed = ReleaseReader
            .Read([Shared.Path("data/fred-qd/vintages-2018-05-to-2024-06.tar.xz")], new())
            .SelectMany(file => file.Releases)
            .ToDictionary(release => release.Published.Value.When.Day);
        Assert.Equal(
            Enumerable.Range(0, 74).Select(month => new LocalDate(2018, 6, 1).PlusMonths(month).PlusDays(-1)),
            packed.Keys.Order()
        );
        Assert.All(packed.Values, release =>
            Assert.Equal(
                ("fred-qd", Coverage.WholeDataset, "5"),
                (release.Dataset, release.Coverage, release.Series[0].Metadata[Metadata.Transformation])
            )
        );
        Assert.All(Imported.Sample("fred-qd/quarterly").Releases, loose =>
            Assert.True(
                loose
                    .Series.Zip(packed[loose.Published.Value.When.Day].Series)
                    .All(pair => pair.First.Observations.SameAs(pair.Second.Observations))
            )
        );
    }

    [Fact]
    public void A_FRED_reply_gives_each_revision_from_its_own_day()
    {
        var gdp = Imported.Sample(
            "fred-api/observations-all-releases.json",
            new() { Series = "GDP", Metadata = Shared.Path("data/fred-api/series.json") }
        );
        Assert.Equal(
            [double.NaN, 17102.5, 17080.7],
            new[] { "2014-01-29", "2014-02-27", "2014-02-28" }.Select(day => gdp.Value("GDP", "2013-Q4", day))
        );
        Assert.Equal(CellState.Missing, gdp.Series("GDP", "1996-01-19").StateOf(TimePeriod.Quarter(1946, 1)));
        Assert.Equal(
            ("Gross Domestic Product", "Billions of Dollars"),
            (gdp.Metadata("GDP")[Metadata.Title], gdp.Metadata("GDP")[Metadata.Units])
        );
    }

    [Fact]
    public void Focus_exports_that_split_a_week_load_together_and_the_later_day_stands()
    {
        var focus = Imported.Paths(
            new(),
            Shared.Path("data/bcb-focus/legacy-export/ipca_mediana_13_14.csv"),
            Shared.Path("data/bcb-focus/legacy-export/ipca_mediana_11_12.csv")
        );
        Assert.Equal(
            focus.Value("IPCA.monthly.median.h0", "2013-01-04"),
            focus.Value("IPCA.monthly.median", "2013-01", asOf: "2013-01-07")
        );
        Assert.Equal(
            [double.NaN, 0.75],
            new[] { "2013-01-06", "2013-01-07" }.Select(day => focus.Value("IPCA.monthly.median.h0", "2013-01-02", day))
        );
    }

    [Fact]
    public void The_New_York_Feds_specification_describes_its_vintages()
    {
        var imported = Imported.Sample(
            "nyfed-nowcasting/US/2016-06-29.xls",
            new() { Metadata = Shared.Path("data/nyfed-nowcasting/Spec_US_example.xls") }
        );
        Assert.Equal(
            ["Real Gross Domestic Product", "pca", "Chained $, Billions", "National Accounts"],
            new[] { Metadata.Title, Metadata.Transformation, Metadata.Units, Metadata.Category }.Select(key =>
                imported.Metadata("GDPC1")[key]
            )
        );
        Assert.Equal(("us", Frequency.Quarterly), (imported.Releases[0].Dataset, imported.Series("GDPC1").Frequency));
    }

    [Fact]
    public void A_panels_own_delays_give_it_a_ragged_edge()
    {
        var panel = Imported.Sample(
            "brazil-gdp-panel/base.csv",
            new() { Delay = Shared.Path("data/brazil-gdp-panel/series.csv") }
        );

        // Its delay is 42 days, and 31 January + 42 days is 14 March.
        Assert.Equal(
            ["2016-12", "2017-01"],
            new[] { "2017-03-13", "2017-03-14" }.Select(day => panel.Series("PMC_VEIC", day).Last.ToString())
        );
    }

    [Fact]
    public void A_folder_imports_its_data_and_says_what_it_passed_over()
    {
        var files = ReleaseReader.Read([Shared.Path("data/brazil-realtime-2021-2022")], new()).ToArray();
        Assert.Equal(["long", "none", "none"], files.Select(file => file.Format));
        Assert.All(files[1..], file => Assert.StartsWith("Passed over.", Assert.Single(file.Notes)));
    }

    private static (string Format, long Count, ulong Sum) Fingerprint(Imported imported, string only)
    {
        // pandas reads a workbook's -0 as 0.
        var count = 0L;
        var sum = 0UL;
        var dropsSign = imported.Files[0].Name.EndsWith(".xlsx", StringComparison.Ordinal);
        foreach (var release in imported.Releases)
        {
            var published = release.Published is { } known ? (ulong)known.When.Day.ToDateOnly().DayNumber << 20 : 0;
            foreach (var series in release.Series.Where(series => only.Length == 0 || series.Name == only))
            {
                var name = (ulong)series.Name.Select((letter, i) => (i + 1L) * letter).Sum() << 40;
                foreach (var (period, value) in series.Observations.Rows().Where(row => !double.IsNaN(row.Value)))
                {
                    var key = (ulong)period.FirstDay.ToDateOnly().DayNumber + published + name;
                    (count, sum) = (
                        count + 1,
                        sum
                            + (BitConverter.DoubleToUInt64Bits(dropsSign && value == 0 ? 0 : value) ^ key)
                                * (2 * key + 1)
                    );
                }
            }
        }

        return (imported.Format, count, sum);
    }
}
