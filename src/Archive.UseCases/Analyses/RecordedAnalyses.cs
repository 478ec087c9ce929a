using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Analyses.RealTime;
using Archive.Queries;
using Archive.UseCases.Forecasts;
using NodaTime;

namespace Archive.UseCases.Analyses;

/// <summary>Reads back the analyses that an experiment has recorded.</summary>
internal static class RecordedAnalyses
{
    /// <summary>A row for each analysis and origin.</summary>
    public static Table List(ExperimentRecords records, string? name, AnalysisVintages vantage) =>
        new(
            "analyses",
            ["id", "analysis", "origin", "tables", "failure"],
            [
                .. Current(records, name, vantage)
                    .Select(record =>
                        new object?[]
                        {
                            record.Id,
                            record.Name,
                            records.Describe(record.Origin),
                            string.Join(' ', record.Report.Tables.Select(table => table.Name)),
                            record.Failure,
                        }
                    ),
            ]
        )
        {
            Title = $"Analyses of {records.Name}",
        };

    /// <summary>The tables of the newest origin by then, or how they changed across the origins.</summary>
    public static Report Show(ExperimentRecords records, string? name, AnalysisVintages vantage) =>
        Analyser.Join([
            .. Current(records, name, vantage)
                .GroupBy(record => record.Name)
                .Select(own =>
                {
                    var report = vantage.RealTime ? Across(records, own) : Newest(records, own.Last());
                    return (
                        own.Key,
                        own.Any(record => record.Provenance.Basis == Basis.Simulated)
                            ? Analyser.Noted(report, [BasisNotes.PseudoRealTime])
                            : report
                    );
                }),
        ]);

    private static Report Newest(ExperimentRecords records, AnalysisRecorded record) =>
        Analyser.Noted(
            record.Failure is null
                ? record.Report
                : new([
                    new(
                        "failure",
                        ["failure"],
                        [
                            [record.Failure],
                        ]
                    ),
                ]),
            [$"As recorded for {records.Describe(record.Origin)}, with the id {record.Id}."]
        );

    private static Report Across(ExperimentRecords records, IEnumerable<AnalysisRecorded> own)
    {
        var history = new AnalysisHistory();
        foreach (var record in own)
            history.Add(records.Describe(record.Origin), record.Report, record.Failure);
        return history.Report();
    }

    /// <summary>For each analysis and origin the record made last, in the order of the file and then of the origins.</summary>
    private static AnalysisRecorded[] Current(ExperimentRecords records, string? name, AnalysisVintages vantage)
    {
        var order = Analyser
            .Pick(records.Experiment?.Analyses ?? [], spec => spec.Name, name, records.Name)
            .Select(spec => spec.Name)
            .ToList();
        var zone = records.Data.ZoneOf(records.Experiment!.Dataset);
        var first = vantage.Since?.In(zone) ?? Instant.MinValue;
        var last = vantage.AsOf?.In(zone) ?? Instant.MaxValue;
        AnalysisRecorded[] current =
        [
            .. records
                .Book.Analyses(records.Position)
                .Select(record => record.Event)
                .Where(record => order.Contains(record.Name) && record.Origin >= first && record.Origin <= last)
                .Reverse()
                .DistinctBy(record => (record.Name, record.Origin))
                .OrderBy(record => order.IndexOf(record.Name))
                .ThenBy(record => record.Origin),
        ];
        return current.Length > 0
            ? current
            : throw new RefusalException(
                "analysis.not_recorded",
                $"'{records.Name}' has recorded no analysis for those dates.",
                "Ask for a later date, or finish it with 'archive run'."
            );
    }
}
