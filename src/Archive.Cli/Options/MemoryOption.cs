using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Core;

namespace Archive.Cli.Options;

/// <summary>Caps the heap of a command that reads a stranger's file, where a few bytes may stand for many.</summary>
internal sealed class MemoryOption(ArchiveCommand command)
{
    private const long Megabyte = 1 << 20;
    private const int MinMegabytes = 128;

    private readonly Option<int?> _memory = command.AddOption<int?>(
        "--memory",
        "MB",
        "The most memory to take. Default: 1 GB and 32 times the file's size, up to half the machine's."
    );

    public void Apply(CommandContext context, string path)
    {
        var megabytes = context.Get(_memory);
        if (megabytes < MinMegabytes)
            throw new RefusalException(
                "usage.invalid",
                $"{megabytes} MB is too little.",
                $"Use {MinMegabytes} or more.",
                _memory.Name
            );

        var available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        var wanted = megabytes is null ? DefaultBytes(path, available) : megabytes.Value * Megabyte;
        var limit = Math.Min(available, Math.Max(wanted, MinMegabytes * Megabyte));
        AppContext.SetData("GCHeapHardLimit", (ulong)limit);
        GC.RefreshMemoryLimit();
    }

    private static long DefaultBytes(string path, long available)
    {
        var fileBytes = File.Exists(path) ? new FileInfo(path).Length : 0;
        return Math.Min(available / 2, 1024 * Megabyte + 32 * fileBytes);
    }
}
