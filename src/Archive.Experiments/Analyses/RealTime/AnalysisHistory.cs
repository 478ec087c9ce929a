using Archive.Core;
using Archive.Experiments.Analyses.Support;

namespace Archive.Experiments.Analyses.RealTime;

/// <summary>
/// One analysis across vintages, which are added oldest first. It keeps what it needs of each report, and not the
/// report.
/// </summary>
internal sealed class AnalysisHistory
{
    private readonly TurnHistory _turns = new();
    private readonly PathHistory _paths = new();
    private readonly List<(Moment Vintage, string Reason)> _failures = [];
    private readonly List<object?[]> _firstTableRows = [];
    private IReadOnlyList<string> _firstTableColumns = [];
    private int _vintages;

    /// <param name="failure">Why there is no report; null when there is one.</param>
    public void Add(Moment vintage, Report report, string? failure)
    {
        _vintages++;
        if (failure is not null)
        {
            _failures.Add((vintage, failure));
            return;
        }

        _turns.Add(vintage, report);
        _paths.Add(vintage, report);

        // A table with periods is followed as turns or as paths; any other is stacked, vintage by vintage.
        var first = report.Tables[0];
        if (first.Columns.Contains(PathTables.Period))
            return;

        _firstTableColumns = first.Columns;
        foreach (var row in first.Rows)
            _firstTableRows.Add([vintage, .. row]);
    }

    /// <exception cref="RefusalException">The analysis failed in every vintage.</exception>
    public Report Report()
    {
        if (_failures.Count == _vintages)
        {
            var cause =
                _vintages == 0
                    ? "There is no vintage to analyse."
                    : $"The analysis failed in every vintage. In the last: {_failures[^1].Reason}";
            throw new RefusalException("analysis.failed", cause, "Try it at one date first, with --as-of.");
        }

        var tables = new List<Table>();
        if (_firstTableColumns.Count > 0)
            tables.Add(ByVintageTable());

        tables.AddRange(_turns.Tables());
        tables.AddRange(_paths.Tables());
        tables.Add(FailuresTable());

        Sentence tally = $"{_vintages}";
        if (_failures.Count > 0)
            tally = $"{_vintages}; {_failures.Count} failed, and are in the table 'failures'";

        Sentence count = $"Vintages analysed: {tally}.";
        tables[0] = tables[0] with { Notes = [count, .. tables[0].Notes] };
        return new(tables);
    }

    private Table ByVintageTable() =>
        new("by-vintage", ["vintage", .. _firstTableColumns], _firstTableRows)
        {
            Title = "The first table in each vintage",
        };

    private Table FailuresTable()
    {
        var rows = _failures.ConvertAll(failure => new object?[] { failure.Vintage, failure.Reason });
        return new("failures", ["vintage", "reason"], rows) { Title = "Vintages in which the analysis failed" };
    }
}
