using System.Globalization;
using Archive.Core;
using Archive.Store.Embedded;
using Archive.Workers.Jobs;

namespace Archive.UseCases.Sessions;

/// <summary>Which archive to use, and with how much of the machine. Never printed whole: the addresses may hold passwords.</summary>
/// <param name="Home">The embedded archive's folder.</param>
/// <param name="Database">A PostgreSQL server to use instead of the embedded one.</param>
/// <param name="Broker">A RabbitMQ server to use instead of the in-memory transport.</param>
internal sealed record ArchiveSettings(string Home, string? Database = null, string? Broker = null)
{
    public const int MaxThreads = 1024;

    public int Threads { get; init; } = Environment.ProcessorCount;

    public int SweepSeconds { get; init; } = 10;

    /// <summary>The private key that signs checkpoints.</summary>
    public string KeyFile
    {
        get => field ?? Path.Combine(Home, "checkpoint-key.pem");
        init;
    }

    public WorkerOptions Workers => new(Broker, Threads, TimeSpan.FromSeconds(SweepSeconds));

    public static string HomeFromEnvironment => Path.GetFullPath(Variable("ARCHIVE_HOME") ?? Folders.DefaultHome);

    public static ArchiveSettings FromEnvironment()
    {
        var settings = new ArchiveSettings(
            HomeFromEnvironment,
            Variable("ARCHIVE_DATABASE"),
            Variable("ARCHIVE_BROKER")
        );
        settings = settings with { KeyFile = Variable("ARCHIVE_KEY") ?? settings.KeyFile };
        return settings with
        {
            Threads = Number("ARCHIVE_THREADS", MaxThreads) ?? settings.Threads,
            SweepSeconds = Number("ARCHIVE_SWEEP_SECONDS", 86_400) ?? settings.SweepSeconds,
        };
    }

    public override string ToString() =>
        Database is null ? $"the embedded archive in {Home}" : "the archive at ARCHIVE_DATABASE";

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static int? Number(string name, int most) =>
        Variable(name) is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= most ? number
        : throw new RefusalException(
            "setting.range",
            $"'{text}' is not a whole number from 1 to {most}.",
            "Correct it or unset it.",
            name
        );
}
