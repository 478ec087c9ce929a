using System.Diagnostics;
using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Data;
using Archive.UseCases.Sessions;
using Archive.Workers.Hosting;

namespace Archive.Benchmarks;

/// <summary>What the queue and the ledger add to the fits of a quick model, in a process that is warm.</summary>
internal sealed class QueueBenchmark : IBenchmark
{
    public string Name => "queue";

    public async Task RunAsync()
    {
        await using var archive = await TestArchive.CreateAsync();
        var files = await Timed.UnpackFredMdAsync(archive);
        await using var session = await archive.OpenAsync();
        await ImportReleases.FilesAsync(session, [files], new(), new(), default);
        foreach (var threads in new[] { 1, Environment.ProcessorCount }.Distinct())
        {
            var settings = session.Settings.Workers with { Threads = threads };
            await using var host = await WorkerHost.StartBrieflyAsync(session.Ledger, settings, default);
            var runs = new List<(double Queued, double Bare)>();
            for (var repeat = 0; repeat < 8; repeat++)
                runs.Add(await OverheadAsync(session, host, $"di-{threads}-{repeat}", threads));

            var warmRuns = runs[1..];
            Measure.Report(
                $"`di` at 299 origins, queued and recorded, {threads} thread(s)",
                Measure.Median(warmRuns.Select(run => run.Queued)),
                "the fits alone",
                Measure.Median(warmRuns.Select(run => run.Bare))
            );
        }
    }

    private static async Task<(double Queued, double Bare)> OverheadAsync(
        Session session,
        WorkerHost host,
        string name,
        int threads
    )
    {
        var experiment = ExperimentFile.Parse(WorkerBenchmark.Text(name, "di"), "di.toml");
        var data = await session.DataAsync([]);

        var watch = Stopwatch.StartNew();
        Parallel.ForEach(data.Releases("fred-md"), new() { MaxDegreeOfParallelism = threads }, release =>
            OriginWork.Run(experiment, 0, data, new RecordBook(), release.Published, threads: 1)
        );
        var bare = watch.Elapsed.TotalSeconds;

        watch.Restart();
        await session.Ledger.AppendAsync(session.Ledger.Cache.Epoch, () =>
            [new ExperimentRegistered(name, experiment.Text, experiment.Arithmetic)]
        );
        await host.ClearBacklogAsync(name, (_, _) => { }, default);
        return (watch.Elapsed.TotalSeconds, bare);
    }
}
