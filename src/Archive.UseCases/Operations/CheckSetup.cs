using System.Runtime.InteropServices;
using Archive.Core;
using Archive.Store.Embedded;
using Archive.Store.Reading;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;
using Archive.Workers.Messaging;

namespace Archive.UseCases.Operations;

/// <summary>
/// Tries each thing that the commands depend on. It starts an embedded server that exists, and creates none.
/// </summary>
internal static class CheckSetup
{
    private const long MinFreeBytes = 200L << 20;

    public static async Task<CheckResult> RunAsync(ArchiveSettings settings, Feedback feedback)
    {
        var server = new EmbeddedServer(settings.Home, feedback.Inform);
        List<SetupCheck> checks = [new("runtime", IsOk: true, DescribeRuntime(settings))];
        if (settings.Database is null)
        {
            checks.Add(await TryAsync("home", () => Task.FromResult(DescribeHome(settings.Home))));
            checks.Add(await TryAsync("postgres", () => PostgresPrograms.DescribeAsync(server.Version)));
        }

        checks.Add(await TryAsync("database", () => DescribeDatabaseAsync(settings, server, feedback)));
        checks.Add(await TryAsync("broker", () => DescribeBrokerAsync(settings.Broker)));

        var table = new Table("doctor", ["check", "status", "detail"], [.. checks.Select(check => check.ToRow())]);
        return new CheckResult(new Report([table]), Passed: checks.All(check => check.IsOk));
    }

    private static async Task<SetupCheck> TryAsync(string name, Func<Task<string>> describe)
    {
        try
        {
            return new SetupCheck(name, IsOk: true, await describe());
        }
        catch (Exception failure) when (ClassifyFailure.IsDamage(failure))
        {
            return new SetupCheck(name, IsOk: false, "A projection is damaged. Run 'archive rebuild'.");
        }
        catch (Exception failure) when (ClassifyFailure.AsOutage(failure) is { } outage)
        {
            return new SetupCheck(name, IsOk: false, outage.Message);
        }
        catch (RefusalException refused)
        {
            return new SetupCheck(name, IsOk: false, refused.Message);
        }
    }

    private static string DescribeRuntime(ArchiveSettings settings) =>
        $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}, "
        + $"{settings.Threads} threads.";

    private static string DescribeHome(string home)
    {
        var nearest = home;
        while (!Path.Exists(nearest))
            nearest = Path.GetDirectoryName(nearest)!;

        RequireWritable(nearest);

        var freeBytes = new DriveInfo(nearest).AvailableFreeSpace;
        var freeMegabytes = freeBytes >> 20;
        if (freeBytes < MinFreeBytes)
            throw new RefusalException(
                "embedded.space",
                $"{home} has only {freeMegabytes} MB free.",
                "Free some space, or set ARCHIVE_HOME to another disk."
            );

        return $"{home}, with {freeMegabytes} MB free.";
    }

    private static void RequireWritable(string folder)
    {
        try
        {
            var probe = Path.Combine(folder, $".archive-{Guid.NewGuid():N}");
            File.Create(probe, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(
                "embedded.home",
                $"{folder} is not a folder that you can write to.",
                "Set ARCHIVE_HOME to one."
            );
        }
    }

    private static async Task<string> DescribeDatabaseAsync(
        ArchiveSettings settings,
        EmbeddedServer server,
        Feedback feedback
    )
    {
        if (settings.Database is null && server.Version is null)
            return "None yet; the first command creates it.";

        await using var session = await Session.OpenAsync(settings, feedback);
        var position = await session.PositionAsync();
        var workers = await session.Ledger.Jobs.WorkerStatusAsync();
        var version = await DatabaseFacts.ServerVersionAsync(session.Ledger.Database);
        var lastProjected = await DatabaseFacts.LastProjectedAsync(session.Ledger.Database);
        if (lastProjected < position)
            throw new InvalidDataException("The projections end before the ledger does.");

        return $"PostgreSQL {version}, with {position} entries and {workers.Workers} workers.";
    }

    private static async Task<string> DescribeBrokerAsync(string? address)
    {
        if (address is null)
            return "In memory; set ARCHIVE_BROKER to share jobs between workers.";

        var broker = Broker.Parse(address);
        await broker.CheckAsync(CancellationToken.None);
        return $"RabbitMQ at {broker.Host}:{broker.Port}.";
    }

    private sealed record SetupCheck(string Name, bool IsOk, string Detail)
    {
        public object?[] ToRow() => [Name, IsOk ? "ok" : "broken", Detail];
    }
}
