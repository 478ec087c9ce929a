using Archive.Experiments.Contracts;
using Archive.UseCases.Forecasts;
using Archive.Web.Http;

namespace Archive.Web.Api;

/// <summary>Questions about experiments and their records.</summary>
internal static class ForecastEndpoints
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("models", ModelsAsync)
            .LiveTables("List the kinds of model, or one kind's settings with their defaults.");
        api.MapGet("experiments", ExperimentsAsync).LiveTables("List the experiments, with what each has and is owed.");
        api.MapGet("forecasts", ForecastsAsync).StableTables("An experiment's forecasts.");
        api.MapGet("evaluate", EvaluateAsync)
            .StableTables("Score an experiment's forecasts against what was later published.");
        api.MapGet("explain", ExplainAsync)
            .StableTables("What went into one forecast, or the tables of a recorded analysis.");
        api.MapGet("replay", ReplayAsync).LiveTables("Make records again from the ledger, and compare their bits.");
    }

    private static Task<Reply> ModelsAsync([AsParameters] ModelsParameters query, TableOutput output) =>
        output.ReplyAsync(ListKinds.Run(query.Kind.Text, query.Analyses.Value, query.Steps.Value));

    private static async Task<Reply> ExperimentsAsync(RequestContext request, TableOutput output)
    {
        var experiments = await ListExperiments.WithStatusAsync(request.Session);
        return await output.ReplyAsync(ExperimentStatus.ToTable(experiments));
    }

    private static async Task<Reply> ForecastsAsync(
        [AsParameters] ForecastsParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var choice = new ForecastListRequest
        {
            Model = query.Model.Text,
            IncludeReplaced = query.All.Value,
            Hubverse = query.Layout.OneOf("plain", "hubverse") == "hubverse",
        };
        return await output.ReplyAsync(await ListForecasts.RunAsync(request.Ledger, query.Experiment.Required, choice));
    }

    private static async Task<Reply> EvaluateAsync(
        [AsParameters] EvaluateParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var models = query.Models.Text ?? "";
        var evaluation = new EvaluationRequest
        {
            Truth = query.Truth.Text,
            Benchmark = query.Benchmark.Text,
            Models = models.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            From = query.From.Value,
            To = query.To.Value,
            AsOf = query.AsOf.Value,
            Pairwise = query.Pairwise.Value,
            OnTime = query.OnTime.Value,
            GraceDays = query.Grace.Count ?? 0,
            ByDays = query.ByDays.Value,
            Monthly = query.Monthly.Text,
            Hindsight = query.Hindsight.Text,
        };
        var result = await EvaluateForecasts.RunAsync(request.Ledger, query.Experiment.Required, evaluation);
        return await output.ReplyAsync(result.Report);
    }

    private static async Task<Reply> ExplainAsync(
        [AsParameters] ExplainParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var report = await request.RunLongAsync(ledger => ExplainRecord.RunAsync(ledger, query.Id.Required));
        return await output.ReplyAsync(report);
    }

    private static async Task<Reply> ReplayAsync(
        [AsParameters] ReplayParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var replay = await request.RunLongAsync(ledger => ReplayRecords.RunAsync(ledger.Session, query.Id.Required));
        return await output.ReplyAsync(replay.Report);
    }
}
