using Archive.Core;

namespace Archive.Experiments.Analyses.Support;

/// <summary>
/// The series of a large set that could not be used, each with its reason. One bad series does not stop the analysis of
/// the rest.
/// </summary>
internal sealed class LeftOutSeries
{
    private readonly List<(SeriesId Series, string Reason)> _entries = [];

    public Table Table
    {
        get
        {
            var rows = _entries.ConvertAll(entry => new object?[] { entry.Series, entry.Reason });
            return new("left-out", [PathTables.Series, "reason"], rows) { Title = "Series left out" };
        }
    }

    public IEnumerable<Sentence> Notes => _entries.Count == 0 ? [] : [$"{Summary} See the table 'left-out'."];

    /// <summary>
    /// How many there are and why the first was left out, for a refusal, which has no table; empty where there is none.
    /// </summary>
    public string Summary
    {
        get
        {
            if (_entries.Count == 0)
                return "";

            var (series, reason) = _entries[0];
            return $"Left out: {_entries.Count} series, the first being {series}: {reason}";
        }
    }

    public void Add(SeriesId series, string reason) => _entries.Add((series, reason));

    /// <summary>What could be made of each series. Those that fail are left out.</summary>
    public List<T> Keep<T>(IEnumerable<SeriesId> series, Func<SeriesId, T> make)
        where T : class
    {
        var kept = new List<T>();
        foreach (var one in series)
        {
            var (value, cause) = EstimationFailures.Try(() => make(one));
            if (value is null)
                Add(one, cause!);
            else
                kept.Add(value);
        }

        return kept;
    }
}
