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
        var entry = next.Entry;
        try
        {
            return !entry.ToBytes().AsSpan().SequenceEqual(next.Bytes) ? "Its bytes are not in canonical form."
                : Names.CheckLabel(entry.Event.Subject, "anything") is not null
                    ? "The name of its dataset or experiment is not a valid one."
                : entry.Event switch
                {
                    ReleaseRecorded release => Problem(release),
                    ReleaseRetracted retraction => _datasets
                        .GetValueOrDefault(retraction.Dataset)
                        ?.Standing.Remove(retraction.Number) == true
                        ? null
                        : $"It retracts release {retraction.Number} of {retraction.Dataset}, which does not stand.",
                    ForecastRecorded forecast => forecast.Period.Index > LastIndex(forecast.Period.Frequency)
                        ? "Its period is out of range."
                        : Problem(forecast.Provenance, entry.Position),
                    AnalysisRecorded analysis => Problem(analysis.Provenance, entry.Position),
                    _ => null,
                };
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

    private static string? Problem(Provenance provenance, long position) =>
        Math.Max(provenance.InputsAt, provenance.Registration) < position
            ? null
            : "It claims to be made from entries that come after it.";

    private static int LastIndex(Frequency frequency) =>
        frequency.IsDated() ? DateOnly.MaxValue.DayNumber : DateOnly.MaxValue.Year * frequency.PerYear() - 1;

    private string? Problem(ReleaseRecorded release)
    {
        if (!_datasets.TryGetValue(release.Dataset, out var dataset))
            _datasets[release.Dataset] = dataset = new(Instants.Zone(release.Zone).Id);
        if (HasGaps ? release.Number <= dataset.LastNumber : release.Number != dataset.LastNumber + 1)
            return $"It is release {release.Number} of {release.Dataset}, and follows release {dataset.LastNumber}.";
        if (release.Zone != dataset.Zone)
            return $"It changes the time zone of {release.Dataset}.";
        dataset.Standing.Add(dataset.LastNumber = release.Number);

        var named = new HashSet<string>(StringComparer.Ordinal);
        foreach (var (name, bytes) in release.Series)
        {
            if (Names.CheckSeries(name) is not null || !named.Add(name))
                return "The name of one of its series is repeated, or is not a valid one.";
            var packed = PackedStatement.Read(bytes);
            packed.ApplyTo([], 0);
            if (packed.Start + packed.Length > LastIndex(packed.Frequency) + 1)
                return $"The periods of {name} are out of range.";
            if (!dataset.FullStatements.TryGetValue(name, out var bases))
                dataset.FullStatements[name] = bases = [];
            if (packed.Base != 0 && (release.Coverage == Coverage.Partial || bases.BinarySearch(packed.Base) < 0))
                return $"{name} names release {packed.Base} as its base, which cannot serve as one.";
            if (release.Coverage != Coverage.Partial)
                bases.Add(release.Number);
        }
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
