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
    public async Task The_command_refuses_an_address_that_is_taken()
    {
        await using var site = await Site.StartAsync();

        var outcome = await site.Archive.TryAsync("serve", "--urls", site.Url);

        Assert.Contains("cannot listen", outcome.Expect(2).Errors);
    }

    [Fact]
    public async Task The_command_serves_takes_a_release_from_a_token_records_its_forecast_and_stops_in_order()
    {
        const string Release = "series,period,value,published\ngdp,2020-Q4,99,2021-01-28\n";
        await using var site = await Site.WithVintagesAsync();
        var experiment = ExperimentFile.Parse(Watched, "watched.toml");
        await RunExperiment.RunAsync(site.Session, experiment, watch: true, CancellationToken.None);
        var created = await site.Archive.RunAsync("token", "create", "feed", "--scope", "import");

        using var server = site.Archive.Start("serve", "--urls", "http://127.0.0.1:0");
        await server.SaysAsync("Ready for work");
        await server.SaysAsync("until Ctrl-C");
        var api = Regex.Match(server.Errors, @"http://[\d.:]+").Value + "/api/v1";
        var import = await site.SendAsync(
            HttpMethod.Post,
            $"{api}/import?dataset=us",
            Release,
            Site.Bearer(created.Output.Trim())
        );

        import.EnsureOk();
        await Child.UntilAsync(HasForecastAsync, () => server.Errors);
        var stopped = await server.TerminateAsync();
        stopped.Expect();

        async Task<bool> HasForecastAsync()
        {
            var forecasts = await site.TextAsync($"{api}/forecasts?experiment=watched&format=csv");
            return forecasts.Contains("rw,2021-01-28,us/gdp,2021-Q1,0,99,");
        }
    }

    [Fact]
    public async Task The_list_of_tokens_shows_their_scopes_and_which_are_revoked()
    {
        await using var site = await Site.WithVintagesAsync();
        await site.Archive.RunAsync("token", "create", "feed", "--scope", "import");

        await site.Archive.RunAsync("token", "revoke", "feed");
        var list = await site.Archive.RunAsync("token", "list");

        Assert.Equal(["feed", "writer"], list.Rows.Select(row => row["name"]));
        Assert.Equal(["import", "read import submit"], list.Rows.Select(row => row["scopes"]));
        Assert.Equal([true, false], list.Rows.Select(row => row["revoked_at"] != ""));
    }
}
