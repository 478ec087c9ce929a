using Archive.Core;
using Archive.Store.Connections;
using Archive.UseCases.Forecasts;
using Archive.Workers.Hosting;
using Archive.Workers.Messaging;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using RabbitMQ.Client;

namespace Archive.EndToEnd.Tests.Workers;

/// <summary>
/// A watched experiment on a PostgreSQL, a RabbitMQ node and two workers of its own, which takes one more vintage
/// during each fault.
/// </summary>
internal sealed class Storm(Random random) : IAsyncDisposable
{
    private readonly TestArchive _archive = TestArchive.Embedded();
    private readonly RabbitNode _broker = new();
    private readonly CalmRun _calm = new();
    private readonly List<Child> _workers = [];
    private Queues _queues;

    public static async Task<Storm> StartAsync(Random random)
    {
        var storm = new Storm(random);
        try
        {
            await storm.BeginAsync();
            return storm;
        }
        catch
        {
            await storm.DisposeAsync();
            throw;
        }
    }

    public async Task SufferAsync(Fault fault)
    {
        if (fault == Fault.RestoreDump)
            await LoseAVintageAsync();
        if (fault == Fault.EmptyProjections)
            await EmptyProjectionsAsync();

        var importCount = fault == Fault.FourImporters ? 4 : 1;
        var imports = Enumerable.Range(0, importCount).Select(_ => _calm.Next(_archive)).ToArray();
        if (fault == Fault.FailWrite)
            await FailWriteAsync(imports[0]);

        var before = await _archive.PositionAsync();
        var importers = imports.Select(_archive.Start).ToArray();
        await WaitForMomentAsync(fault, importers[0], before);
        await StrikeAsync(fault, importers[0]);
        foreach (var (importer, import) in importers.Zip(imports))
            await FinishImportAsync(fault, importer, import);

        await _calm.AssertMatchedAsync(_archive, Logs);
        await Child.UntilAsync(
            async () => await HolderAsync(AdvisoryLock.Relay) is not null,
            () => $"No relay took over.\n{Logs()}"
        );
        Assert.All(_workers, worker => Assert.False(worker.HasExited, worker.Errors));
    }

    public async ValueTask DisposeAsync()
    {
        _workers.ForEach(worker => worker.Dispose());
        _broker.Dispose();
        await _archive.DisposeAsync();
    }

    private async Task BeginAsync()
    {
        var broker = _broker.StartAsync();
        await _archive.RunAsync(_calm.Next(_archive));
        await _archive.RunAsync("watch", _archive.Write("small.toml", SmallEconomy.Experiment));
        await broker;

        _archive.Environment["ARCHIVE_BROKER"] = _broker.Url;
        _archive.Environment["ARCHIVE_SWEEP_SECONDS"] = "2";
        _queues = new((string)await _archive.SqlAsync("select id from archive.identity"));
        await AddWorkerAsync();
        await AddWorkerAsync();
    }

    /// <summary>
    /// Start-up is most of an import's time, so the moment of a fault is counted from when the importer takes its lock
    /// or, for faults of the workers, from its commit.
    /// </summary>
    private async Task WaitForMomentAsync(Fault fault, Child importer, long positionBefore)
    {
        var isEarly = fault == Fault.KillImporter || (fault == Fault.StopDatabase && random.Next(2) == 0);
        Func<Task<bool>> hasBegun = isEarly ? HasLockAsync : HasCommittedAsync;
        while (!importer.HasExited && !await hasBegun())
            await Task.Delay(10);

        await Task.Delay(random.Next(isEarly ? 700 : 150));

        async Task<bool> HasLockAsync() => await HolderAsync(AdvisoryLock.Releases) is not null;

        async Task<bool> HasCommittedAsync() => await _archive.PositionAsync() > positionBefore;
    }

    /// <summary>Only an import that was not acknowledged is run again.</summary>
    private async Task FinishImportAsync(Fault fault, Child importer, string[] import)
    {
        var outcome = await importer.EndAsync();
        importer.Dispose();
        if (outcome.Exit == 0)
            return;

        var mayFail = fault == Fault.KillImporter || (fault == Fault.StopDatabase && outcome.Exit == 3);
        Assert.True(mayFail, outcome.ToString());
        await _archive.RunAsync(import);
    }

    private async Task StrikeAsync(Fault fault, Child importer)
    {
        switch (fault)
        {
            case Fault.KillImporter:
                importer.Kill();
                break;
            case Fault.KillRelay or Fault.KillWorker:
                await ReplaceAsync(await FindWorkerAsync(isRelay: fault == Fault.KillRelay));
                break;
            case Fault.TerminateWorker:
                var worker = _workers[random.Next(2)];
                var ended = await worker.TerminateAsync();
                ended.Expect();
                await ReplaceAsync(worker);
                break;
            case Fault.StopDatabase:
                await _archive.SignalServerAsync("QUIT");
                var restarted = await _archive.OpenAsync();
                await restarted.DisposeAsync();
                break;
            case Fault.CrashBroker:
                _broker.Crash();
                await _broker.StartAsync();
                break;
            case Fault.PurgeQueues:
                await PurgeAsync();
                break;
            case Fault.RepeatMessages:
                await RepeatMessagesAsync();
                break;
        }
    }

    private async Task<Child> FindWorkerAsync(bool isRelay)
    {
        var holder = await HolderAsync(AdvisoryLock.Relay);
        var relay = _workers.Find(worker => holder == $"archive {worker.Id}");
        return _workers.First(worker => isRelay ? worker == relay : worker != relay);
    }

    /// <summary>Kills the worker if it still runs, and starts another.</summary>
    private async Task ReplaceAsync(Child worker)
    {
        _workers.Remove(worker);
        worker.Dispose();
        await AddWorkerAsync();
    }

    private async Task AddWorkerAsync()
    {
        _workers.Add(_archive.Start("worker", "--threads", "1"));
        await _workers[^1].SaysAsync("Ready for work");
    }

    /// <summary>The database reports a full disk after the event is written and before its projection is.</summary>
    private async Task FailWriteAsync(string[] import)
    {
        await _archive.SqlAsync(
            """
            create function full_disk() returns trigger language plpgsql as $$ begin raise disk_full; end $$;
            create trigger full_disk before insert on archive.statements execute function full_disk()
            """
        );
        var before = await _archive.PositionAsync();
        await _archive.FailAsync(3, import);
        Assert.Equal(before, await _archive.PositionAsync());
        await _archive.SqlAsync("drop function full_disk cascade");
    }

    /// <summary>
    /// The workers forecast from a vintage that a restore then takes away, so their caches hold another history.
    /// </summary>
    private async Task LoseAVintageAsync()
    {
        var dump = await DatabaseDump.TakeAsync(_archive);
        var before = await _archive.PositionAsync();
        await _archive.RunAsync(SmallEconomy.Import(_archive, vintage: 400));
        await Child.UntilAsync(async () => await _archive.PositionAsync() > before + 1, Logs);
        await dump.RestoreAsync();
    }

    /// <summary>As a new migration of the projections would.</summary>
    private async Task EmptyProjectionsAsync() =>
        await _archive.SqlAsync(
            $"select pg_advisory_xact_lock({(long)AdvisoryLock.Releases}); {Migrations.ProjectionsScript}"
        );

    /// <summary>Takes every message that waits or arrives for a second, and throws it away.</summary>
    private async Task PurgeAsync()
    {
        await using var connection = await new ConnectionFactory { Uri = new(_broker.Url) }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        foreach (var queue in new[] { _queues.Planning, _queues.Jobs })
        {
            await channel.QueuePurgeAsync(queue);
            await channel.BasicConsumeAsync(
                queue,
                autoAck: true,
                "",
                noLocal: false,
                exclusive: false,
                new Dictionary<string, object> { ["x-priority"] = 10 },
                new RabbitMQ.Client.Events.AsyncEventingBasicConsumer(channel)
            );
        }
        await Task.Delay(1000);
    }

    private async Task RepeatMessagesAsync()
    {
        await using var session = await _archive.OpenAsync();
        await using var host = await WorkerHost.StartBrieflyAsync(session.Ledger, session.Settings.Workers, default);
        var records = await ExperimentRecords.LoadAsync(session, "small");
        var releases = records.Data.Releases("small").TakeLast(5);
        var origins = releases.Select(release => release.Published.ToMicroseconds()).ToArray();
        var bus = host.Services.GetRequiredService<IBus>();

        await Task.WhenAll(random.GetItems(origins, 30).Select(RepeatAsync));

        Task RepeatAsync(long origin) =>
            Task.WhenAll(
                _queues.SendAsync(bus, new OriginOwed("small", origin, records.Position, 1), default),
                _queues.SendAsync(bus, new DatasetsChanged(["small"]), default)
            );
    }

    /// <summary>The application name of the connection that holds the lock.</summary>
    private async Task<string> HolderAsync(AdvisoryLock key) =>
        (string)
            await _archive.SqlAsync(
                "select application_name from pg_locks join pg_stat_activity using (pid) "
                    + $"where locktype = 'advisory' and objid = {(int)key} and granted"
            );

    private string Logs() =>
        string.Join("\n----\n", _workers.Select(worker => worker.Errors[Math.Max(0, worker.Errors.Length - 3000)..]));
}
