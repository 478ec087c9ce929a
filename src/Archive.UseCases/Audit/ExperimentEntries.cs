using System.IO.Enumeration;
using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Analyses.Support;
using Archive.Store.Reading;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;
using NodaTime;

namespace Archive.UseCases.Audit;

/// <summary>
/// The entries that one experiment needs to be replayed, audited and scored: its own, its inputs up to its last origin, and every release of its targets.
/// </summary>
internal sealed class ExperimentEntries(string name)
{
    private readonly List<Experiment> _files = [];
    private readonly HashSet<string> _targets = [];
    private readonly HashSet<string?> _datasets = [];
    private readonly HashSet<long> _dataPositions = [];
    private Instant? _lastOrigin;

    /// <exception cref="RefusalException">The ledger has no experiment of that name.</exception>
    public static async Task<ExperimentEntries> FindAsync(Session session, ExportScan scan, string name, long head)
    {
        await ExperimentRecords.RequireAsync(session, name);
        var needs = new ExperimentEntries(name);
        await scan.ForEachEntryOfAsync(name, head, entry => needs.Note(session, entry));
        foreach (var dataset in await scan.DatasetsAsync())
        {
            // A submitted target that had no dataset is scored against whichever has its name.
            if (needs._datasets.Contains(dataset) is var isNamed && (isNamed || needs._datasets.Contains(null)))
                needs._dataPositions.UnionWith(
                    await scan.ReleasePositionsAsync(
                        head,
                        dataset,
                        series => needs.NeededUpTo(new(dataset, series)),
                        isNamed
                    )
                );
        }
        return needs;
    }

    public bool Include(Entry entry) =>
        entry.Event is ReleaseRecorded or ReleaseRetracted
            ? _dataPositions.Contains(entry.Position)
            : entry.Event.Subject == name;

    /// <summary>
    /// True where the name, at some position and moment, may stand for the series. Which reading holds depends on what else exists then, so both count.
    /// </summary>
    private static bool MayMean(string written, string dataset, SeriesId series) =>
        (series.Dataset == dataset && Matches(written, series.Name))
        || (written.Split('/', 2) is [var prefix, var rest] && prefix == series.Dataset && Matches(rest, series.Name));

    private static bool MayRead(Experiment file, SeriesId series) =>
        file.SeriesNames.Any(written => MayMean(written.Text, file.Dataset, series))
        || (
            file.Analyses.Any(spec => spec.Analysis is SeriesAnalysis { ReadsUnnamedSeries: true })
            && file.Datasets.Contains(series.Dataset)
        );

    private static bool Matches(string pattern, string name) =>
        pattern == name || FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);

    private void Note(Session session, Entry entry)
    {
        switch (entry.Event)
        {
            case ExperimentRegistered registration:
                _files.Add(session.Experiments.Parse(new(entry.Position, entry.RecordedAt, registration)));
                _datasets.UnionWith(_files[^1].Datasets);
                break;
            case ForecastRecorded forecast:
                _targets.Add(forecast.Target);
                _datasets.Add(forecast.Dataset);
                Reach(forecast.Provenance.IsSubmitted ? null : forecast.Origin);
                break;
            case AnalysisRecorded analysis:
                Reach(analysis.Origin);
                break;
        }
    }

    private void Reach(Instant? origin) =>
        _lastOrigin = origin > _lastOrigin || _lastOrigin is null ? origin : _lastOrigin;

    private Instant? NeededUpTo(SeriesId series) =>
        _targets.Contains(series.ToString())
        || _targets.Contains(series.Name)
        || _files.Any(file => file.Targets.Any(target => MayMean(target.Name.Text, file.Dataset, series)))
            ? Instant.MaxValue
            // A bare date of hindsight ends last in the zone that is furthest west.
            : _files
                .Where(file => MayRead(file, series))
                .SelectMany(file => new[] { _lastOrigin, file.Hindsight?.In(DateTimeZone.ForOffset(Offset.MinValue)) })
                .Max();
}
