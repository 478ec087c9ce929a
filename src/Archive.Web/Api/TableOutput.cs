using System.Globalization;
using System.Text;
using Archive.Core;
using Archive.UseCases.Tables;
using Archive.Web.Http;

namespace Archive.Web.Api;

/// <summary>
/// How a request wants its tables: the format, the choice of table, and the page. It is bound before the handler runs,
/// so that no work is lost, and nothing is stored, behind a refusal of these.
/// </summary>
internal sealed class TableOutput
{
    public const string AskForPages = "Take it in pages, with 'limit' and 'offset'.";

    private const int MaxNoteLength = 1000;
    private const int MaxNotes = 6;

    private static readonly Parameter TableName = new(
        "table",
        "Of several tables, this one. Default: the first; a workbook holds them all."
    );
    private static readonly Parameter Limit = new("limit", "The most rows to give. Default: all.", ParameterType.Whole);
    private static readonly Parameter Offset = new("offset", "The number of rows to pass over.", ParameterType.Whole);

    private readonly RequestContext _request;
    private readonly ResponseFormat _format;
    private readonly int _offset;
    private readonly int _limit;
    private readonly string? _tableName;

    private TableOutput(RequestContext request)
    {
        _request = request;
        _format = ResponseFormat.Of(request.Http);
        _offset = WholeValue.Of(request.Http, Offset.Name).Count ?? 0;
        _limit = WholeValue.Of(request.Http, Limit.Name).Count ?? int.MaxValue;
        _tableName = TextValue.Of(request.Http, TableName.Name).Text;
    }

    public static Parameter[] Parameters { get; } = [TableName, Limit, Offset, ResponseFormat.Parameter];

    public static ValueTask<TableOutput?> BindAsync(HttpContext context) =>
        new(new TableOutput(RequestContext.Of(context)));

    public Task<Reply> ReplyAsync(Table table) => ReplyAsync(new Report([table]));

    public Task<Reply> ReplyAsync(Report report) => ReplyAsync(report, _request.Position);

    /// <summary>For the report of a write, which has moved the ledger past the request's position.</summary>
    public async Task<Reply> ReplyAtHeadAsync(Report report) =>
        await ReplyAsync(report, await _request.Session.PositionAsync());

    private async Task<Reply> ReplyAsync(Report report, long position)
    {
        var whole = Choose(report);
        var page = new TablePage(Slice(whole), position, whole.Rows.Count, NextAddress(whole, position));
        var holdsAllTables = _format.Output == OutputFormat.Xlsx && _tableName is null;
        var sent = new Report(holdsAllTables ? [page.Table, .. report.Tables.Skip(1)] : [page.Table]);
        _request.Limits.CheckCells(sent.Tables.Sum(table => (long)table.Rows.Count * table.Columns.Count), AskForPages);

        var body = new MemoryStream();
        if (_format.Output == OutputFormat.Json)
            page.WriteJson(body, report.Tables.Select(table => table.Name));
        else
            await WriteTables.RunAsync(sent, _format.Output, body);

        return Reply.Of(_format.ContentType, body) with
        {
            Variant = _format.Name,
            Headers = [.. HeadersOf(page)],
        };
    }

    private Table Choose(Report report)
    {
        if (_tableName is null)
            return report.Tables[0];

        return report.Tables.FirstOrDefault(table => table.Name == _tableName)
            ?? throw new RefusalException(
                "output.table",
                $"This answer has no table '{_tableName}'.",
                Spelling.Suggest(_tableName, report.Tables.Select(table => table.Name)),
                TableName.Name
            );
    }

    private Table Slice(Table whole)
    {
        if (_offset == 0 && _limit >= whole.Rows.Count)
            return whole;

        return whole with
        {
            Rows = [.. whole.Rows.Skip(_offset).Take(_limit)],
        };
    }

    private string? NextAddress(Table whole, long position)
    {
        var end = (long)_offset + _limit;
        if (_limit == 0 || end >= whole.Rows.Count)
            return null;

        long? at = _request.Endpoint.Has<StableAnswer>() ? position : null;
        return _request.Http.AddressWith((Offset.Name, end), (Parameter.At.Name, at));
    }

    private IEnumerable<(string, string)> HeadersOf(TablePage page)
    {
        yield return ("Archive-Position", page.Position.ToString(CultureInfo.InvariantCulture));
        yield return ("Archive-Total", page.Total.ToString(CultureInfo.InvariantCulture));
        if (page.Next is not null)
            yield return ("Link", $"<{page.Next}>; rel=\"next\"");
        if (_format.Output != OutputFormat.Json)
            yield return Reply.Attachment($"{_request.Endpoint.OperationName()}-at-{page.Position}.{_format.Name}");

        foreach (var note in page.Table.Notes.Take(MaxNotes))
            yield return (
                "Archive-Note",
                string.Concat(note.English.EnumerateRunes().Take(MaxNoteLength).Select(Escape))
            );
    }

    /// <summary>Notes may quote users' names, so all but plain ASCII is percent-encoded.</summary>
    private static string Escape(Rune rune) =>
        rune.Value is >= ' ' and <= '~' and not '%' ? rune.ToString() : Uri.EscapeDataString(rune.ToString());
}
