using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json;
using Archive.Experiments;
using Archive.UseCases.Data;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Operations;
using Archive.UseCases.Sessions;
using Archive.Workers.Hosting;
using Archive.Workers.Jobs;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Archive.EndToEnd.Tests.Workers;

public class WorkerTests
{
    [Fact]
    public async Task A_worker_on_rabbitmq_records_what_the_relay_announces_reports_on_itself_and_ends_in_order()
    {
        await using var archive = await TestArchive.CreateAsync();
        archive.Environment["ARCHIVE_BROKER"] = (await RabbitNode.SharedAsync()).Url;
        var calm = new CalmRun();
        await archive.RunAsync(calm.Next(archive));
        await archive.RunAsync("watch", archive.Write("small.toml", SmallEconomy.Experiment));

        using var collector = new HttpListener { Prefixes = { $"http://127.0.0.1:{RabbitNode.FreePort()}/" } };
        var exported = CollectAsync(collector);
        // With the sweeper asleep, only the relay can bring the forecasts.
        archive.Environment["ARCHIVE_SWEEP_SECONDS"] = "86400";
        archive.Environment["ARCHIVE_LOG"] = "json";
        archive.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Prefixes.Single();
        archive.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        using var worker = archive.Start("worker", "--health-file", "healthy");
        await Child.UntilAsync(() => Task.FromResult(File.Exists(archive.PathOf("healthy"))), () => worker.Errors);

        var imported = await archive.RunAsync(calm.Next(archive));
        Assert.Contains("A running worker", imported.Errors);
        await calm.AssertMatchedAsync(archive, () => worker.Errors);
        var status = await archive.RunAsync("status");
        Assert.Equal(["0,0,1,active"], status.Columns("owed", "parked", "workers", "relay"));

        var ended = await worker.TerminateAsync();
        var logLines = ended.Expect().Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Contains(logLines, line =>
            MessageOf(line).StartsWith("Recorded 6 results of small", StringComparison.Ordinal)
        );
        Assert.Empty(worker.Output);

        collector.Stop();
        var telemetry = await exported;
        Assert.All(["/v1/traces", "archive.fit.duration", "archive.relay.lag", "archive.jobs.owed"], name =>
            Assert.Contains(name, telemetry)
        );
    }

    [Fact]
    public async Task The_relay_goes_on_after_the_database_is_restored()
    {
        await using var archive = await TestArchive.CreateAsync();
        var calm = new CalmRun();
        await archive.RunAsync(calm.Next(archive));
        await archive.RunAsync("watch", archive.Write("small.toml", SmallEconomy.Experiment));
        var dump = await DatabaseDump.TakeAsync(archive);
        var position = await archive.PositionAsync();

        // With the sweeper asleep, only the relay can bring the forecasts.
        archive.Environment["ARCHIVE_SWEEP_SECONDS"] = "86400";
        using var worker = archive.Start("worker");
        await worker.SaysAsync("Relaying releases");
        await archive.RunAsync(SmallEconomy.Import(archive, vintage: 400));
        await Child.UntilAsync(async () => await archive.PositionAsync() > position + 1, () => worker.Errors);
        Assert.Equal(1, worker.Errors.AsSpan().Count("Relaying releases"));

        await dump.RestoreAsync();
        await archive.RunAsync(calm.Next(archive));

        await calm.AssertMatchedAsync(archive, () => worker.Errors);
    }

    [Fact]
    public async Task A_run_on_two_threads_fits_two_origins_at_once()
    {
        await using var archive = await TestArchive.CreateAsync();
        await using var session = await Session.OpenAsync(archive.Settings with { Threads = 2 }, new());
        await ImportReleases.FilesAsync(
            session,
            [SmallEconomy.Write(archive, 0), SmallEconomy.Write(archive, 1)],
            new() { Dataset = "small" },
            new(),
            default
        );

        // Each fit holds its thread until the other has got as far. The limit only ends a hang.
        using var both = new Barrier(2);
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == WorkerMetrics.Name,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = fit =>
            {
                if (fit.GetTagItem("experiment") is "abreast")
                    both.SignalAndWait(TimeSpan.FromMinutes(1));
            },
        };
        ActivitySource.AddActivityListener(listener);
        var experiment = ExperimentFile.Parse(
            SmallEconomy.Experiment.Replace("name = \"small\"", "name = \"abreast\""),
            "abreast.toml"
        );
        await RunExperiment.RunAsync(session, experiment, watch: false, default);
        Assert.Equal(1, both.CurrentPhaseNumber);
    }

    [Fact]
    public async Task A_job_that_keeps_failing_is_parked_with_its_reason_and_can_be_retried()
    {
        await using var archive = await TestArchive.CreateAsync();
        var calm = new CalmRun();
        await archive.RunAsync(calm.Next(archive));
        await archive.SqlAsync(
            "alter table archive.entries add constraint no_forecasts_today check (record_id is null)"
        );
        await archive.FailAsync(1, "run", archive.Write("small.toml", SmallEconomy.Experiment));

        var parked = await archive.RunAsync("status", "--table", "parked");
        Assert.Contains("no_forecasts_today", Assert.Single(parked.Rows)["reason"]);

        await archive.SqlAsync("alter table archive.entries drop constraint no_forecasts_today");
        await using var session = await archive.OpenAsync();
        var retried = await RetryJobs.RunAsync(session, "small", default);
        Assert.True(retried.Passed);
        await calm.AssertMatchedAsync(archive, () => "");
    }

    [Fact]
    public async Task A_broker_out_of_reach_gives_exit_3_with_nothing_stored_and_no_password()
    {
        await using var archive = await TestArchive.CreateAsync();
        await SmallEconomy.AddAsync(archive, 0);
        archive.Environment["ARCHIVE_BROKER"] = $"amqp://someone:hunter2@127.0.0.1:{RabbitNode.FreePort()}";

        var failed = await archive.FailAsync(3, "run", archive.Write("small.toml", SmallEconomy.Experiment));

        Assert.DoesNotContain("hunter2", failed.Errors);
        Assert.Equal(1, await archive.PositionAsync());
    }

    [Fact]
    public async Task The_bus_sends_no_usage_telemetry()
    {
        await using var archive = await TestArchive.CreateAsync();
        await using var session = await archive.OpenAsync();
        await using var host = await WorkerHost.StartBrieflyAsync(session.Ledger, session.Settings.Workers, default);
        Assert.False(host.Services.GetRequiredService<IOptions<UsageTelemetryOptions>>().Value.Enabled);
    }

    private static string MessageOf(string logLine) =>
        JsonDocument.Parse(logLine).RootElement.GetProperty("Message").GetString();

    /// <summary>The paths and bodies of all that is posted until the listener stops.</summary>
    private static async Task<string> CollectAsync(HttpListener listener)
    {
        listener.Start();
        var seen = new StringBuilder();
        try
        {
            while (true)
            {
                var context = await listener.GetContextAsync();
                using var body = new StreamReader(context.Request.InputStream, Encoding.Latin1);
                seen.Append(context.Request.RawUrl).Append(await body.ReadToEndAsync());
                context.Response.Close();
            }
        }
        catch (Exception stopped) when (stopped is HttpListenerException or ObjectDisposedException) { }
        return seen.ToString();
    }
}
