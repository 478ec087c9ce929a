using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Archive.Core;

namespace Archive.Formats.Writers;

/// <summary>An array with one object for each row. A cell with no number is null.</summary>
internal static class JsonTableWriter
{
    private const int FlushAt = 32 * 1024;

    public static async Task WriteAsync(Table table, Stream stream)
    {
        await WriteArrayAsync(table, stream);
        await stream.WriteAsync("\n"u8.ToArray());
        await stream.FlushAsync();
    }

    public static void WriteRow(Utf8JsonWriter json, IReadOnlyList<string> columns, object?[] row)
    {
        json.WriteStartObject();
        for (var i = 0; i < row.Length; i++)
        {
            json.WritePropertyName(columns[i]);
            WriteCell(json, row[i]);
        }

        json.WriteEndObject();
    }

    public static void WriteCell(Utf8JsonWriter json, object? cell)
    {
        switch (cell)
        {
            case double number when double.IsFinite(number):
                json.WriteNumberValue(number);
                break;
            case null or double:
                json.WriteNullValue();
                break;
            case int number:
                json.WriteNumberValue(number);
                break;
            case long number:
                json.WriteNumberValue(number);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            default:
                json.WriteStringValue(Table.Text(cell));
                break;
        }
    }

    private static async Task WriteArrayAsync(Table table, Stream stream)
    {
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };
        await using var json = new Utf8JsonWriter(stream, options);

        json.WriteStartArray();
        foreach (var row in table.Rows)
        {
            WriteRow(json, table.Columns, row);
            if (json.BytesPending > FlushAt)
                await json.FlushAsync();
        }

        json.WriteEndArray();
    }
}
