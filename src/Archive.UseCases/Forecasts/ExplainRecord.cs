using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>Shows what went into one record.</summary>
internal static class ExplainRecord
{
    public static async Task<Report> RunAsync(Session session, string id, long? at = null)
    {
        var entry = await ExperimentRecords.RecordAsync(session, id, at);
        var records = await ExperimentRecords.LoadAsync(session, entry.Event.Subject, at);
        if (entry.Event is AnalysisRecorded analysis)
        {
            var report = analysis.Failure is null
                ? analysis.Report
                : new([
                    new(
                        "failure",
                        ["failure"],
                        [
                            [analysis.Failure],
                        ]
                    ),
                ]);
            return WithArithmetic(report, analysis.Provenance, records.Book);
        }

        var forecast = (ForecastRecorded)entry.Event;
        var explanation = Explainer.Explain(records.Data, records.Book, forecast, session.Settings.Threads);
        return WithArithmetic(explanation, forecast.Provenance, records.Book);
    }

    /// <summary>Adds the versions that made the record: as a last table, and as a note for those who see only the first.</summary>
    private static Report WithArithmetic(Report report, Provenance provenance, RecordBook book)
    {
        var engine = new RegisteredExperiments(book).Behind(provenance).Engine;
        var table = new Table(
            "engine",
            ["engine", "kind", "revision"],
            [
                [engine, provenance.Kind, provenance.Revision],
            ]
        )
        {
            Title = "The arithmetic that made it",
        };
        var noted = Analyser.Noted(
            report,
            [$"Made by engine {engine}, with revision {provenance.Revision} of '{provenance.Kind}'."]
        );
        return new([.. noted.Tables, table]);
    }
}
