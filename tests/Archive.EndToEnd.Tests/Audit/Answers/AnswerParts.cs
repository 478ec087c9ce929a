using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using ExcelDataReader;
using Parquet.Serialization;

namespace Archive.EndToEnd.Tests.Audit.Answers;

/// <summary>Turns what a command or a server gave into text that can be kept and compared.</summary>
internal static class AnswerParts
{
    private static readonly string[] TransportHeaders = ["date", "content-length", "transfer-encoding", "connection"];

    public static List<AnswerPart> OfCommand(Question question, Outcome outcome) =>
        [
            new("exit code", PartFormat.Text, $"{outcome.Exit}"),
            new("stderr", PartFormat.Messages, outcome.Errors),
            new("stdout", FormatOfOutput(question, outcome.Output), outcome.Output),
        ];

    public static async Task<AnswerPart> OfFileAsync(string name, string path)
    {
        if (!File.Exists(path))
            return new(name, PartFormat.Text, "There is no such file.");

        return await DecodeAsync(name, Path.GetExtension(name), await File.ReadAllBytesAsync(path));
    }

    public static async Task<List<AnswerPart>> OfResponseAsync(Question question, HttpResponseMessage response)
    {
        var headers = response
            .Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .Select(header => (Name: header.Key.ToLowerInvariant(), Values: header.Value))
            .Where(header => !TransportHeaders.Contains(header.Name))
            .OrderBy(header => header.Name, StringComparer.Ordinal)
            .SelectMany(header => header.Values.Select(value => $"{header.Name}: {value}"));

        var mediaType = response.Content.Headers.ContentType?.MediaType ?? "";
        var body = await DecodeAsync("body", mediaType, await response.Content.ReadAsByteArrayAsync());
        if (body.Format == PartFormat.Json && response.IsSuccessStatusCode && question.Line.Contains("openapi.json"))
            body = body with { Format = PartFormat.OpenApi };

        return
        [
            new("status", PartFormat.Text, $"{(int)response.StatusCode}"),
            new("headers", PartFormat.Text, string.Join('\n', headers)),
            body,
        ];
    }

    private static PartFormat FormatOfOutput(Question question, string output) =>
        output switch
        {
            _ when output.StartsWith("Description:", StringComparison.Ordinal) => PartFormat.Help,
            _ when question.Words is [_, "completion", ..] => PartFormat.Words,
            _ when output.Contains('─') => PartFormat.AlignedTables,
            ['[' or '{', ..] => PartFormat.Json,
            _ when Regex.IsMatch(output, @"\A\w+,") => PartFormat.Csv,
            _ => PartFormat.Text,
        };

    /// <param name="type">A media type, or a file's extension.</param>
    private static async Task<AnswerPart> DecodeAsync(string name, string type, byte[] bytes)
    {
        if (bytes.Length == 0)
            return new(name, PartFormat.Text, "");

        var text = Encoding.UTF8.GetString(bytes);
        return type.Split('/', '.', '+')[^1] switch
        {
            "csv" => new(name, PartFormat.Csv, text),
            "json" => new(name, PartFormat.Json, text),
            "xml" => new(name, PartFormat.Xml, text),
            "html" => new(name, PartFormat.Html, text),
            "parquet" => new(name, PartFormat.Json, await ParquetAsJsonAsync(bytes)),
            "xlsx" or "sheet" => new(name, PartFormat.Json, WorkbookAsJson(bytes)),
            "javascript" or "css" => new(name, PartFormat.Text, "SOURCE"),
            // An export is signed anew each time. The questions have 'verify' read the rest of it.
            "octet-stream" or "archive" => new(name, PartFormat.Text, text.Split('\n')[0]),
            _ => new(name, PartFormat.Text, text),
        };
    }

    private static async Task<string> ParquetAsJsonAsync(byte[] bytes)
    {
        var table = await ParquetSerializer.DeserializeUntypedAsync(new MemoryStream(bytes));
        var columns = table.Schema.DataFields.Select(field => $"{field.Name}: {field.SchemaElement.Type}");
        return JsonSerializer.Serialize(new { columns, rows = table.Data });
    }

    private static string WorkbookAsJson(byte[] bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        var sheets = new Dictionary<string, List<Dictionary<string, object>>>();
        do
        {
            var rows = new List<Dictionary<string, object>>();
            while (reader.Read())
                rows.Add(Enumerable.Range(0, reader.FieldCount).ToDictionary(cell => $"{cell + 1}", reader.GetValue));

            sheets[reader.Name] = rows;
        } while (reader.NextResult());

        return JsonSerializer.Serialize(sheets);
    }
}
