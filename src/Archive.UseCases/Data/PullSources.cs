using Archive.Core;
using Archive.Formats.Sources;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Data;

/// <summary>Pulls that have been checked as far as they can be without asking a service.</summary>
internal sealed class PullPlan(IReadOnlyList<ListedSource> sources)
{
    internal IReadOnlyList<ListedSource> Sources => sources;
}

/// <param name="Summary">Of the pulls that succeeded, in one table; null where none did.</param>
/// <param name="Failures">The refusals and outages of the others, which the user has already been told of.</param>
internal sealed record PullResult(Report? Summary, IReadOnlyList<Exception> Failures);

/// <summary>Fetches from web sources and records what has changed, as seen now.</summary>
internal static class PullSources
{
    /// <summary>The environment variable that holds the user's API key, for a source that needs one.</summary>
    public const string KeyVariable = Puller.KeyVariable;

    public static IEnumerable<string> Names => Puller.Sources.Select(source => source.Name);

    /// <exception cref="RefusalException">The request, or any entry of its list, is faulty.</exception>
    public static PullPlan Plan(PullSourcesRequest request)
    {
        var defaults = new PullRequest(request.Source, request.Codes);
        var pull = defaults with
        {
            Dataset = request.Dataset,
            BaseUrl = request.BaseUrl,
            From = request.From,
            Frequency = request.Frequency,
            Key = Environment.GetEnvironmentVariable(KeyVariable),
            AcceptsTerms = request.AcceptsTerms,
            Timeout = request.TimeoutSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : defaults.Timeout,
            Retries = request.Retries ?? defaults.Retries,
        };
        return new PullPlan(SourceList.Expand(new ListedSource(pull, request.Zone, Place: null)));
    }

    /// <summary>Each source on its own, so that one service's outage does not cost the others their vintage.</summary>
    public static async Task<PullResult> RunAsync(Session session, PullPlan plan, bool dryRun, CancellationToken cancel)
    {
        var summaries = new List<ImportSummary>();
        var failures = new List<Exception>();
        foreach (var source in plan.Sources)
        {
            try
            {
                summaries.Add(await PullOneAsync(session, source, dryRun, cancel));
            }
            catch (Exception failure) when (failure is RefusalException or ServiceUnavailableException)
            {
                var place = source.Place is null ? "" : $"{source.Place}: ";
                session.Feedback.Inform($"error: {place}{failure.Message}");
                failures.Add(failure);
            }
        }

        return new PullResult(summaries.Count == 0 ? null : Join(summaries), failures);
    }

    /// <summary>All of the source's codes, or none.</summary>
    private static async Task<ImportSummary> PullOneAsync(
        Session session,
        ListedSource source,
        bool dryRun,
        CancellationToken cancel
    )
    {
        var today = session.Now.InUtc().Date;
        var downloads = await Puller.FetchAsync(source.Request, today, session.Feedback.Inform, cancel);
        var files = Puller.Read(downloads, source.Request, series => ImportReleases.FrequencyOf(session, series));
        var request = new ImportRequest { Zone = source.Zone, DryRun = dryRun };
        return await ImportReleases.RecordAndSummariseAsync(session, files, request, cancel);
    }

    /// <summary>One table of all their rows. Where there are several, each note says which dataset it is of.</summary>
    private static Report Join(List<ImportSummary> summaries)
    {
        var tables = summaries.ConvertAll(summary => summary.ToTable());
        var notes = new List<string>();
        foreach (var (summary, table) in summaries.Zip(tables))
        {
            var prefix = summaries.Count > 1 && summary.Datasets.Count > 0 ? $"{summary.Datasets[0]}: " : "";
            notes.AddRange(table.Notes.Select(note => prefix + note));
        }

        var joined = tables[0] with
        {
            Rows = [.. tables.SelectMany(table => table.Rows)],
            Notes = [.. notes.Distinct()],
        };
        return new Report([joined]);
    }
}
