using Archive.Web.Http;
using Microsoft.OpenApi;

namespace Archive.Web.Api;

/// <summary>The components of the OpenAPI document, which all routes share.</summary>
internal static class OpenApiParts
{
    public const string Token = "token";
    public const string File = "File";
    public const string Table = "Table";
    public const string Proof = "Proof";
    public const string NotModified = "NotModified";
    public const string Problem = "Problem";

    private const JsonSchemaType Text = JsonSchemaType.String;
    private const JsonSchemaType OptionalText = JsonSchemaType.String | JsonSchemaType.Null;
    private const JsonSchemaType Integer = JsonSchemaType.Integer;

    public static void AddTo(OpenApiDocument document)
    {
        document.AddComponent(Token, TokenScheme());
        document.AddComponent(File, FileBody());
        document.AddComponent(Table, TableSchema());
        document.AddComponent(Table, TableResponse(document));
        document.AddComponent(Problem, ProblemSchema());
        document.AddComponent(Problem, ProblemResponse(document));
        document.AddComponent(
            Proof,
            Response("A file whose every byte matters.", "text/plain", "application/octet-stream")
        );
        document.AddComponent(NotModified, Response("The answer with the ETag in If-None-Match still stands."));
    }

    public static OpenApiSchema Of(JsonSchemaType type, string? description = null) =>
        new() { Type = type, Description = description };

    public static OpenApiSchema ListOf(OpenApiSchema items, string? description = null) =>
        new()
        {
            Type = JsonSchemaType.Array,
            Items = items,
            Description = description,
        };

    private static OpenApiSecurityScheme TokenScheme() =>
        new()
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "From 'archive token create'. Reading needs none on a local or public server.",
        };

    private static OpenApiRequestBody FileBody() =>
        new()
        {
            Description = "The file itself, not a form.",
            Required = true,
            Content = ContentOf("application/octet-stream", "text/csv"),
        };

    private static OpenApiResponse TableResponse(OpenApiDocument document)
    {
        var response = Response("One table.", [.. ResponseFormat.All.Select(format => format.MediaType)]);
        response.Content![Reply.Json].Schema = new OpenApiSchemaReference(Table, document);
        response.Headers = new Dictionary<string, IOpenApiHeader>
        {
            ["Archive-Position"] = Header(Integer, "Pass it as 'at' to get this answer again."),
            ["Archive-Total"] = Header(Integer, "The number of rows before paging."),
            ["Archive-Note"] = Header(Text, "What a reader must know of the table, percent-encoded."),
            ["Link"] = Header(Text, "The next page, where there is one."),
        };
        return response;
    }

    private static OpenApiResponse ProblemResponse(OpenApiDocument document)
    {
        var response = Response("Why there is no answer. Nothing was stored.", ApiError.ProblemJson);
        response.Content![ApiError.ProblemJson].Schema = new OpenApiSchemaReference(Problem, document);
        return response;
    }

    /// <summary>What <see cref="TablePage.WriteJson"/> writes.</summary>
    private static OpenApiSchema TableSchema()
    {
        var cell = Of(OptionalText | JsonSchemaType.Number | JsonSchemaType.Boolean);
        var row = new OpenApiSchema { Type = JsonSchemaType.Object, AdditionalProperties = cell };
        return ObjectOf(
            new()
            {
                ["position"] = Of(Integer),
                ["table"] = Of(Text),
                ["title"] = Of(OptionalText),
                ["tables"] = ListOf(Of(Text), "The names that 'table' takes for this answer."),
                ["notes"] = ListOf(Of(Text)),
                ["columns"] = ListOf(Of(Text)),
                ["total"] = Of(Integer),
                ["next"] = Of(OptionalText, "The next page, pinned to the same position."),
                ["rows"] = ListOf(row),
            }
        );
    }

    /// <summary>What <see cref="ApiError.ToProblemDetails"/> writes.</summary>
    private static OpenApiSchema ProblemSchema() =>
        ObjectOf(
            new()
            {
                ["type"] = Of(Text),
                ["title"] = Of(Text),
                ["status"] = Of(Integer),
                ["detail"] = Of(Text),
                ["code"] = Of(Text, "A stable name for the cause, such as series.unknown."),
                ["cause"] = Of(Text),
                ["mend"] = Of(Text),
                ["place"] = Of(OptionalText, "A parameter, or a line of the upload."),
            }
        );

    private static OpenApiSchema ObjectOf(Dictionary<string, IOpenApiSchema> members) =>
        new()
        {
            Type = JsonSchemaType.Object,
            Properties = members,
            Required = members.Keys.ToHashSet(),
        };

    private static OpenApiResponse Response(string description, params string[] mediaTypes) =>
        new() { Description = description, Content = ContentOf(mediaTypes) };

    private static OpenApiHeader Header(JsonSchemaType type, string description) =>
        new() { Description = description, Schema = Of(type) };

    private static Dictionary<string, OpenApiMediaType> ContentOf(params string[] mediaTypes) =>
        mediaTypes.ToDictionary(type => type, _ => new OpenApiMediaType());
}
