using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Analyses;

/// <summary>Runs analyses on the archive's data, and records nothing.</summary>
internal static class RunAnalysis
{
    public static async Task<Report> RunAsync(LedgerView ledger, AnalysisPlan plan, AnalysisVintages vintages)
    {
        var data = await ledger.DataAsync(plan.Analyser.NamesToLoad, plan.Analyser.Dataset);
        return await AnalyseAsync(ledger.Session, plan.Analyser, data, vintages);
    }

    /// <summary>The report with the series that its charts are drawn over, and the position that it is from.</summary>
    public static async Task<(Report Report, long Position)> ForChartsAsync(
        LedgerView ledger,
        AnalysisPlan plan,
        AnalysisVintages vintages
    )
    {
        var data = await ledger.DataAsync(plan.Analyser.NamesToLoad, plan.Analyser.Dataset);
        var report = await AnalyseAsync(ledger.Session, plan.Analyser, data, vintages);
        return (ChartSeries.Added(report, data, vintages.AsOf), data.Position);
    }

    private static async Task<Report> AnalyseAsync(
        Session session,
        Analyser analyser,
        InformationSet data,
        AnalysisVintages vintages
    )
    {
        var threads = session.Settings.Threads;
        if (!vintages.RealTime)
            return analyser.RunAsOf(data, vintages.AsOf, threads);

        return await session.Feedback.ComputeAsync("Analysing vintages", progress =>
            analyser.RunAcrossOrigins(data, vintages.Since, vintages.AsOf, threads, progress)
        );
    }
}
