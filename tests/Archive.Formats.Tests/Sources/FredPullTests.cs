using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Archive.Core;
using Archive.Formats.Sources;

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
        var archive = Zip("old/FRED-MD_2010m4.csv", Panel);
        using var service = new LoopbackService(asked =>
            asked.Path switch
            {
                "/monthly/2025-01-md.csv" or "/monthly/fred-md_2025m02.csv" or "/monthly/2025-03.csv" => Panel,
                "/historical_fred-md.zip" => new Answer(200, archive),
                _ => asked.Number % 2 == 0 ? HtmlPage : Answer.Of(404, ""),
            }
        );

        await Pull(service, "fred-md", "2025-01..2025-03", "2010-04");
        var refusal = await Refused(Pull(service, "fred-md", "2025-04"));

        var days = Ledger.Everything.Releases("fred-md").Select(release => $"{release.Published}"[..10]);
        Assert.Equal(["2010-04-30", "2025-01-31", "2025-02-28", "2025-03-31"], days);
        Assert.Equal("pull.no_vintage", refusal.Code);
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

        var added = await Pull(service, "fred-qd", "2010-07", "current");
        var refusal = await Refused(Pull(service, "fred-qd", "2010-08"));

        Assert.Equal(2, added);
        Assert.Equal(
            [("fred-qd", Basis.Assumed), ("fred-qd", Basis.Observed)],
            Recorded.Select(release => (release.Dataset, release.Basis))
        );
        Assert.Equal(["2010-Q1", "2010-Q2", "2010-Q3"], OnlySeries.Rows().Select(row => $"{row.Period}"));
        Assert.Equal("pull.no_vintage", refusal.Code);
    }

    [Fact]
    public async Task The_current_FRED_MD_file_counts_as_seen_now_and_a_page_in_its_place_withdraws_nothing()
    {
        using var service = new LoopbackService(asked => asked.Number <= 2 ? Panel : HtmlPage);

        var added = await Pull(service, "fred-md");
        var addedAgain = await Pull(service, "fred-md");
        var message = await Unavailable(Pull(service, "fred-md"));

        Assert.Equal(1, added);
        Assert.Equal(0, addedAgain);
        Assert.Equal(Basis.Observed, Recorded[0].Basis);
        Assert.Contains("HTML", message);
        Assert.Equal(3, OnlySeries.Rows().Count());
    }

    [Fact]
    public async Task All_2004_ALFRED_vintages_arrive_and_no_window_edge_becomes_one()
    {
        using var service = new LoopbackService(Alfred);

        await Pull(service, "alfred", "gdp");
        var addedAgain = await Pull(service, "alfred", "GDP");

        var vintages = Ledger.Everything.Vintages(new("alfred", "GDP"));
        Assert.Equal(VintageDates, vintages.Select(vintage => $"{vintage.Published}"[..10]));
        foreach (var (number, vintage) in vintages.Index().Skip(1))
            Assert.Equal(new Change(TimePeriod.Month(2010, 2), number - 1, number), Assert.Single(vintage.Changes));

        Assert.Equal(0, addedAgain);
        Assert.Contains("terms of use", Messages[0]);
        Assert.DoesNotContain(Key, Recorded[0].Source.Name + Encoding.UTF8.GetString(Recorded[0].Source.Bytes));
    }

    [Fact]
    public async Task The_joined_ALFRED_document_is_stored_in_the_services_own_form()
    {
        using var service = new LoopbackService(Alfred);
        var request = new PullRequest("alfred", ["GDP"])
        {
            BaseUrl = service.Url,
            Key = Key,
            AcceptsTerms = true,
        };

        var downloads = await Puller.FetchAsync(request, today: default, Messages.Add, CancellationToken.None);

        const string Start = """
            {"realtime_start":"1776-07-04","realtime_end":"9999-12-31","units":"lin","output_type":1,"observations":[
            {"realtime_start":"2010-03-01","realtime_end":"9999-12-31","date":"2010-01-01","value":"7"},
            """;
        Assert.StartsWith(Start.ReplaceLineEndings(""), Encoding.UTF8.GetString(Assert.Single(downloads).Bytes));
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

        var error = await Assert.ThrowsAnyAsync<Exception>(() => Pull(service, "alfred", "GDP"));

        var said = error + string.Concat(Messages);
        Assert.Contains("Bad key [key]", said);
        Assert.DoesNotContain(Key, said);
    }

    private static byte[] Zip(string name, string text)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        using (var entry = zip.CreateEntry(name).Open())
            entry.Write(Encoding.UTF8.GetBytes(text));

        return packed.ToArray();
    }

    /// <summary>Pages hold 900 rows, whatever is asked for.</summary>
    private static Answer Alfred(Asked asked)
    {
        if (asked["api_key"] != Key || asked["file_type"] != "json")
            return Answer.Of(400, "<error code=\"400\" message=\"Bad Request\"/>");

        var offset = int.Parse(asked["offset"] ?? "0");
        return asked.Path switch
        {
            "/fred/series" => """{"seriess":[{"id":"GDP","title":"Output","frequency_short":"M","units":"Index"}]}""",
            "/fred/series/vintagedates" => VintageDatesPage(offset),
            _ => ObservationsPage(asked["realtime_start"], asked["realtime_end"], offset),
        };
    }

    private static Answer VintageDatesPage(int offset) =>
        JsonSerializer.Serialize(
            new
            {
                count = VintageDates.Length,
                offset,
                vintage_dates = VintageDates.Skip(offset).Take(900),
            }
        );

    private static Answer ObservationsPage(string from, string to, int offset)
    {
        var days = VintageDates.Append(from).Append(to).Distinct();
        if (days.Count(day => InOrder(from, day) && InOrder(day, to)) > 2000)
            return Answer.Of(400, """{"error_code":400,"error_message":"There are too many vintage dates."}""");

        var inWindow = AlfredRows().Where(row => InOrder(row.Start, to) && InOrder(from, row.End));
        var clipped = inWindow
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
                count = clipped.Length,
                offset,
                observations = clipped.Skip(offset).Take(900),
            }
        );
    }

    /// <summary>January never changes and February changes in every vintage.</summary>
    private static IEnumerable<AlfredRow> AlfredRows()
    {
        const string OpenEnd = "9999-12-31";
        yield return new AlfredRow("2010-01-01", VintageDates[0], OpenEnd, 7);
        foreach (var (number, start) in VintageDates.Index())
        {
            var end = start == VintageDates[^1] ? OpenEnd : DateOnly.Parse(start).AddDays(1).ToString("O");
            yield return new AlfredRow("2010-02-01", start, end, number);
        }
    }

    private static bool InOrder(string first, string second) => string.CompareOrdinal(first, second) <= 0;

    private sealed record AlfredRow(string Date, string Start, string End, int Value);
}
