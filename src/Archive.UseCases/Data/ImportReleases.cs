using Archive.Core;
using Archive.Formats;
using Archive.Store.Writing;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Data;

internal sealed record ImportRequest
{
    /// <summary>The time zone of datasets that are new.</summary>
    public string? Zone { get; init; }

    /// <summary>Reads and checks everything, and stores nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>The name of the token that asked for it, if one did.</summary>
    public string Actor { get; init; } = "";
}

/// <summary>Records releases, all of them or none, and sees to the forecasts that they bring.</summary>
internal static class ImportReleases
{
    public static Task<Report> FilesAsync(
        Session session,
        IReadOnlyList<string> paths,
        ImportOptions options,
        ImportRequest request,
        CancellationToken cancel
    ) => RecordAsync(session, ReleaseReader.Read(paths, WithKnownFrequencies(session, options)), request, cancel);

    /// <summary>Lets readers ask what frequency a series already has.</summary>
    public static ImportOptions WithKnownFrequencies(Session session, ImportOptions options) =>
        options with
        {
            KnownFrequency = series => FrequencyOf(session, series),
        };

    /// <summary>Null for a series that the archive lacks. It blocks, since readers of files are synchronous.</summary>
    public static Frequency? FrequencyOf(Session session, SeriesId series)
    {
        var loading = Task.Run(async () =>
        {
            await session.Ledger.Cache.CatchUpAsync(enough: 1);
            return await session.Ledger.Cache.DataAsync([series.Dataset]);
        });
        return loading.GetAwaiter().GetResult().FrequencyOf(series);
    }

    /// <param name="files">Read while other imports wait, so a download belongs before this call.</param>
    public static async Task<Report> RecordAsync(
        Session session,
        IEnumerable<ImportedFile> files,
        ImportRequest request,
        CancellationToken cancel
    )
    {
        var summary = await RecordAndSummariseAsync(session, files, request, cancel);
        return summary.ToReport();
    }

    /// <inheritdoc cref="RecordAsync"/>
    public static async Task<ImportSummary> RecordAndSummariseAsync(
        Session session,
        IEnumerable<ImportedFile> files,
        ImportRequest request,
        CancellationToken cancel
    )
    {
        var summary = new ImportSummary(request.DryRun);
        var writer = request.DryRun ? null : session.Ledger.Writer;
        await session.Ledger.Cache.CatchUpAsync();
        await using (var import = await ReleaseImport.BeginAsync(session.Ledger.Database, request.Zone))
        {
            await session.Feedback.TrackAsync("Reading files", async progress =>
            {
                foreach (var file in files)
                {
                    await AddFileAsync(session, import, file, summary, cancel);
                    progress(summary.FilesRead, 0);
                }
            });

            if (writer is not null)
                summary.AddCommitted(await import.CommitAsync(writer, request.Actor));
        }

        if (!request.DryRun)
            await RunExperiment.AfterChangeAsync(session, summary.Datasets, cancel);

        return summary;
    }

    private static async Task AddFileAsync(
        Session session,
        ReleaseImport import,
        ImportedFile file,
        ImportSummary summary,
        CancellationToken cancel
    )
    {
        foreach (var release in file.Releases)
        {
            cancel.ThrowIfCancellationRequested();
            var recorded = await import.AddAsync(release, session.Now);
            var dataset = await import.DatasetAsync(release.Dataset);
            summary.AddRelease(file, release, recorded, dataset.Zone);
        }

        summary.FinishFile(file);
    }
}
