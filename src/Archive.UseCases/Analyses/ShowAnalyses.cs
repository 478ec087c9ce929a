using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Analyses.RealTime;
using Archive.Queries;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;
using NodaTime;

namespace Archive.UseCases.Analyses;

/// <summary>Reads back the analyses that an experiment has recorded.</summary>
internal static class ShowAnalyses
{
    /// <summary>The tables of the newest origin by then, or how they changed across the origins.</summary>
    /// <param name="name">One of the experiment's analyses; null for all.</param>
    public static async Task<Report> RunAsync(
        LedgerView ledger,
        string experiment,
        string? name,
        AnalysisVintages vintages
    ) => Show(await ExperimentRecords.LoadAsync(ledger, experiment), name, vintages);

    /// <summary>A row for each analysis and origin.</summary>
    public static async Task<Table> ListAsync(
        LedgerView ledger,
        string experiment,
        string? name,
        AnalysisVintages vintages
    ) => List(await ExperimentRecords.LoadAsync(ledger, experiment), name, vintages);

    internal static Table List(ExperimentRecords records, string? name, AnalysisVintages vintages)
    {
        var rows = Current(records, name, vintages).Select(record => ToRow(records, record));
        return new Table("analyses", ["id", "analysis", "origin", "tables", "failure"], [.. rows])
        {
            Title = $"Analyses of {records.Name}",
        };
    }

    internal static Report Show(ExperimentRecords records, string? name, AnalysisVintages vintages)
    {
        var reports = new List<(string Name, Report Report)>();
        foreach (var analysis in Current(records, name, vintages).GroupBy(record => record.Name))
        {
            var report = vintages.RealTime ? Across(records, analysis) : Newest(records, analysis.Last());
            if (analysis.Any(record => record.Provenance.Basis == Basis.Simulated))
                report = Analyser.WithNotes(report, [BasisNotes.PseudoRealTime]);

            reports.Add((analysis.Key, report));
        }

        return Analyser.Join(reports);
    }

    private static object?[] ToRow(ExperimentRecords records, AnalysisRecorded record)
    {
        var tables = string.Join(' ', record.Report.Tables.Select(table => table.Name));
        return [record.Id, record.Name, records.Describe(record.Origin), tables, record.Failure];
    }

    private static Report Newest(ExperimentRecords records, AnalysisRecorded record) =>
        Analyser.WithNotes(
            ExplainRecord.ReportOf(record),
            [$"As recorded for {records.Describe(record.Origin)}, with the id {record.Id}."]
        );

    private static Report Across(ExperimentRecords records, IEnumerable<AnalysisRecorded> analysis)
    {
        var history = new AnalysisHistory();
        foreach (var record in analysis)
            history.Add(records.Describe(record.Origin), record.Report, record.Failure);

        return history.Report();
    }

    /// <summary>For each analysis and origin the record made last, in the order of the file, then by origin.</summary>
    private static AnalysisRecorded[] Current(ExperimentRecords records, string? name, AnalysisVintages vintages)
    {
        var specs = Analyser.Pick(records.Experiment?.Analyses ?? [], spec => spec.Name, name, records.Name);
        var names = specs.Select(spec => spec.Name).ToList();
        var zone = records.Data.ZoneOf(records.Experiment!.Dataset);
        var first = vintages.Since?.In(zone) ?? Instant.MinValue;
        var last = vintages.AsOf?.In(zone) ?? Instant.MaxValue;

        var asked = records
            .Book.Analyses(records.Position)
            .Select(record => record.Event)
            .Where(record => names.Contains(record.Name) && record.Origin >= first && record.Origin <= last);
        var madeLast = asked.Reverse().DistinctBy(record => (record.Name, record.Origin));
        var current = madeLast.OrderBy(record => names.IndexOf(record.Name)).ThenBy(record => record.Origin).ToArray();
        if (current.Length == 0)
            throw new RefusalException(
                "analysis.not_recorded",
                $"'{records.Name}' has recorded no analysis for those dates.",
                "Ask for a later date, or finish it with 'archive run'."
            );

        return current;
    }
}
