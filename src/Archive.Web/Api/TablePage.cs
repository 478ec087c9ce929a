using System.Text.Json;
using Archive.Core;
using Archive.UseCases.Tables;

namespace Archive.Web.Api;

/// <summary>The rows of a table that one reply holds.</summary>
/// <param name="Total">The number of rows before paging.</param>
/// <param name="Next">The address of the next page, where there is one.</param>
internal sealed record TablePage(Table Table, long Position, int Total, string? Next)
{
    /// <summary>Writes row by row, since an answer may have millions of cells.</summary>
    public void WriteJson(Stream body, IEnumerable<string> tableNames)
    {
        using var json = new Utf8JsonWriter(body);
        json.WriteStartObject();
        json.WriteNumber("position", Position);
        json.WriteString("table", Table.Name);
        json.WriteString("title", Table.Title?.English);
        WriteList(json, "tables", tableNames);
        WriteList(json, "notes", [.. Table.Notes.Select(note => note.English)]);
        WriteList(json, "columns", Table.Columns);
        json.WriteNumber("total", Total);
        json.WriteString("next", Next);

        json.WriteStartArray("rows");
        foreach (var row in Table.Rows)
            WriteTables.WriteJsonRow(json, Table.Columns, row);

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteList(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (var text in texts)
            json.WriteStringValue(text);

        json.WriteEndArray();
    }
}
