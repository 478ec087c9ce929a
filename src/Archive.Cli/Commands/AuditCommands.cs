using Archive.Cli.Parsing;
using Archive.UseCases.Operations;

namespace Archive.Cli.Commands;

internal static class AuditCommands
{
    public static ArchiveCommand Audit() =>
        new ArchiveCommand("audit", "Check every entry's hash, and the projections against the events. Exit 1 at the first bad entry.", "audit")
            .Checks(async call => await Auditing.AuditAsync(await call.OpenAsync()));

    public static ArchiveCommand Rebuild() =>
        new ArchiveCommand("rebuild", "Make the projections again from the events alone.", "rebuild")
            .Checks(async call => await Auditing.RebuildAsync(await call.OpenAsync()));
}
