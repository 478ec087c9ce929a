namespace Archive.Core;

/// <summary>
/// Checks, in ledger order, that entries say only what Archive could have written. Anyone can chain and sign nonsense,
/// and it must reach neither a database nor a model.
/// </summary>
internal sealed class EventCheck
{
    private readonly Dictionary<string, Dataset> _datasets = new(StringComparer.Ordinal);

    /// <summary>Set once entries have been left out, after which release numbers may skip.</summary>
    public bool HasGaps { get; set; }

    /// <summary>What is wrong with the next entry; null when nothing is.</summary>
    public string? Problem(SealedEntry next)
    {
        try
        {
            if (!next.Entry.ToBytes().AsSpan().SequenceEqual(next.Bytes))
                return "Its bytes are not in canonical form.";

            if (Names.CheckLabel(next.Entry.Event.Subject, "anything") is not null)
                return "The name of its dataset or experiment is not a valid one.";

            return EventProblem(next.Entry);
        }
        catch (InvalidDataException damage)
        {
            return $"It cannot be read. {damage.Message}";
        }
        catch (RefusalException)
        {
            return "Its time zone is unknown to this version of Archive.";
        }
    }

    private string? EventProblem(Entry entry) =>
        entry.Event switch
        {
            ReleaseRecorded release => ReleaseProblem(release),
            ReleaseRetracted retraction => RetractionProblem(retraction),
            ForecastRecorded forecast when forecast.Period.Index > LastIndex(forecast.Period.Frequency) =>
                "Its period is out of range.",
            ForecastRecorded forecast => ProvenanceProblem(forecast.Provenance, entry.Position),
            AnalysisRecorded analysis => ProvenanceProblem(analysis.Provenance, entry.Position),
            _ => null,
        };

    private static string? ProvenanceProblem(Provenance provenance, long position)
    {
        var lastUsed = Math.Max(provenance.InputsAt, provenance.Registration);
        return lastUsed < position ? null : "It claims to be made from entries that come after it.";
    }

    private static int LastIndex(Frequency frequency) =>
        frequency.IsDated() ? DateOnly.MaxValue.DayNumber : DateOnly.MaxValue.Year * frequency.PerYear() - 1;

    private string? RetractionProblem(ReleaseRetracted retraction)
    {
        if (_datasets.TryGetValue(retraction.Dataset, out var dataset) && dataset.Standing.Remove(retraction.Number))
            return null;

        return $"It retracts release {retraction.Number} of {retraction.Dataset}, which does not stand.";
    }

    private string? ReleaseProblem(ReleaseRecorded release)
    {
        if (!_datasets.TryGetValue(release.Dataset, out var dataset))
        {
            dataset = new(Instants.Zone(release.Zone).Id);
            _datasets[release.Dataset] = dataset;
        }

        var comesNext = HasGaps ? release.Number > dataset.LastNumber : release.Number == dataset.LastNumber + 1;
        if (!comesNext)
            return $"It is release {release.Number} of {release.Dataset}, and follows release {dataset.LastNumber}.";

        if (release.Zone != dataset.Zone)
            return $"It changes the time zone of {release.Dataset}.";

        dataset.LastNumber = release.Number;
        dataset.Standing.Add(release.Number);

        var named = new HashSet<string>(StringComparer.Ordinal);
        foreach (var series in release.Series)
        {
            if (Names.CheckSeries(series.Name) is not null || !named.Add(series.Name))
                return "The name of one of its series is repeated, or is not a valid one.";

            if (StatementProblem(dataset, release, series) is { } problem)
                return problem;
        }

        return null;
    }

    private static string? StatementProblem(Dataset dataset, ReleaseRecorded release, PackedSeries series)
    {
        // Applying it to no cells walks its runs, and so finds any that is cut short.
        var packed = PackedStatement.Read(series.Bytes);
        packed.ApplyTo([], 0);
        if (packed.Start + packed.Length > LastIndex(packed.Frequency) + 1)
            return $"The periods of {series.Name} are out of range.";

        if (!dataset.FullStatements.TryGetValue(series.Name, out var bases))
        {
            bases = [];
            dataset.FullStatements[series.Name] = bases;
        }

        var isPartial = release.Coverage == Coverage.Partial;
        if (packed.Base != 0 && (isPartial || bases.BinarySearch(packed.Base) < 0))
            return $"{series.Name} names release {packed.Base} as its base, which cannot serve as one.";

        if (!isPartial)
            bases.Add(release.Number);

        return null;
    }

    private sealed class Dataset(string zone)
    {
        public string Zone => zone;

        public int LastNumber { get; set; }

        public HashSet<int> Standing { get; } = [];

        /// <summary>For each series, the numbers of the releases that state it in full.</summary>
        public Dictionary<string, List<int>> FullStatements { get; } = new(StringComparer.Ordinal);
    }
}
