using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>Shows what went into one record.</summary>
internal static class ExplainRecord
{
    /// <param name="id">A forecast's or an analysis' id, or the start of it.</param>
    public static async Task<Report> RunAsync(LedgerView ledger, string id)
    {
        ledger = await ledger.PinAsync();
        var entry = await ExperimentRecords.RequireRecordAsync(ledger.Session, id, await ledger.PositionAsync());
        var records = await ExperimentRecords.LoadAsync(ledger, entry.Event.Subject);
        if (entry.Event is AnalysisRecorded analysis)
            return WithArithmetic(ReportOf(analysis), analysis.Provenance, records.Book);

        var forecast = (ForecastRecorded)entry.Event;
        var explanation = Explainer.Explain(records.Data, records.Book, forecast, ledger.Session.Settings.Threads);
        return WithArithmetic(explanation, forecast.Provenance, records.Book);
    }

    /// <summary>A recorded analysis' tables, or the reason that it has none.</summary>
    internal static Report ReportOf(AnalysisRecorded analysis)
    {
        if (analysis.Failure is null)
            return analysis.Report;

        object?[] row = [analysis.Failure];
        return new Report([new Table("failure", ["failure"], [row])]);
    }

    /// <summary>Adds the versions that made the record: as a last table, and as a note on the first.</summary>
    private static Report WithArithmetic(Report report, Provenance provenance, RecordBook book)
    {
        var engine = new RegisteredExperiments(book).ExperimentOf(provenance).Engine;
        object?[] row = [engine, provenance.Kind, provenance.Revision];
        var table = new Table("engine", ["engine", "kind", "revision"], [row])
        {
            Title = "The arithmetic that made it",
        };

        Sentence note = $"Made by engine {engine}, with revision {provenance.Revision} of '{provenance.Kind}'.";
        return new Report([.. Analyser.WithNotes(report, [note]).Tables, table]);
    }
}
