using Archive.Core;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Operations;

internal static class ArchiveStatus
{
    public static Task<Report> StatusAsync(Session session) => ShowStatus.RunAsync(session);

    public static async Task<Table> ExperimentsAsync(Session session) =>
        ExperimentStatus.ToTable(await ListExperiments.WithStatusAsync(session));
}
