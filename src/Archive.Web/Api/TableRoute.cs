using System.Globalization;
using System.Text.Json;
using Archive.Core;
using Archive.Formats.Writers;
using Archive.Queries;
using Archive.Web.Routing;

namespace Archive.Web.Api;

/// <summary>Makes a route of a use case that answers with tables, and gives it what all such routes share: a format, a choice of table, and paging.</summary>
internal static class TableRoute
{
    private const int LongestNote = 1000;
    private const int MaxNotes = 6;

    private static readonly Parameter TableName = new(
        "table",
        "Of several tables, this one. Default: the first; a workbook holds them all."
    );
    private static readonly Parameter Limit = new("limit", "The most rows to give. Default: all.", Parameter.Whole);
    private static readonly Parameter Offset = new("offset", "The number of rows to pass over.", Parameter.Whole);

    // The first is the default.
    private static readonly (string Name, TableFormat Format, string MediaType)[] Formats =
    [
        ("json", TableFormat.Json, Reply.Json),
        ("csv", TableFormat.Csv, "text/csv"),
        ("parquet", TableFormat.Parquet, "application/vnd.apache.parquet"),
        ("xlsx", TableFormat.Xlsx, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ];

    public static Parameter Format { get; } =
        new("format", "json, csv, parquet or xlsx. Default: by the Accept header, else json.");

    /// <summary>A question whose answer at one position never changes.</summary>
    public static Route Stable(
        string name,
        string summary,
        Parameter[] parameters,
        Func<RequestContext, Task<Report>> answer
    ) => Live(name, summary, [.. parameters, Parameter.At], answer) with { IsStable = true };

    /// <summary>A stable question about the data alone.</summary>
    public static Route Stable(
        string name,
        string summary,
        Parameter[] parameters,
        Func<RequestContext, InformationSet, Table> answer
    ) => Stable(name, summary, parameters, async ask => new([answer(ask, await ask.DataAsync())]));

    /// <summary>A question that is answered afresh each time.</summary>
    public static Route Live(
        string name,
        string summary,
        Parameter[] parameters,
        Func<RequestContext, Task<Report>> answer
    ) => Of(name, summary, [.. parameters, TableName, Limit, Offset], answer);

    public static Route Write(
        string name,
        string scope,
        string summary,
        Parameter[] parameters,
        Func<RequestContext, Task<Report>> answer
    ) => Of(name, summary, parameters, answer) with { Scope = scope };

    private static Route Of(
        string name,
        string summary,
        Parameter[] parameters,
        Func<RequestContext, Task<Report>> answer
    ) => new(Links.Api + name, summary, [.. parameters, Format], async ask =>
        {
            // Read first, so that no work is lost, and nothing is stored, behind a refusal of these.
            var format = FormatOf(ask);
            var offset = ask.Count(Offset) ?? 0;
            var limit = ask.Count(Limit) ?? int.MaxValue;
            var report = await answer(ask);
            var position = HttpMethods.IsPost(ask.Request.Method) ? await ask.Session.PositionAsync() : ask.Position;
            var whole = ask.Text(TableName) is { } chosen ? Pick(report, chosen) : report.Tables[0];
            var page =
                offset == 0 && limit >= whole.Rows.Count
                    ? whole
                    : whole with
                    {
                        Rows = [.. whole.Rows.Skip(offset).Take(limit)],
                    };
            var next =
                limit == 0 || (long)offset + limit >= whole.Rows.Count
                    ? null
                    : ask.Request.Address(
                        (Offset.Name, offset + limit),
                        (Parameter.At.Name, parameters.Contains(Parameter.At) ? position : null)
                    );
            Report sent = new(
                format.Format == TableFormat.Xlsx && ask.Text(TableName) is null
                    ? [page, .. report.Tables.Skip(1)]
                    : [page]
            );
            ask.Limits.CheckCells(
                sent.Tables.Sum(table => (long)table.Rows.Count * table.Columns.Count),
                "Take it in pages, with 'limit' and 'offset'."
            );

            var body = new MemoryStream();
            if (format.Format == TableFormat.Json)
                WriteJson(body, report, page, position, whole.Rows.Count, next);
            else
                await TableWriter.WriteAsync(sent, format.Format, body);
            return Reply.Of(
                format.Format == TableFormat.Csv ? $"{format.MediaType}; charset=utf-8" : format.MediaType,
                body
            ) with
            {
                Variant = format.Name,
                Headers =
                [
                    .. Headers(
                        whole,
                        position,
                        next,
                        format.Format == TableFormat.Json
                            ? null
                            : $"{name.Replace('/', '-')}-at-{position}.{format.Name}"
                    ),
                ],
            };
        });

    private static (string Name, TableFormat Format, string MediaType) FormatOf(RequestContext ask)
    {
        if (
            ask.Text(Format) is { } typed
            && OptionChecks.OneOf(typed, [.. Formats.Select(format => format.Name)], "format") is var name
        )
            return Formats.First(format => format.Name == name);
        return ask
            .Request.GetTypedHeaders()
            .Accept.OrderByDescending(accepted => accepted.Quality ?? 1)
            .SelectMany(accepted =>
                Formats.Where(format => accepted.MediaType.Equals(format.MediaType, StringComparison.OrdinalIgnoreCase))
            )
            .FirstOrDefault(Formats[0]);
    }

    private static Table Pick(Report report, string name) =>
        report.Tables.FirstOrDefault(table => table.Name == name)
        ?? throw new RefusalException(
            "output.table",
            $"This answer has no table '{name}'.",
            Spelling.Suggest(name, report.Tables.Select(table => table.Name)),
            TableName.Name
        );

    private static IEnumerable<(string, string)> Headers(Table whole, long position, string? next, string? fileName)
    {
        yield return ("Archive-Position", position.ToString(CultureInfo.InvariantCulture));
        yield return ("Archive-Total", whole.Rows.Count.ToString(CultureInfo.InvariantCulture));
        if (next is not null)
            yield return ("Link", $"<{next}>; rel=\"next\"");
        if (fileName is not null)
            yield return Reply.Attachment(fileName);
        // Notes may quote users' names, so all but plain ASCII is percent-encoded.
        foreach (var note in whole.Notes.Take(MaxNotes))
            yield return (
                "Archive-Note",
                string.Concat(
                    note.EnumerateRunes()
                        .Take(LongestNote)
                        .Select(rune =>
                            rune.Value is >= ' ' and <= '~' and not '%' ? $"{rune}" : Uri.EscapeDataString($"{rune}")
                        )
                )
            );
    }

    private static void WriteJson(Stream body, Report report, Table page, long position, int total, string? next)
    {
        using var json = new Utf8JsonWriter(body);
        json.WriteStartObject();
        json.WriteNumber("position", position);
        json.WriteString("table", page.Name);
        json.WriteString("title", page.Title);
        WriteList("tables", report.Tables.Select(table => table.Name));
        WriteList("notes", page.Notes);
        WriteList("columns", page.Columns);
        json.WriteNumber("total", total);
        json.WriteString("next", next);
        json.WriteStartArray("rows");
        foreach (var row in page.Rows)
            JsonTableWriter.WriteRow(json, page.Columns, row);
        json.WriteEndArray();
        json.WriteEndObject();

        void WriteList(string name, IEnumerable<string> texts)
        {
            json.WriteStartArray(name);
            foreach (var text in texts)
                json.WriteStringValue(text);
            json.WriteEndArray();
        }
    }
}
