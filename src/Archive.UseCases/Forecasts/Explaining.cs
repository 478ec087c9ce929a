using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>Shows what went into one record.</summary>
internal static class Explaining
{
    public static async Task<Report> RunAsync(Session session, string id, long? at = null)
    {
        var entry = await ExperimentRecords.RecordAsync(session, id, at);
        if (entry.Event is AnalysisRecorded analysis)
            return analysis.Failure is null ? analysis.Report : new([new("failure", ["failure"], [[analysis.Failure]])]);
        var records = await ExperimentRecords.LoadAsync(session, entry.Event.Subject, at);
        return Explainer.Explain(records.Data, records.Book, (ForecastRecorded)entry.Event, session.Settings.Threads);
    }
}
