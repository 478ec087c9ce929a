using Archive.Core;
using Archive.UseCases.Access;
using Archive.UseCases.Data;
using Archive.Web.Http;

namespace Archive.Web.Api;

/// <summary>Uploads of releases and forecasts. The body is the file: no parameter can name a path to read.</summary>
internal static class UploadEndpoints
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("import", ImportAsync)
            .RequireScope(ManageTokens.Import)
            .WithParameters(ResponseFormat.Parameter)
            .WithSummary("Record the releases in a file: all of them, or none.");
        api.MapPost("submit", SubmitAsync)
            .RequireScope(ManageTokens.Submit)
            .WithParameters(ResponseFormat.Parameter)
            .WithSummary("Record forecasts made elsewhere, with the time at which they were received.");
    }

    private static async Task<Reply> ImportAsync(
        [AsParameters] ImportParameters query,
        [AsParameters] FileParameters file,
        RequestContext request,
        TableOutput output
    )
    {
        var import = new ImportFilesRequest
        {
            Reading = file.ToReadingOptions(query.Dataset.Text),
            Published = query.Published.Value,
            Series = query.Series.Text,
            Partial = query.Partial.Value,
            Delay = query.Delay.Value is { } days ? Table.Text(days) : null,
            KeepSource = query.KeepSource.Value,
            Recording = new()
            {
                Zone = query.Zone.Text,
                DryRun = file.DryRun.Value,
                Actor = request.Actor,
            },
        };
        var content = await request.Limits.ReadBodyAsync(request.Http);
        var report = await ImportFiles.FromUploadAsync(
            request.Session,
            file.FileName(),
            content,
            import,
            request.Aborted
        );
        return await output.ReplyAtHeadAsync(report);
    }

    private static async Task<Reply> SubmitAsync(
        [AsParameters] SubmitParameters query,
        [AsParameters] FileParameters file,
        RequestContext request,
        TableOutput output
    )
    {
        var submission = new SubmitFilesRequest(query.Experiment.Required)
        {
            Model = query.Model.Text,
            Targets = query.Target.Values,
            Transform = query.Transform.Text,
            FromLevels = query.FromLevels.Value,
            Reading = file.ToReadingOptions(query.Dataset.Text),
            DryRun = file.DryRun.Value,
            Actor = request.Actor,
        };
        var content = await request.Limits.ReadBodyAsync(request.Http);
        var report = await SubmitFiles.FromUploadAsync(request.Session, file.FileName(), content, submission);
        return await output.ReplyAtHeadAsync(report);
    }
}
