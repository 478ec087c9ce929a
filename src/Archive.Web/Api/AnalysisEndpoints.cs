using Archive.UseCases.Analyses;
using Archive.Web.Http;

namespace Archive.Web.Api;

internal sealed record RecordedAnalysesParameters(
    [property: Query("experiment", Help.Experiment, IsRequired = true)] TextValue Experiment,
    [property: Query("name", "Of the experiment's analyses, only this one.")] TextValue Name,
    [property: Query("list", "List the records and their ids, in place of the tables.")] FlagValue List,
    [property: Query("as_of", Help.AsOf)] MomentValue AsOf,
    [property: Query("real_time", Help.RealTime)] FlagValue RealTime,
    [property: Query("since", Help.Since)] MomentValue Since
);

/// <summary>A route for the analyses that experiments have recorded, and one that runs each kind of analysis.</summary>
internal static class AnalysisEndpoints
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("analyses", RecordedAsync).StableTables("The analyses that an experiment has recorded.");
        foreach (var analysis in DescribeAnalyses.All)
        {
            var series = AnalysisQuery.Series with { Help = analysis.Takes, IsRequired = true };
            api.MapGet($"analyze/{analysis.Kind}", AnalyzeAsync)
                .WithMetadata(analysis)
                .WithParameters([series, .. AnalysisQuery.OptionsOf(analysis)])
                .StableTables(analysis.Summary);
        }
    }

    private static async Task<Reply> RecordedAsync(
        [AsParameters] RecordedAnalysesParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var wantsList = query.List.Value;
        var experiment = query.Experiment.Required;
        var name = query.Name.Text;
        var vintages = new AnalysisVintages(query.AsOf.Value, query.RealTime.Value, query.Since.Value).Checked();
        if (wantsList)
            return await output.ReplyAsync(await ShowAnalyses.ListAsync(request.Ledger, experiment, name, vintages));

        return await output.ReplyAsync(await ShowAnalyses.RunAsync(request.Ledger, experiment, name, vintages));
    }

    private static async Task<Reply> AnalyzeAsync(AnalysisQuery query, RequestContext request, TableOutput output)
    {
        var plan = await query.PlanAsync();
        var report = await request.RunLongAsync(ledger => RunAnalysis.RunAsync(ledger, plan, query.Vintages));
        return await output.ReplyAsync(report);
    }
}
