using System.Diagnostics;
using Archive.Core;
using Archive.Experiments;
using Archive.Store.Connections;
using Archive.UseCases.Data;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;
using Archive.Workers.Hosting;

namespace Archive.Benchmarks;

/// <summary>What a second worker gains, and what the queue and the ledger cost.</summary>
internal sealed class WorkerBenchmark : IBenchmark
{
    private const int Burst = 48;

    public string Name => "workers";

    public async Task RunAsync()
    {
        await using var archive = await TestArchive.CreateAsync();
        var files = Directory.GetFiles(await Timed.UnpackFredMdAsync(archive), "*.csv", SearchOption.AllDirectories).OrderBy(Path.GetFileName, StringComparer.Ordinal).ToArray();
        Measure.Report($"A burst of {Burst} vintages for `forest`, two one-thread workers on RabbitMQ", await BurstAsync(files, workers: 2), "one worker", await BurstAsync(files, workers: 1));

        await using var session = await archive.OpenAsync();
        await Importing.FilesAsync(session, files, new(), new(), default);
        foreach (var threads in new[] { 1, Environment.ProcessorCount }.Distinct())
        {
            await using var host = await WorkerHost.StartBrieflyAsync(session.Ledger, session.Settings.Workers with { Threads = threads }, default);
            var runs = new List<(double Queued, double Bare)>();
            for (var repeat = 0; repeat < 4; repeat++)
                runs.Add(await OverheadAsync(session, host, $"di-{threads}-{repeat}", threads));
            Measure.Report($"`di` at 299 origins, queued and recorded, {threads} thread(s)", Measure.Median(runs.Skip(1).Select(run => run.Queued)),
                "the fits alone", Measure.Median(runs.Skip(1).Select(run => run.Bare)));
        }
    }

    private static string Text(string name, string kind) => $$"""
        name = "{{name}}"
        dataset = "fred-md"
        target = "INDPRO"
        transform = "cch"
        horizons = [0, 2, 11]
        origins = { every = "release" }
        [[model]]
        kind = "{{kind}}"
        """;

    /// <summary>Seconds from the commit of the vintages to that of their last forecast, with the workers already warm.</summary>
    private static async Task<double> BurstAsync(string[] files, int workers)
    {
        await using var archive = await TestArchive.CreateAsync();
        await using var session = await archive.OpenAsync();
        await using var connection = await session.Ledger.Database.ConnectAsync();
        await Importing.FilesAsync(session, files[..1], new(), new(), default);
        await Running.RunAsync(session, ExperimentFile.Parse("window = 240\n" + Text("burst", "forest"), "burst.toml"), watch: true, default);
        archive.Environment["ARCHIVE_BROKER"] = (await RabbitNode.SharedAsync()).Url;
        var running = Enumerable.Range(0, workers).Select(_ => archive.Start("worker", "--threads", "1")).ToList();
        try
        {
            await Task.WhenAll(running.Select(worker => worker.SaysAsync("Ready for work")));
            await ImportAndWaitAsync(1, 9);
            return await ImportAndWaitAsync(9, 9 + Burst);
        }
        finally
        {
            running.ForEach(worker => worker.Dispose());
        }

        async Task<double> ImportAndWaitAsync(int from, int to)
        {
            await Importing.FilesAsync(session, files[from..to], new(), new(), default);
            var watch = Stopwatch.StartNew();
            await Child.UntilAsync(async () => (long)await connection.ScalarAsync("select count(record_id) from archive.entries") == 3 * to, () => running[0].Errors);
            return watch.Elapsed.TotalSeconds;
        }
    }

    private static async Task<(double Queued, double Bare)> OverheadAsync(Session session, WorkerHost host, string name, int threads)
    {
        var experiment = ExperimentFile.Parse(Text(name, "di"), "di.toml");
        var data = await session.DataAsync([]);
        var watch = Stopwatch.StartNew();
        Parallel.ForEach(data.Releases("fred-md"), new() { MaxDegreeOfParallelism = threads }, release => Engine.Work(experiment, 0, data, new RecordBook(), release.Published, threads: 1));
        var bare = watch.Elapsed.TotalSeconds;
        watch.Restart();
        await session.Ledger.AppendAsync(() => [new ExperimentRegistered(name, experiment.Text)]);
        await host.ClearBacklogAsync(name, (_, _) => { }, default);
        return (watch.Elapsed.TotalSeconds, bare);
    }
}
