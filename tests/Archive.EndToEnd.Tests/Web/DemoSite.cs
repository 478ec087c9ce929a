using Archive.Experiments;
using Archive.UseCases.Demo;
using Archive.UseCases.Forecasts;

namespace Archive.EndToEnd.Tests.Web;

/// <summary>The demo's archive, with a second experiment that has news, importance and analyses.</summary>
public sealed class DemoSite : IAsyncLifetime
{
    private const string Richer = """
        name = "richer"
        dataset = "demo"
        target = "gdp"
        transform = "pch"
        predictors = ["confidence", "industry", "retail"]
        horizons = [0]
        origins = { from = 2024-07-01, to = 2024-09-30, every = "month" }

        [[model]]
        kind = "forest"
        trees = 20

        [[model]]
        kind = "dfm"

        [[analysis]]
        kind = "turning-points"
        series = ["industry"]
        """;

    internal Site Site { get; private set; }

    public async ValueTask InitializeAsync()
    {
        Site = await Site.StartAsync();
        await RunDemo.RunAsync(Site.Session, _ => Task.CompletedTask, CancellationToken.None);
        await RunExperiment.RunAsync(
            Site.Session,
            ExperimentFile.Parse(Richer, "richer.toml"),
            watch: false,
            CancellationToken.None
        );
    }

    public ValueTask DisposeAsync() => Site.DisposeAsync();
}

[CollectionDefinition(nameof(DemoSite))]
public class DemoSiteCollection : ICollectionFixture<DemoSite>;
