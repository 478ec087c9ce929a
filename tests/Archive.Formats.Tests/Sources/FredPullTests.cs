using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Archive.Core;

namespace Archive.Formats.Tests.Sources;

public class FredPullTests : PullTest
{
    private const string Panel = "sasdate,RPI\nTransform:,5\n1/1/2010,1\n2/1/2010,2\n3/1/2010,3\n";

    private static readonly string[] VintageDates =
    [
        .. Enumerable.Range(0, 2004).Select(n => new DateOnly(2010, 3, 1).AddDays(2 * n).ToString("O")),
    ];

    [Fact]
    public async Task A_FRED_MD_vintage_is_found_under_any_of_its_names_or_in_an_archive()
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        using (var member = zip.CreateEntry("old/FRED-MD_2010m4.csv").Open())
            member.Write(Encoding.UTF8.GetBytes(Panel));
        using var service = new LoopbackService(asked =>
            asked.Path switch
            {
                "/monthly/2025-01-md.csv" or "/monthly/fred-md_2025m02.csv" or "/monthly/2025-03.csv" => Panel,
                "/historical_fred-md.zip" => new Answer(200, packed.ToArray()),
                _ => asked.Number % 2 == 0 ? Page : Answer.Of(404, ""),
            }
        );
        await Pull(service, "fred-md", "2025-01..2025-03", "2010-04");
        Assert.Equal(
            ["2010-04-30", "2025-01-31", "2025-02-28", "2025-03-31"],
            Ledger.Everything.Releases("fred-md").Select(release => $"{release.Published}"[..10])
        );
        Assert.Equal("pull.no_vintage", (await Refused(Pull(service, "fred-md", "2025-04"))).Code);
    }

    [Fact]
    public async Task FRED_QD_comes_from_its_own_folder_as_quarters()
    {
        const string Quarters = "sasdate,GDPC1\nfactors,0\ntransform,5\n3/1/2010,1\n6/1/2010,2\n";
        using var service = new LoopbackService(asked =>
            asked.Path switch
            {
                "/quarterly/fred-qd_2010m07.csv" => Quarters,
                "/quarterly/current.csv" => Quarters + "9/1/2010,3\n",
                _ => Answer.Of(404, ""),
            }
        );
        Assert.Equal(2, await Pull(service, "fred-qd", "2010-07", "current"));
        Assert.Equal(
            [("fred-qd", Basis.Assumed), ("fred-qd", Basis.Observed)],
            Recorded.Select(release => (release.Dataset, release.Basis))
        );
        Assert.Equal(["2010-Q1", "2010-Q2", "2010-Q3"], Only.Rows().Select(row => $"{row.Period}"));
        Assert.Equal("pull.no_vintage", (await Refused(Pull(service, "fred-qd", "2010-08"))).Code);
    }

    [Fact]
    public async Task The_current_FRED_MD_file_counts_as_seen_now_and_a_page_in_its_place_withdraws_nothing()
    {
        using var service = new LoopbackService(asked => asked.Number <= 2 ? Panel : Page);
        Assert.Equal((1, 0), (await Pull(service, "fred-md"), await Pull(service, "fred-md")));
        Assert.Equal(Basis.Observed, Recorded[0].Basis);
        Assert.Contains("HTML", await Unavailable(Pull(service, "fred-md")));
        Assert.Equal(3, Only.Rows().Count());
    }

    [Fact]
    public async Task All_2004_ALFRED_vintages_arrive_and_no_window_edge_becomes_one()
    {
        using var service = new LoopbackService(Alfred);
        await Pull(service, "alfred", "gdp");
        var vintages = Ledger.Everything.Vintages(new("alfred", "GDP"));
        Assert.Equal(VintageDates, vintages.Select(vintage => $"{vintage.Published}"[..10]));
        Assert.All(vintages.Index().Skip(1), vintage =>
            Assert.Equal(
                new Change(TimePeriod.Month(2010, 2), vintage.Index - 1, vintage.Index),
                Assert.Single(vintage.Item.Changes)
            )
        );
        Assert.Equal(0, await Pull(service, "alfred", "GDP"));
        Assert.Contains("terms of use", Told[0]);
        Assert.DoesNotContain(Key, Recorded[0].Source.Name + Encoding.UTF8.GetString(Recorded[0].Source.Bytes));
    }

    [Theory]
    [InlineData(400)]
    [InlineData(500)]
    public async Task A_key_that_the_service_repeats_reaches_no_message(int status)
    {
        using var service = new LoopbackService(asked =>
            Answer.Of(
                status,
                JsonSerializer.Serialize(new { error_code = status, error_message = $"Bad key {asked["api_key"]}" })
            )
        );
        var said = (await Assert.ThrowsAnyAsync<Exception>(() => Pull(service, "alfred", "GDP"))) + string.Concat(Told);
        Assert.Contains("Bad key [key]", said);
        Assert.DoesNotContain(Key, said);
    }

    /// <summary>January never changes and February changes in every vintage. Pages hold 900 rows, whatever is asked for.</summary>
    private static Answer Alfred(Asked asked)
    {
        var offset = int.Parse(asked["offset"] ?? "0");
        if (asked["api_key"] != Key || asked["file_type"] != "json")
            return Answer.Of(400, "<error code=\"400\" message=\"Bad Request\"/>");
        if (asked.Path == "/fred/series")
            return """{"seriess":[{"id":"GDP","title":"Output","frequency_short":"M","units":"Index"}]}""";
        if (asked.Path == "/fred/series/vintagedates")
            return JsonSerializer.Serialize(
                new
                {
                    count = VintageDates.Length,
                    offset,
                    vintage_dates = VintageDates.Skip(offset).Take(900),
                }
            );
        var from = asked["realtime_start"];
        var to = asked["realtime_end"];
        if (VintageDates.Append(from).Append(to).Distinct().Count(day => InOrder(from, day) && InOrder(day, to)) > 2000)
            return Answer.Of(400, """{"error_code":400,"error_message":"There are too many vintage dates."}""");
        var rows = VintageDates
            .Select(
                (day, n) =>
                    (
                        Date: "2010-02-01",
                        Start: day,
                        End: n == 2003 ? "9999-12-31" : DateOnly.Parse(day).AddDays(1).ToString("O"),
                        Value: n
                    )
            )
            .Prepend((Date: "2010-01-01", Start: VintageDates[0], End: "9999-12-31", Value: 7))
            .Where(row => InOrder(row.Start, to) && InOrder(from, row.End))
            .Select(row => new
            {
                realtime_start = InOrder(from, row.Start) ? row.Start : from,
                realtime_end = InOrder(row.End, to) ? row.End : to,
                date = row.Date,
                value = $"{row.Value}",
            })
            .ToArray();
        return JsonSerializer.Serialize(
            new
            {
                realtime_start = from,
                realtime_end = to,
                count = rows.Length,
                offset,
                observations = rows.Skip(offset).Take(900),
            }
        );

        static bool InOrder(string first, string second) => string.CompareOrdinal(first, second) <= 0;
    }
}
