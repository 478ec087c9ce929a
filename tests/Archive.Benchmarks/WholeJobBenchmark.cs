using Archive.Core;

namespace Archive.Benchmarks;

/// <summary>
/// From files to scores on all 299 FRED-MD vintages, on every core. Each side fits a sample of origins, and its fitting time is scaled to 299.
/// </summary>
internal sealed class WholeJobBenchmark : IBenchmark
{
    private const int All = 299;

    public string Name => "whole-job";

    public async Task RunAsync()
    {
        await using var archive = TestArchive.Embedded();
        var files = await Timed.UnpackFredMdAsync(archive);
        var ourOrigins = Sample(30);
        var theirOrigins = Sample(Environment.ProcessorCount);
        archive.Write(
            "job.toml",
            $"""
            name = "job"
            dataset = "fred-md"
            target = ["CPIAUCSL", "INDPRO"]
            transform = "cch"
            horizons = [0, 2, 11]
            window = 240
            origins = [{string.Join(", ", ourOrigins.Select(month => Moment.EndOf(month.LastDay)))}]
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
            """
        );
        var ours =
            (await Timed.CommandAsync(archive, ["import", files])).Seconds
            + (await Timed.CommandAsync(archive, ["run", "job.toml"])).Seconds * All / ourOrigins.Length
            + (await Timed.CommandAsync(archive, ["evaluate", "job"])).Seconds;
        if (
            (await archive.RunAsync("forecasts", "job")).Columns("value").Count(value => value != "")
            != 30 * ourOrigins.Length
        )
            throw new InvalidOperationException("Some forecasts are missing, so the time would flatter us.");
        var theirs =
            Measure.Peer(
                "tests/Archive.Benchmarks/Peers/whole_job.py",
                [files, .. theirOrigins.Select(month => month.ToString())]
            )["seconds"]
            * All
            / theirOrigins.Length;
        Measure.Report(
            $"Import, run and evaluate (run scaled from {ourOrigins.Length} origins)",
            ours,
            $"pandas, scikit-learn, glmnet, statsmodels (scaled from {theirOrigins.Length})",
            theirs
        );
    }

    private static TimePeriod[] Sample(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(step => TimePeriod.Month(1999, 8).Plus((2 * step + 1) * (All - 13) / (2 * count))),
        ];
}
