using Archive.Core;

namespace Archive.Experiments.Analyses.Support;

/// <summary>The series of a large set that could not be used, each with its reason. One bad series does not stop the analysis of the rest.</summary>
internal sealed class LeftOut
{
    private readonly List<object?[]> _rows = [];

    public Table Table => new("left-out", [Paths.Series, "reason"], _rows) { Title = "Series left out" };

    public IEnumerable<string> Notes => _rows.Count == 0 ? [] : [$"{First} See the table 'left-out'."];

    /// <summary>How many there are and why the first was left out, for a refusal, which has no table; empty where there is none.</summary>
    public string First =>
        _rows.Count == 0 ? "" : $"Left out: {_rows.Count} series, the first being {_rows[0][0]}: {_rows[0][1]}";

    public void Add(SeriesId series, string reason) => _rows.Add([series, reason]);

    /// <summary>What could be made of each series.</summary>
    public List<T> Keep<T>(IEnumerable<SeriesId> series, Func<SeriesId, T> make)
        where T : class
    {
        var kept = new List<T>();
        foreach (var one in series)
        {
            var (value, cause) = Failures.Try(() => make(one));
            if (value is null)
                Add(one, cause!);
            else
                kept.Add(value);
        }
        return kept;
    }
}
