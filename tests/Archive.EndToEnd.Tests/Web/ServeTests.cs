using System.Text.RegularExpressions;
using Archive.Experiments;
using Archive.UseCases.Forecasts;

namespace Archive.EndToEnd.Tests.Web;

public class ServeTests
{
    private const string Watched = """
        name = "watched"
        dataset = "us"
        target = "gdp"
        horizons = [0]
        origins = { from = 2020-10-01, every = "release" }

        [[model]]
        kind = "rw"
        """;

    [Fact]
    public async Task The_command_serves_takes_a_release_from_a_token_records_its_forecast_and_stops_in_order()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages);
        await RunExperiment.RunAsync(
            site.Session,
            ExperimentFile.Parse(Watched, "watched.toml"),
            watch: true,
            CancellationToken.None
        );
        var archive = site.Archive;
        Assert.Contains("cannot listen", (await archive.TryAsync("serve", "--urls", site.Url)).Expect(2).Errors);
        var token = (await archive.RunAsync("token", "create", "feed", "--scope", "import")).Output.Trim();

        using var server = archive.Start("serve", "--urls", "http://127.0.0.1:0");
        await server.SaysAsync("Ready for work");
        await server.SaysAsync("until Ctrl-C");
        var url = Regex.Match(server.Errors, @"http://[\d.:]+").Value;
        _ = (
            await site.SendAsync(
                HttpMethod.Post,
                $"{url}/api/v1/import?dataset=us",
                "series,period,value,published\ngdp,2020-Q4,99,2021-01-28\n",
                ("Authorization", $"Bearer {token}")
            )
        ).Ok;
        await Child.UntilAsync(
            async () =>
                (await site.TextAsync($"{url}/api/v1/forecasts?experiment=watched&format=csv")).Contains(
                    "rw,2021-01-28,us/gdp,2021-Q1,0,99,"
                ),
            () => server.Errors
        );
        (await server.TerminateAsync()).Expect();

        await archive.RunAsync("token", "revoke", "feed");
        Assert.Equal(
            [("feed", "import", true), ("writer", "read import submit", false)],
            (await archive.RunAsync("token", "list")).Rows.Select(row =>
                (row["name"], row["scopes"], row["revoked_at"] != "")
            )
        );
    }
}
