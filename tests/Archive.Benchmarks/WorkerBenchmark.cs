using System.Diagnostics;
using Archive.Experiments;
using Archive.Store.Connections;
using Archive.UseCases.Data;
using Archive.UseCases.Forecasts;

namespace Archive.Benchmarks;

/// <summary>What a second worker gains.</summary>
internal sealed class WorkerBenchmark : IBenchmark
{
    private const int WarmUp = 40,
        Burst = 100;

    public string Name => "workers";

    public async Task RunAsync()
    {
        await using var archive = await TestArchive.CreateAsync();
        var folder = await Timed.UnpackFredMdAsync(archive);
        var files = Directory
            .GetFiles(folder, "*.csv", SearchOption.AllDirectories)
            .OrderBy(Path.GetFileName, StringComparer.Ordinal)
            .ToArray();

        var twoWorkers = await BurstAsync(files, workers: 2);
        var oneWorker = await BurstAsync(files, workers: 1);
        Measure.Report(
            $"A burst of {Burst} vintages for `forest`, two one-thread workers on RabbitMQ",
            twoWorkers,
            "one worker",
            oneWorker
        );
        Measure.ReportSecondCore();
    }

    public static string Text(string name, string kind) =>
        $$"""
            name = "{{name}}"
            dataset = "fred-md"
            target = "INDPRO"
            transform = "cch"
            horizons = [0, 2, 11]
            origins = { every = "release" }
            [[model]]
            kind = "{{kind}}"
            """;

    /// <summary>
    /// Seconds from the commit of the vintages to that of their last forecast, with the workers already warm.
    /// </summary>
    private static async Task<double> BurstAsync(string[] files, int workers)
    {
        await using var archive = await TestArchive.CreateAsync();
        await using var session = await archive.OpenAsync();
        await using var connection = await session.Ledger.Database.ConnectAsync();
        await ImportReleases.FilesAsync(session, files[..1], new(), new(), default);
        var experiment = ExperimentFile.Parse("window = 240\n" + Text("burst", "forest"), "burst.toml");
        await RunExperiment.RunAsync(session, experiment, watch: true, default);

        archive.Environment["ARCHIVE_BROKER"] = (await RabbitNode.SharedAsync()).Url;
        var running = Enumerable.Range(0, workers).Select(_ => archive.Start("worker", "--threads", "1")).ToList();
        try
        {
            await Task.WhenAll(running.Select(worker => worker.SaysAsync("Ready for work")));
            await ImportAndWaitAsync(1, WarmUp);
            return await ImportAndWaitAsync(WarmUp, WarmUp + Burst);
        }
        finally
        {
            running.ForEach(worker => worker.Dispose());
        }

        async Task<double> ImportAndWaitAsync(int from, int to)
        {
            await ImportReleases.FilesAsync(session, files[from..to], new(), new(), default);
            var watch = Stopwatch.StartNew();
            await Child.UntilAsync(
                async () =>
                    (long)await connection.ScalarAsync("select count(record_id) from archive.entries") == 3 * to,
                () => running[0].Errors
            );
            return watch.Elapsed.TotalSeconds;
        }
    }
}
