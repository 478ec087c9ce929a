using System.Text.Json.Nodes;
using Archive.EndToEnd.Tests.Audit;
using Archive.UseCases.Data;

namespace Archive.EndToEnd.Tests.Web;

public class ApiTests
{
    private const string FirstPage = "/api/v1/get?series=gdp&limit=3";
    private const string KnownInJuly =
        "series,period,value\nus/gdp,2019-Q4,98\nus/gdp,2020-Q1,101\nus/gdp,2020-Q2,90\n";

    [Fact]
    public async Task Values_come_as_of_a_day_in_the_format_asked_for()
    {
        await using var site = await Site.WithVintagesAsync();

        var byName = await site.TextAsync("/api/v1/get?series=gdp&as_of=2020-07-30&format=csv");
        var byHeader = await site.GetAsync(
            "/api/v1/get?dataset=us&as_of=2020-10-28",
            ("Accept", "application/json;q=0.5, text/csv")
        );
        var fromMail = await site.TextAsync(
            "/api/v1/get?series=gdp&as_of=2020-10-30T01:00+02:00&format=csv&utm_source=mail"
        );
        var byDefault = await site.GetAsync("/api/v1/get?series=gdp&as_of=2020-07-29");
        var parquet = await site.GetAsync("/api/v1/get?series=gdp&format=parquet");

        Assert.Equal(KnownInJuly, byName);
        Assert.Equal(KnownInJuly, byHeader.Text);
        Assert.Equal(KnownInJuly, fromMail);
        Assert.Equal([98.0, 100], byDefault.Rows.Select(row => (double)row["value"]));
        Assert.Equal("PAR1"u8.ToArray(), parquet.Bytes[..4]);
    }

    [Fact]
    public async Task Queries_of_vintages_take_their_parameters()
    {
        await using var site = await Site.WithVintagesAsync();

        var change = await site.TextAsync(
            "/api/v1/get?series=gdp&as_of=2020-07-30&transform=chg&from=2020-Q2&wide&format=csv"
        );
        var diff = await site.TextAsync("/api/v1/diff?before=2020-08-01&after=2020-11-01&format=csv");
        var release = await site.TextAsync("/api/v1/release?position=2&table=by-series&format=csv");
        var triangle = await site.TextAsync(
            "/api/v1/triangle?series=gdp&since=2020-07&from=2020-Q2&to=2020-Q2&format=csv"
        );

        Assert.Equal("period,gdp\n2020-Q2,-11\n", change);
        Assert.Contains("us/gdp,2020-Q2,90,91,1,revised", diff);
        Assert.Equal("series,new,revised,withdrawn,newest_period,newest_value\nus/gdp,1,1,0,2020-Q2,90\n", release);
        Assert.Equal("period,2020-07-30,2020-10-29\n2020-Q2,90,91\n", triangle);
    }

    [Fact]
    public async Task A_client_may_keep_a_pinned_answer_for_good_and_any_other_while_its_tag_stands()
    {
        await using var site = await Site.WithVintagesAsync();

        var first = await site.GetAsync(FirstPage);
        var pinned = await site.GetAsync("/api/v1/get?series=gdp&at=3");
        var again = await site.GetAsync(FirstPage, ("If-None-Match", first.Header("ETag")));
        var asCsv = await site.GetAsync(FirstPage, ("If-None-Match", first.Header("ETag")), ("Accept", "text/csv"));

        Assert.Equal("private, no-cache", first.Header("Cache-Control"));
        Assert.Equal("public, max-age=31536000, immutable", pinned.Header("Cache-Control"));
        Assert.Equal(304, again.Status);
        Assert.Equal(200, asCsv.Status);
    }

    [Fact]
    public async Task Pages_and_pinned_answers_outlast_a_backfill_that_is_visible_at_once()
    {
        await using var site = await Site.WithVintagesAsync();
        var pinned = await site.TextAsync("/api/v1/get?series=gdp&at=3");

        // An answer that is asked for twice is in the server's cache.
        await site.GetAsync(FirstPage);
        var first = await site.GetAsync(FirstPage);

        // Another session stands for another process: the server is told nothing.
        await using var other = await site.Archive.OpenAsync();
        var file = site.Archive.Write("older.csv", "series,period,value,published\ngdp,2019-Q3,95,2019-10-30\n");
        await ImportReleases.FilesAsync(other, [file], new() { Dataset = "us" }, new(), CancellationToken.None);
        var fresh = await site.GetAsync(FirstPage, ("If-None-Match", first.Header("ETag")));
        var second = await site.GetAsync((string)first.Json["next"]);

        Assert.Equal(4, (int)fresh.Json["position"]);
        Assert.Equal(5, (int)fresh.Json["total"]);
        Assert.Equal("2019-Q3", (string)fresh.Rows[0]["period"]);
        Assert.Equal(["2020-Q3"], second.Rows.Select(row => (string)row["period"]));
        Assert.Null(second.Json["next"]);
        Assert.Equal($"<{first.Json["next"]}>; rel=\"next\"", first.Header("Link"));
        Assert.Equal(pinned, await site.TextAsync("/api/v1/get?at=3&series=gdp"));
    }

    [Fact]
    public async Task The_next_page_keeps_a_flag_that_was_given_by_its_name_alone()
    {
        await using var site = await Site.StartAsync();
        await site.ImportAsync(Site.Vintages);
        var first = await site.GetAsync("/api/v1/get?series=gdp&wide&limit=2");

        var second = await site.GetAsync((string)first.Json["next"]);

        Assert.Contains("wide=true", (string)first.Json["next"]);
        Assert.Equal(first.Json["columns"].ToJsonString(), second.Json["columns"].ToJsonString());
    }

    [Fact]
    public async Task Bad_requests_get_problem_details_with_the_mend()
    {
        await using var site = await Site.WithVintagesAsync("dataset=us&zone=Asia/Tokyo");
        BadRequest[] cases =
        [
            new("get?series=gdp&asof=2020", 400, "parameter.unknown", "Did you mean 'as_of'?"),
            new("get?series=gpd", 404, "series.unknown", "Did you mean 'gdp'?"),
            new("get?series=gdp&as_of=soon", 400, "time.unreadable", "as_of: "),
            new("get?series=gdp&as_of=2019", 400, "asof.before_first_vintage", "2020-04-30"),
            new("get?series=gdp&as_of=0001-01-01T00:00", 400, "asof.before_first_vintage", "2020-04-30"),
            new("get?series=gdp&as_of=2020&as_of=2021", 400, "parameter.repeated", "as_of"),
            new("get?series=gdp&as_of=", 400, "parameter.empty", "as_of"),
            new("checkpoint?since=january.txt", 400, "checkpoint.invalid", "Send its text"),
            new("get?series=gdp&at=99", 404, "position.unknown", "Use 0 to 3."),
            new("get?series=gdp&limit=-1", 400, "parameter.invalid", "limit"),
            new("get?series=gdp&format=cvs", 400, "option.unknown_value", "'csv'"),
            new("forecasts?experiment=a%00b", 400, "parameter.invalid", "control character"),
            new("history?series=gdp", 400, "parameter.missing", "period"),
            new("release?position=9", 404, "release.absent", "Entry 9"),
            new("vintage", 404, "route.unknown", "/api/v1/vintages"),
            new("Datasets", 404, "route.unknown", "/api/v1/datasets"),
            new("import", 405, "route.method", "POST"),
        ];

        await Assert.AllAsync(cases, async bad =>
        {
            var answer = await site.GetAsync($"/api/v1/{bad.Address}");

            Assert.Equal((bad.Status, bad.Code), answer.Refusal);
            Assert.Equal("application/problem+json", answer.Header("Content-Type"));
            Assert.Contains(bad.Words, (string)answer.Json["detail"]);
        });
    }

    [Fact]
    public async Task An_upload_is_stored_whole_and_once_or_not_at_all()
    {
        await using var site = await Site.WithVintagesAsync();
        const string BrokenInLine3 =
            "series,period,value,published\ngdp,2020-Q4,99,2021-01-28\ngdp,2021-Q9,99,2021-04-28\n";

        var repeated = await site.PostAsync("/api/v1/import?dataset=us", Site.Vintages);
        var broken = await site.PostAsync("/api/v1/import?dataset=us&name=new.csv", BrokenInLine3);
        var conflicting = await site.PostAsync("/api/v1/import?dataset=us", Site.Vintages.Replace("97", "96"));
        var badFormat = await site.PostAsync("/api/v1/import?dataset=eu&format=cvs", Site.Vintages);
        var dryRun = await site.PostAsync("/api/v1/import?dataset=eu&dry_run=true", Site.Vintages);

        Assert.Equal(0, (int)repeated.Rows[0]["added"]);
        Assert.Equal(400, broken.Status);
        Assert.StartsWith("new.csv:3", (string)broken.Json["place"]);
        Assert.Equal((409, "release.conflict"), conflicting.Refusal);
        Assert.Equal(400, badFormat.Status);
        Assert.Equal(200, dryRun.Status);
        Assert.Equal(3, await site.Archive.PositionAsync());
    }

    [Fact]
    public async Task Posted_forecasts_are_listed_and_scored_and_the_ledger_names_their_token()
    {
        await using var site = await Site.WithVintagesAsync();

        await site.SubmitAsync("hunch,2020-05-15,gdp,2020-Q2,93", "hunch,2020-08-15,gdp,2020-Q3,93");
        var id = await FirstForecastIdAsync(site);
        var againstFirst = await FirstRowAsync(site, "evaluate?experiment=ours");
        var againstLatest = await FirstRowAsync(site, "evaluate?experiment=ours&truth=latest");
        var replay = await FirstRowAsync(site, $"replay?id={id}");
        var tooEarly = await site.GetAsync($"/api/v1/explain?id={id}&at=3");
        var ledger = await site.GetAsync("/api/v1/ledger");

        // Errors against first releases are 3 and 4, and against the latest 2 and 4.
        Assert.Equal(3.5, (double)againstFirst["mae"]);
        Assert.Equal(3.0, (double)againstLatest["mae"]);
        Assert.Equal("external", (string)replay["verdict"]);
        Assert.Equal((404, "record.unknown"), tooEarly.Refusal);
        Assert.Equal(Enumerable.Repeat("writer", 5), ledger.Rows.Select(row => (string)row["actor"]));
    }

    [Fact]
    public async Task An_auditor_gets_proofs_and_an_export_that_agree_with_the_checkpoint_that_they_hold()
    {
        await using var site = await Site.WithVintagesAsync();
        await site.SubmitAsync("hunch,2020-05-15,gdp,2020-Q2,93");
        var id = await FirstForecastIdAsync(site);
        var monday = await site.TextAsync("/api/v1/checkpoint");
        var held = site.Archive.Write("monday.txt", monday);
        var key = site.Archive.Write("key.pem", await site.TextAsync("/api/v1/key"));
        var sent = Uri.EscapeDataString(monday);

        await site.ImportAsync(Site.Vintages, "dataset=eu");

        Assert.Equal("ok,growth,7", await VerifyAsync($"checkpoint?since={sent}"));
        Assert.Equal("ok,receipt,4", await VerifyAsync($"receipt?id={id}&checkpoint={sent}"));
        Assert.Equal("ok,export,7", await VerifyAsync($"export?experiment=ours&checkpoint={sent}"));
        Assert.Contains("only grown since", await site.TextAsync($"/api/v1/audit?checkpoint={sent}"));

        async Task<string> VerifyAsync(string address)
        {
            var proof = await site.GetAsync($"/api/v1/{address}");
            var path = site.Archive.PathOf("given");
            await File.WriteAllBytesAsync(path, proof.EnsureOk().Bytes);
            var result = await Checks.VerifyAsync(path, key: key, held: held);
            return result.Says("verdict", "kind", "ledger_entries");
        }
    }

    [Fact]
    public async Task A_checkpoint_of_another_ledger_gets_no_proof_and_fails_the_audit()
    {
        await using var site = await Site.WithVintagesAsync();
        await site.SubmitAsync("hunch,2020-05-15,gdp,2020-Q2,93");
        await site.ImportAsync(Site.Vintages, "dataset=eu");
        await site.TextAsync("/api/v1/checkpoint");
        var story = await Story.GetAsync();
        var foreign = Uri.EscapeDataString(await File.ReadAllTextAsync(story.Early));

        var growth = await site.GetAsync($"/api/v1/checkpoint?since={foreign}");
        var audit = await site.GetAsync($"/api/v1/audit?checkpoint={foreign}");

        Assert.Equal((409, "checkpoint.mismatch"), growth.Refusal);
        Assert.Equal("failed", (string)audit.Rows[0]["verdict"]);
        Assert.DoesNotContain(site.Session.Settings.Home, audit.Text);
    }

    private static async Task<JsonNode> FirstRowAsync(Site site, string address)
    {
        var answer = await site.GetAsync($"/api/v1/{address}");
        return answer.Rows[0];
    }

    private static async Task<string> FirstForecastIdAsync(Site site)
    {
        var forecast = await FirstRowAsync(site, "forecasts?experiment=ours");
        return (string)forecast["id"];
    }

    private sealed record BadRequest(string Address, int Status, string Code, string Words);
}
