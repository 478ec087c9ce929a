using System.Globalization;
using Archive.Core;
using Archive.Store.Embedded;
using Archive.Workers.Jobs;

namespace Archive.UseCases.Sessions;

/// <summary>
/// Which archive to use, and with how much of the machine. Never printed whole: the addresses may hold passwords.
/// </summary>
/// <param name="Home">The embedded archive's folder.</param>
/// <param name="Database">A PostgreSQL server to use instead of the embedded one.</param>
/// <param name="Broker">A RabbitMQ server to use instead of the in-memory transport.</param>
internal sealed record ArchiveSettings(string Home, string? Database = null, string? Broker = null)
{
    public const int MaxThreads = 1024;
    private const int MaxSweepSeconds = 86_400;

    public static string HomeFromEnvironment => Path.GetFullPath(ReadVariable("ARCHIVE_HOME") ?? Folders.DefaultHome);

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How long an idle worker waits before it asks the ledger again what is owed.</summary>
    public int SweepSeconds { get; init; } = 10;

    /// <summary>The private key that signs checkpoints.</summary>
    public string KeyFile
    {
        get => field ?? Path.Combine(Home, "checkpoint-key.pem");
        init;
    }

    internal WorkerOptions Workers => new(Broker, Threads, TimeSpan.FromSeconds(SweepSeconds));

    public static ArchiveSettings FromEnvironment()
    {
        var defaults = new ArchiveSettings(HomeFromEnvironment);
        return defaults with
        {
            Database = ReadVariable("ARCHIVE_DATABASE"),
            Broker = ReadVariable("ARCHIVE_BROKER"),
            KeyFile = ReadVariable("ARCHIVE_KEY") ?? defaults.KeyFile,
            Threads = ReadNumber("ARCHIVE_THREADS", MaxThreads) ?? defaults.Threads,
            SweepSeconds = ReadNumber("ARCHIVE_SWEEP_SECONDS", MaxSweepSeconds) ?? defaults.SweepSeconds,
        };
    }

    public override string ToString() =>
        Database is null ? $"the embedded archive in {Home}" : "the archive at ARCHIVE_DATABASE";

    /// <summary>Null where it is unset or empty.</summary>
    private static string? ReadVariable(string name)
    {
        var value = Environment.GetEnvironmentVariable(name);
        return string.IsNullOrEmpty(value) ? null : value;
    }

    private static int? ReadNumber(string name, int max)
    {
        var text = ReadVariable(name);
        if (text is null)
            return null;

        if (!int.TryParse(text, CultureInfo.InvariantCulture, out var number) || number < 1 || number > max)
            throw new RefusalException(
                "setting.range",
                $"'{text}' is not a whole number from 1 to {max}.",
                "Correct it or unset it.",
                name
            );

        return number;
    }
}
