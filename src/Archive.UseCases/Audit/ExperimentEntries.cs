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
/// The entries that one experiment needs to be replayed, audited and scored: its own, its inputs up to its last
/// origin, and every release of its targets.
/// </summary>
internal sealed class ExperimentEntries(string name)
{
    // A bare date ends last in the zone that is furthest west.
    private static readonly DateTimeZone LatestZone = DateTimeZone.ForOffset(Offset.MinValue);

    private readonly List<Experiment> _files = [];
    private readonly HashSet<string> _targets = [];
    private readonly HashSet<string?> _datasets = [];
    private readonly HashSet<long> _dataPositions = [];
    private Instant? _lastOrigin;

    /// <exception cref="RefusalException">The ledger has no experiment of that name.</exception>
    public static async Task<ExperimentEntries> FindAsync(Session session, ExportScan scan, string name, long head)
    {
        await ExperimentRecords.RequireAsync(session, name);

        var entries = new ExperimentEntries(name);
        await scan.ForEachEntryOfAsync(name, head, entry => entries.AddOwnEntry(session, entry));
        await entries.AddReleasesAsync(scan, head);
        return entries;
    }

    public bool Contains(Entry entry) =>
        entry.Event is ReleaseRecorded or ReleaseRetracted
            ? _dataPositions.Contains(entry.Position)
            : entry.Event.Subject == name;

    /// <summary>
    /// True where the name, at some position and moment, may stand for the series. Whether a slash in it ends a
    /// dataset's name depends on what else exists then, so both readings count.
    /// </summary>
    private static bool MayMean(string written, string dataset, SeriesId series)
    {
        if (series.Dataset == dataset && Matches(written, series.Name))
            return true;

        var parts = written.Split('/', 2);
        return parts.Length == 2 && parts[0] == series.Dataset && Matches(parts[1], series.Name);
    }

    private static bool MayRead(Experiment file, SeriesId series)
    {
        if (file.SeriesNames.Any(written => MayMean(written.Text, file.Dataset, series)))
            return true;

        var readsUnnamed = file.Analyses.Any(spec => spec.Analysis is SeriesAnalysis { ReadsUnnamedSeries: true });
        return readsUnnamed && file.Datasets.Contains(series.Dataset);
    }

    private static bool Matches(string pattern, string name) =>
        pattern == name || FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);

    private void AddOwnEntry(Session session, Entry entry)
    {
        switch (entry.Event)
        {
            case ExperimentRegistered registration:
                var file = session.Experiments.Parse(new(entry.Position, entry.RecordedAt, registration));
                _files.Add(file);
                _datasets.UnionWith(file.Datasets);
                break;
            case ForecastRecorded forecast:
                _targets.Add(forecast.Target);
                _datasets.Add(forecast.Dataset);
                if (!forecast.Provenance.IsSubmitted)
                    AddOrigin(forecast.Origin);
                break;
            case AnalysisRecorded analysis:
                AddOrigin(analysis.Origin);
                break;
        }
    }

    private void AddOrigin(Instant origin) => _lastOrigin = Instant.Max(origin, _lastOrigin ?? origin);

    private async Task AddReleasesAsync(ExportScan scan, long head)
    {
        // A submitted target that had no dataset is scored against whichever has its name.
        var needsEveryDataset = _datasets.Contains(null);
        foreach (var dataset in await scan.DatasetsAsync())
        {
            var isNamed = _datasets.Contains(dataset);
            if (!isNamed && !needsEveryDataset)
                continue;

            var positions = await scan.ReleasePositionsAsync(
                head,
                dataset,
                series => NeededUpTo(new SeriesId(dataset, series)),
                needsZone: isNamed
            );
            _dataPositions.UnionWith(positions);
        }
    }

    /// <summary>The latest publication time of the series that matters; null where none does.</summary>
    private Instant? NeededUpTo(SeriesId series)
    {
        if (IsTarget(series))
            return Instant.MaxValue;

        var readers = _files.Where(file => MayRead(file, series));
        return readers.SelectMany(file => new[] { _lastOrigin, file.Hindsight?.In(LatestZone) }).Max();
    }

    private bool IsTarget(SeriesId series) =>
        _targets.Contains(series.ToString())
        || _targets.Contains(series.Name)
        || _files.Any(file => file.Targets.Any(target => MayMean(target.Name.Text, file.Dataset, series)));
}
