using Archive.Core;
using Archive.Experiments.Analyses.Support;

namespace Archive.Experiments.Analyses.RealTime;

/// <summary>One analysis across vintages, which are added oldest first. It keeps what it needs of each report, and not the report.</summary>
internal sealed class AnalysisHistory
{
    private readonly TurnHistory _turns = new();
    private readonly PathHistory _paths = new();
    private readonly List<object?[]> _failures = [],
        _rows = [];
    private IReadOnlyList<string> _columns = [];
    private int _vintages;

    /// <param name="failure">Why there is no report; null when there is one.</param>
    public void Add(Moment vintage, Report report, string? failure)
    {
        _vintages++;
        if (failure is not null)
        {
            _failures.Add([vintage, failure]);
            return;
        }
        _turns.Add(vintage, report);
        _paths.Add(vintage, report);
        if (report.Tables[0] is var first && !first.Columns.Contains(Paths.Period))
        {
            _columns = first.Columns;
            _rows.AddRange(first.Rows.Select(row => (object?[])[vintage, .. row]));
        }
    }

    /// <exception cref="RefusalException">The analysis failed in every vintage.</exception>
    public Report Report()
    {
        if (_failures.Count == _vintages)
            throw new RefusalException(
                "analysis.failed",
                _vintages == 0
                    ? "There is no vintage to analyse."
                    : $"The analysis failed in every vintage. In the last: {_failures[^1][1]}",
                "Try it at one date first, with --as-of."
            );
        Table[] tables =
        [
            .. _columns.Count == 0
                ? []
                : new Table[]
                {
                    new("by-vintage", ["vintage", .. _columns], _rows) { Title = "The first table in each vintage" },
                },
            .. _turns.Tables(),
            .. _paths.Tables(),
            new("failures", ["vintage", "reason"], _failures) { Title = "Vintages in which the analysis failed" },
        ];
        var count =
            $"Vintages analysed: {_vintages}"
            + (_failures.Count == 0 ? "." : $"; {_failures.Count} failed, and are in the table 'failures'.");
        return new([tables[0] with { Notes = [count, .. tables[0].Notes] }, .. tables[1..]]);
    }
}
