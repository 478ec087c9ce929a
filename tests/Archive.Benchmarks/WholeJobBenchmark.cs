using Archive.Core;

namespace Archive.Benchmarks;

/// <summary>
/// From files to scores on all 299 FRED-MD vintages, on every core. Each side fits a sample of origins, and its fitting
/// time is scaled to 299.
/// </summary>
internal sealed class WholeJobBenchmark : IBenchmark
{
    private const int AllOrigins = 299;

    /// <summary>Two targets, three horizons and five models.</summary>
    private const int ForecastsPerOrigin = 30;

    public string Name => "whole-job";

    public async Task RunAsync()
    {
        await using var archive = TestArchive.Embedded();
        var files = await Timed.UnpackFredMdAsync(archive);
        var ourOrigins = Sample(30);
        var theirOrigins = Sample(Environment.ProcessorCount);
        archive.Write("job.toml", ExperimentText(ourOrigins));

        var import = await Timed.CommandAsync(archive, ["import", files]);
        var run = await Timed.CommandAsync(archive, ["run", "job.toml"]);
        var evaluate = await Timed.CommandAsync(archive, ["evaluate", "job"]);
        var ours = import.Seconds + run.Seconds * AllOrigins / ourOrigins.Length + evaluate.Seconds;

        var forecasts = await archive.RunAsync("forecasts", "job");
        if (forecasts.Columns("value").Count(value => value != "") != ForecastsPerOrigin * ourOrigins.Length)
            throw new InvalidOperationException("Some forecasts are missing, so the time would flatter us.");

        string[] arguments = [files, .. theirOrigins.Select(month => month.ToString())];
        var peer = Measure.Peer("tests/Archive.Benchmarks/Peers/whole_job.py", arguments);
        var theirs = peer["seconds"] * AllOrigins / theirOrigins.Length;
        Measure.Report(
            $"Import, run and evaluate (run scaled from {ourOrigins.Length} origins)",
            ours,
            $"pandas, scikit-learn, glmnet, statsmodels (scaled from {theirOrigins.Length})",
            theirs
        );
    }

    private static string ExperimentText(TimePeriod[] origins) =>
        $"""
            name = "job"
            dataset = "fred-md"
            target = ["CPIAUCSL", "INDPRO"]
            transform = "cch"
            horizons = [0, 2, 11]
            window = 240
            origins = [{string.Join(", ", origins.Select(month => Moment.EndOf(month.LastDay)))}]
            [[model]]
            kind = "ar"
            lags = 4
            [[model]]
            kind = "di"
            lags = 4
            factors = 4
            [[model]]
            kind = "lasso"
            [[model]]
            kind = "csr"
            [[model]]
            kind = "forest"
            """;

    /// <summary>The middle months of that many equal parts of the vintages, but for the last 13.</summary>
    private static TimePeriod[] Sample(int count)
    {
        var offsets = Enumerable.Range(0, count).Select(part => (2 * part + 1) * (AllOrigins - 13) / (2 * count));
        return [.. offsets.Select(offset => TimePeriod.Month(1999, 8).Plus(offset))];
    }
}
