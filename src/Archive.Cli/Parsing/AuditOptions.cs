using System.CommandLine;
using Archive.Core;
using Archive.UseCases.Audit;

namespace Archive.Cli.Parsing;

/// <summary>The options by which an auditor brings checkpoints and a key.</summary>
internal sealed class EvidenceOptions(ArchiveCommand command)
{
    private readonly Option<string[]> _checkpoints = command.Option<string[]>(
        "--checkpoint",
        "FILE",
        "Require that the ledger has only grown since this checkpoint, receipt or export. May be repeated."
    );
    private readonly Option<string?> _key = command.Option(
        "--key",
        "FILE|FINGERPRINT",
        "Accept only this public key's signatures."
    );

    public Evidence Read(CommandContext call) => Evidence.Read(call.Get(_checkpoints) ?? [], call.Get(_key));
}

internal sealed class AuditDepthOptions(ArchiveCommand command)
{
    private readonly Option<bool> _forecasts = command.Flag("--forecasts", "List the findings on every forecast.");
    private readonly Option<bool> _replay = command.Flag(
        "--replay",
        "Also make every forecast again, and compare its bits. No user's program is run."
    );

    public Option<int?> Threads { get; } = command.Threads();

    public AuditDepth Read(CommandContext call) =>
        new() { ListsForecasts = call.Get(_forecasts), Replays = call.Get(_replay) };
}

/// <summary>Caps the heap of a command that reads a stranger's file, in which a few bytes may stand for a great many.</summary>
internal sealed class MemoryOption(ArchiveCommand command)
{
    private const long Megabyte = 1 << 20;
    private const int MinMegabytes = 128;

    private readonly Option<int?> _memory = command.Option<int?>(
        "--memory",
        "MB",
        "The most memory to take. Default: 1 GB and 32 times the file's size, up to half the machine's."
    );

    public void Apply(CommandContext call, string path)
    {
        if (call.Get(_memory) is < MinMegabytes and var few)
            throw new RefusalException(
                "usage.invalid",
                $"{few} MB is too little.",
                $"Use {MinMegabytes} or more.",
                _memory.Name
            );
        var available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        var wanted =
            call.Get(_memory) * Megabyte
            ?? Math.Min(available / 2, 1024 * Megabyte + 32 * (File.Exists(path) ? new FileInfo(path).Length : 0));
        AppContext.SetData("GCHeapHardLimit", (ulong)Math.Min(available, Math.Max(wanted, MinMegabytes * Megabyte)));
        GC.RefreshMemoryLimit();
    }
}
