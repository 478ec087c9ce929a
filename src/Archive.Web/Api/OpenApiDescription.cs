using Archive.UseCases.Access;
using Archive.Web.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Archive.Web.Api;

/// <summary>Completes the OpenAPI document that the platform generates from the routes, by their metadata.</summary>
internal static class OpenApiDescription
{
    public const string DocumentName = "v1";

    public static void Configure(OpenApiOptions options)
    {
        options.ShouldInclude = route =>
            route.ActionDescriptor.EndpointMetadata.OfType<EndpointSummaryAttribute>().Any();
        options.AddOperationTransformer(DescribeOperation);
        options.AddDocumentTransformer(DescribeApi);
    }

    public static async Task<Reply> ReplyAsync(RequestContext request)
    {
        var services = request.Http.HttpContext.RequestServices;
        var generator = services.GetRequiredKeyedService<IOpenApiDocumentProvider>(DocumentName);
        var document = await generator.GetOpenApiDocumentAsync(request.Aborted);

        var body = new MemoryStream();
        await document.SerializeAsJsonAsync(body, OpenApiSpecVersion.OpenApi3_1, request.Aborted);
        return Reply.Of(Reply.Json, body);
    }

    private static Task DescribeApi(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancel
    )
    {
        document.Info = new()
        {
            Title = "Archive",
            Description =
                "Economic data vintages and forecasts. "
                + "Each route is named after a command, and each parameter after its option.",
            Version = typeof(OpenApiDescription).Assembly.GetName().Version!.ToString(3),
        };
        document.Tags = null;
        document.Security = [new(), TokenWith(ManageTokens.Read, document)];
        OpenApiParts.AddTo(document);
        return Task.CompletedTask;
    }

    private static Task DescribeOperation(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancel
    )
    {
        var document = context.Document;
        var endpoints = context.ApplicationServices.GetRequiredService<EndpointDirectory>();
        var endpoint = endpoints.All.Single(known => known.Path() == $"/{context.Description.RelativePath}");
        var hasTables = endpoint.Parameters().Contains(ResponseFormat.Parameter);

        operation.OperationId = endpoint.OperationName();
        operation.Tags = null;
        operation.Parameters = [.. endpoint.Parameters().Select(Describe)];
        operation.Responses = new()
        {
            ["200"] = new OpenApiResponseReference(hasTables ? OpenApiParts.Table : OpenApiParts.Proof, document),
            ["default"] = new OpenApiResponseReference(OpenApiParts.Problem, document),
        };
        if (endpoint.Has<StableAnswer>())
            operation.Responses["304"] = new OpenApiResponseReference(OpenApiParts.NotModified, document);

        if (HttpMethods.IsPost(endpoint.Method()))
        {
            operation.RequestBody = new OpenApiRequestBodyReference(OpenApiParts.File, document);
            operation.Security = [TokenWith(endpoint.Scope()!, document)];
        }

        return Task.CompletedTask;
    }

    private static OpenApiSecurityRequirement TokenWith(string scope, OpenApiDocument? document) =>
        new() { [new OpenApiSecuritySchemeReference(OpenApiParts.Token, document)] = [scope] };

    private static OpenApiParameter Describe(Parameter parameter) =>
        new()
        {
            Name = parameter.Name,
            In = ParameterLocation.Query,
            Description = parameter.Help,
            Required = parameter.IsRequired,
            Schema = parameter.Type switch
            {
                ParameterType.List => OpenApiParts.ListOf(OpenApiParts.Of(JsonSchemaType.String)),
                ParameterType.Whole => OpenApiParts.Of(JsonSchemaType.Integer),
                ParameterType.Flag => OpenApiParts.Of(JsonSchemaType.Boolean),
                _ => OpenApiParts.Of(JsonSchemaType.String),
            },
        };
}
