using System.Runtime.InteropServices;
using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Embedded;
using Archive.Store.Reading;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;
using Archive.Workers.Messaging;

namespace Archive.UseCases.Operations;

/// <summary>Tries each thing that the commands depend on. It starts an embedded server that exists, and creates none.</summary>
internal static class Doctor
{
    private const long LittleSpace = 200L << 20;

    public static async Task<CheckResult> ExamineAsync(ArchiveSettings settings, Feedback feedback)
    {
        var server = new EmbeddedServer(settings.Home, feedback.Inform);
        var rows = new List<object?[]>
        {
            await CheckAsync("runtime", () =>
                Task.FromResult(
                    $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}, {settings.Threads} threads."
                )
            ),
        };
        if (settings.Database is null)
        {
            rows.Add(await CheckAsync("home", () => Task.FromResult(DescribeHome(settings.Home))));
            rows.Add(await CheckAsync("postgres", () => PostgresPrograms.DescribeAsync(server.Version)));
        }
        rows.Add(
            await CheckAsync("database", () =>
                settings.Database is null && server.Version is null
                    ? Task.FromResult("None yet; the first command creates it.")
                    : DescribeDatabaseAsync(settings, feedback)
            )
        );
        rows.Add(await CheckAsync("broker", () => DescribeBrokerAsync(settings.Broker)));
        return new(new([new("doctor", ["check", "status", "detail"], rows)]), rows.All(row => row[1] is "ok"));
    }

    private static async Task<object?[]> CheckAsync(string name, Func<Task<string>> describe)
    {
        try
        {
            return [name, "ok", await describe()];
        }
        catch (Exception failure)
            when (failure is RefusalException || Outages.Describe(failure) is not null || Outages.IsDamage(failure))
        {
            return
            [
                name,
                "broken",
                Outages.IsDamage(failure)
                    ? "A projection is damaged. Run 'archive rebuild'."
                    : (Outages.Describe(failure) ?? failure).Message,
            ];
        }
    }

    private static string DescribeHome(string home)
    {
        var nearest = home;
        while (!Path.Exists(nearest))
            nearest = Path.GetDirectoryName(nearest)!;
        try
        {
            File.Create(Path.Combine(nearest, $".archive-{Guid.NewGuid():N}"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(
                "embedded.home",
                $"{nearest} is not a folder that you can write to.",
                "Set ARCHIVE_HOME to one."
            );
        }
        var free = new DriveInfo(nearest).AvailableFreeSpace;
        return free >= LittleSpace
            ? $"{home}, with {free >> 20} MB free."
            : throw new RefusalException(
                "embedded.space",
                $"{home} has only {free >> 20} MB free.",
                "Free some space, or set ARCHIVE_HOME to another disk."
            );
    }

    private static async Task<string> DescribeDatabaseAsync(ArchiveSettings settings, Feedback feedback)
    {
        await using var session = await Session.OpenAsync(settings, feedback);
        var position = await session.PositionAsync();
        var staffing = await session.Ledger.Jobs.WorkerStatusAsync();
        var version = await DatabaseFacts.ServerVersionAsync(session.Ledger.Database);
        if (await DatabaseFacts.LastProjectedAsync(session.Ledger.Database) < position)
            throw new InvalidDataException();
        return $"PostgreSQL {version}, with {position} entries and {staffing.Workers} workers.";
    }

    private static async Task<string> DescribeBrokerAsync(string? address)
    {
        if (address is null)
            return "In memory; set ARCHIVE_BROKER to share jobs between workers.";
        var broker = Broker.Parse(address);
        await broker.CheckAsync(CancellationToken.None);
        return $"RabbitMQ at {broker.Host}:{broker.Port}.";
    }
}
