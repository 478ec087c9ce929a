using Archive.Cli.Commands;
using Archive.EndToEnd.Tests.Audit;
using Archive.UseCases.Data;
using Archive.Web.Api;

namespace Archive.EndToEnd.Tests.Web;

public class ApiTests
{
    [Fact]
    public async Task Values_come_as_of_a_day_in_the_format_asked_for()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages);
        const string Expected = "series,period,value\nus/gdp,2019-Q4,98\nus/gdp,2020-Q1,101\nus/gdp,2020-Q2,90\n";
        Assert.Equal(Expected, await site.TextAsync("/api/v1/get?series=gdp&as_of=2020-07-30&format=csv"));
        Assert.Equal(
            Expected,
            (
                await site.GetAsync(
                    "/api/v1/get?dataset=us&as_of=2020-10-28",
                    ("Accept", "application/json;q=0.5, text/csv")
                )
            ).Text
        );
        Assert.Equal(
            Expected,
            await site.TextAsync("/api/v1/get?series=gdp&as_of=2020-10-30T01:00+02:00&format=csv&utm_source=mail")
        );
        Assert.Equal(
            [98.0, 100],
            (await site.GetAsync("/api/v1/get?series=gdp&as_of=2020-07-29"))
                .Json["rows"]
                .AsArray()
                .Select(row => (double)row["value"])
        );
        Assert.Equal(
            "period,gdp\n2020-Q2,-11\n",
            await site.TextAsync("/api/v1/get?series=gdp&as_of=2020-07-30&transform=chg&from=2020-Q2&wide&format=csv")
        );
        Assert.Equal("PAR1"u8.ToArray(), (await site.GetAsync("/api/v1/get?series=gdp&format=parquet")).Bytes[..4]);
        Assert.Contains(
            "us/gdp,2020-Q2,90,91,1,revised",
            await site.TextAsync("/api/v1/diff?before=2020-08-01&after=2020-11-01&format=csv")
        );
        Assert.Equal(
            "series,new,revised,withdrawn,newest_period,newest_value\nus/gdp,1,1,0,2020-Q2,90\n",
            await site.TextAsync("/api/v1/release?position=2&table=by-series&format=csv")
        );
        Assert.Equal(
            "period,2020-07-30,2020-10-29\n2020-Q2,90,91\n",
            await site.TextAsync("/api/v1/triangle?series=gdp&since=2020-07&from=2020-Q2&to=2020-Q2&format=csv")
        );
    }

    [Fact]
    public async Task Pages_and_pinned_answers_outlast_a_backfill_that_is_visible_at_once()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages);
        var first = await site.GetAsync("/api/v1/get?series=gdp&limit=3");
        var pinned = await site.GetAsync("/api/v1/get?series=gdp&at=3");
        Assert.Equal(
            ("private, no-cache", "public, max-age=31536000, immutable"),
            (first.Header("Cache-Control"), pinned.Header("Cache-Control"))
        );
        Assert.Equal(
            304,
            (await site.GetAsync("/api/v1/get?series=gdp&limit=3", ("If-None-Match", first.Header("ETag")))).Status
        );
        Assert.Equal(
            200,
            (
                await site.GetAsync(
                    "/api/v1/get?series=gdp&limit=3",
                    ("If-None-Match", first.Header("ETag")),
                    ("Accept", "text/csv")
                )
            ).Status
        );

        // Another session stands for another process: the server is told nothing.
        await using var other = await site.Archive.OpenAsync();
        var file = site.Archive.Write("older.csv", "series,period,value,published\ngdp,2019-Q3,95,2019-10-30\n");
        await ImportReleases.FilesAsync(other, [file], new() { Dataset = "us" }, new(), CancellationToken.None);

        var fresh = await site.GetAsync("/api/v1/get?series=gdp&limit=3", ("If-None-Match", first.Header("ETag")));
        Assert.Equal(
            (4, 5, "2019-Q3"),
            ((int)fresh.Json["position"], (int)fresh.Json["total"], (string)fresh.Json["rows"][0]["period"])
        );
        var second = (await site.GetAsync((string)first.Json["next"])).Json;
        Assert.Equal(["2020-Q3"], second["rows"].AsArray().Select(row => (string)row["period"]));
        Assert.Null(second["next"]);
        Assert.Equal($"<{first.Json["next"]}>; rel=\"next\"", first.Header("Link"));
        Assert.Equal(pinned.Text, await site.TextAsync("/api/v1/get?at=3&series=gdp"));
    }

    [Fact]
    public async Task Bad_requests_get_problem_details_with_the_mend()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages, "dataset=us&zone=Asia/Tokyo");
        (string Address, int Status, string Code, string Words)[] cases =
        [
            ("get?series=gdp&asof=2020", 400, "parameter.unknown", "Did you mean 'as_of'?"),
            ("get?series=gpd", 404, "series.unknown", "Did you mean 'gdp'?"),
            ("get?series=gdp&as_of=soon", 400, "time.unreadable", "as_of: "),
            ("get?series=gdp&as_of=2019", 400, "asof.before_first_vintage", "2020-04-30"),
            ("get?series=gdp&as_of=0001-01-01T00:00", 400, "asof.before_first_vintage", "2020-04-30"),
            ("get?series=gdp&as_of=2020&as_of=2021", 400, "parameter.repeated", "as_of"),
            ("get?series=gdp&as_of=", 400, "parameter.empty", "as_of"),
            ("checkpoint?since=january.txt", 400, "checkpoint.invalid", "Send its text"),
            ("get?series=gdp&at=99", 404, "position.unknown", "Use 0 to 3."),
            ("get?series=gdp&limit=-1", 400, "parameter.invalid", "limit"),
            ("get?series=gdp&format=cvs", 400, "option.unknown_value", "'csv'"),
            ("forecasts?experiment=a%00b", 400, "parameter.invalid", "control character"),
            ("history?series=gdp", 400, "parameter.missing", "period"),
            ("release?position=9", 404, "release.absent", "Entry 9"),
            ("vintage", 404, "route.unknown", "/api/v1/vintages"),
            ("import", 405, "route.method", "POST"),
        ];
        foreach (var (address, status, code, words) in cases)
        {
            var answer = await site.GetAsync("/api/v1/" + address);
            Assert.Equal(
                (address, (status, code), "application/problem+json"),
                (address, answer.Refusal, answer.Header("Content-Type"))
            );
            Assert.Contains(words, (string)answer.Json["detail"]);
        }
    }

    [Fact]
    public async Task An_upload_is_stored_whole_and_once_or_not_at_all()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages);
        Assert.Equal(
            0,
            (int)(await site.PostAsync("/api/v1/import?dataset=us", Site.Vintages)).Json["rows"][0]["added"]
        );
        var broken = await site.PostAsync(
            "/api/v1/import?dataset=us&name=new.csv",
            "series,period,value,published\ngdp,2020-Q4,99,2021-01-28\ngdp,2021-Q9,99,2021-04-28\n"
        );
        Assert.Equal(400, broken.Status);
        Assert.StartsWith("new.csv:3", (string)broken.Json["place"]);
        Assert.Equal(
            (409, "release.conflict"),
            (await site.PostAsync("/api/v1/import?dataset=us", Site.Vintages.Replace("97", "96"))).Refusal
        );
        Assert.Equal(400, (await site.PostAsync("/api/v1/import?dataset=eu&format=cvs", Site.Vintages)).Status);
        Assert.Equal(200, (await site.PostAsync("/api/v1/import?dataset=eu&dry_run=true", Site.Vintages)).Status);
        Assert.Equal(3, await site.Archive.PositionAsync());
    }

    [Fact]
    public async Task Posted_forecasts_are_listed_and_scored_and_the_ledger_names_their_token()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages);
        _ = (
            await site.PostAsync(
                "/api/v1/submit?experiment=ours",
                "model,origin,target,period,value\nhunch,2020-05-15,gdp,2020-Q2,93\nhunch,2020-08-15,gdp,2020-Q3,93\n"
            )
        ).Ok;
        var id = (string)(await site.GetAsync("/api/v1/forecasts?experiment=ours")).Json["rows"][0]["id"];

        // Errors against first releases are 3 and 4, and against the latest 2 and 4.
        Assert.Equal(3.5, (double)(await site.GetAsync("/api/v1/evaluate?experiment=ours")).Json["rows"][0]["mae"]);
        Assert.Equal(
            3.0,
            (double)(await site.GetAsync("/api/v1/evaluate?experiment=ours&truth=latest")).Json["rows"][0]["mae"]
        );
        Assert.Equal("external", (string)(await site.GetAsync($"/api/v1/replay?id={id}")).Json["rows"][0]["verdict"]);
        Assert.Equal((404, "record.unknown"), (await site.GetAsync($"/api/v1/explain?id={id}&at=3")).Refusal);
        Assert.Equal(
            Enumerable.Repeat("writer", 5),
            (await site.GetAsync("/api/v1/ledger")).Json["rows"].AsArray().Select(row => (string)row["actor"])
        );
    }

    [Fact]
    public async Task An_auditor_gets_proofs_and_an_export_that_agree_with_the_checkpoint_that_they_hold()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages);
        _ = (
            await site.PostAsync(
                "/api/v1/submit?experiment=ours",
                "model,origin,target,period,value\nhunch,2020-05-15,gdp,2020-Q2,93\n"
            )
        ).Ok;
        var id = (string)(await site.GetAsync("/api/v1/forecasts?experiment=ours")).Json["rows"][0]["id"];
        var monday = await site.TextAsync("/api/v1/checkpoint");
        var held = site.Archive.Write("monday.txt", monday);
        var key = site.Archive.Write("key.pem", await site.TextAsync("/api/v1/key"));
        var sent = Uri.EscapeDataString(monday);
        await site.WithAsync(Site.Vintages, "dataset=eu");

        foreach (
            var (address, kind) in new[]
            {
                ("checkpoint?since=", "growth,7"),
                ($"receipt?id={id}&checkpoint=", "receipt,4"),
                ("export?experiment=ours&checkpoint=", "export,7"),
            }
        )
        {
            await File.WriteAllBytesAsync(
                site.Archive.PathOf("given"),
                (await site.GetAsync($"/api/v1/{address}{sent}")).Ok.Bytes
            );
            Assert.Equal(
                $"ok,{kind}",
                (await Checks.VerifyAsync(site.Archive.PathOf("given"), key: key, held: held)).Says(
                    "verdict",
                    "kind",
                    "ledger_entries"
                )
            );
        }
        Assert.Contains("only grown since", await site.TextAsync($"/api/v1/audit?checkpoint={sent}"));

        var foreign = Uri.EscapeDataString(await File.ReadAllTextAsync((await Story.GetAsync()).Early));
        Assert.Equal(
            (409, "checkpoint.mismatch"),
            (await site.GetAsync($"/api/v1/checkpoint?since={foreign}")).Refusal
        );
        var failed = await site.GetAsync($"/api/v1/audit?checkpoint={foreign}");
        Assert.Equal("failed", (string)failed.Json["rows"][0]["verdict"]);
        Assert.DoesNotContain(site.Session.Settings.Home, failed.Text);
    }

    [Fact]
    public void Every_command_that_reads_the_archive_has_a_route_with_its_options()
    {
        string[] unserved =
        [
            "demo",
            "pull",
            "retract",
            "new",
            "run",
            "watch",
            "unwatch",
            "verify",
            "restore",
            "rebuild",
            "report",
            "serve",
            "token",
            "worker",
            "retry",
            "stop",
            "doctor",
            "completion",
        ];
        string[] ofTheMachine =
        [
            "output",
            "out",
            "table",
            "threads",
            "hub",
            "allow_external",
            "key",
            "metadata",
            "dates",
        ];
        var commands = CommandRegistry
            .All.Where(entry => !unserved.Contains(entry.Name))
            .Select(entry => entry.Create())
            .SelectMany(command =>
                command.Subcommands.Count == 0
                    ? [(Path: command.Name, command.Options)]
                    : command.Subcommands.Select(kind => (Path: $"{command.Name}/{kind.Name}", kind.Options))
            );
        var served = ApiRoutes.Described.ToDictionary(
            route => route.Path,
            route => route.Parameters.Select(parameter => parameter.Name)
        );
        Assert.Empty(
            commands.SelectMany(command =>
                command
                    .Options.Where(option => !option.Hidden)
                    .Select(option => option.Name[2..].Replace('-', '_'))
                    .Except([.. ofTheMachine, .. served[$"/api/v1/{command.Path}"]])
                    .Select(name => $"{command.Path}: {name}")
            )
        );
    }

    [Fact]
    public async Task The_openapi_document_and_the_manual_have_every_route_and_parameter()
    {
        await using var site = await Site.StartAsync();
        var document = (await site.GetAsync("/api/v1/openapi.json")).Json;
        var manual = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "docs/api.md"));
        foreach (var route in ApiRoutes.Described)
        {
            var names = document["paths"]
                [route.Path][route.Writes ? "post" : "get"]["parameters"]
                .AsArray()
                .Select(parameter => (string)parameter["name"])
                .ToArray();
            Assert.Equal(route.Parameters.Select(parameter => parameter.Name).Distinct(), names);
            Assert.All(
                route.Path.Contains("/analyze/") ? ["analyze/KIND"] : names.Append(route.Path.Split('/')[^1]),
                name => Assert.Contains($"`{name}`", manual)
            );
        }
    }
}
