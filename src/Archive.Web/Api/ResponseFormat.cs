using Archive.Core;
using Archive.UseCases.Tables;
using Archive.Web.Http;

namespace Archive.Web.Api;

/// <summary>A format that tables are sent in.</summary>
internal sealed record ResponseFormat(string Name, OutputFormat Output, string MediaType)
{
    public static Parameter Parameter { get; } =
        new("format", "json, csv, parquet or xlsx. Default: by the Accept header, else json.");

    public static ResponseFormat Json { get; } = new("json", OutputFormat.Json, Reply.Json);

    public static IReadOnlyList<ResponseFormat> All { get; } =
    [
        Json,
        new("csv", OutputFormat.Csv, "text/csv"),
        new("parquet", OutputFormat.Parquet, "application/vnd.apache.parquet"),
        new("xlsx", OutputFormat.Xlsx, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ];

    public string ContentType => Output == OutputFormat.Csv ? $"{MediaType}; charset=utf-8" : MediaType;

    public static ResponseFormat Of(HttpRequest request)
    {
        var typed = TextValue.Of(request, Parameter.Name).Text;
        if (typed is not null)
        {
            var name = Spelling.OneOf(typed, [.. All.Select(format => format.Name)], Parameter.Name);
            return All.First(format => format.Name == name);
        }

        var accepted = request.GetTypedHeaders().Accept.OrderByDescending(type => type.Quality ?? 1);
        var known = accepted.SelectMany(type =>
            All.Where(format => type.MediaType.Equals(format.MediaType, StringComparison.OrdinalIgnoreCase))
        );
        return known.FirstOrDefault(Json);
    }
}
