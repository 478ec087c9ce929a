using System.Text;
using System.Text.Json;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;

namespace Archive.Formats.Grids;

/// <summary>Reads a list of JSON records, bare, inside an envelope or one to a line, as a grid whose first row holds the members' names.</summary>
internal sealed class JsonGrid(string file, ArraySegment<byte> utf8)
{
    /// <summary>The envelope's entry that names the member which held the list.</summary>
    public const string ListName = "[]";

    private static readonly string[] RecordLists =
    [
        "observations",
        "value",
        "data",
        "records",
        "results",
        "rows",
        "epidata",
    ];

    private static readonly JsonReaderOptions Syntax = new()
    {
        MaxDepth = (int)Limit.JsonDepth.Most,
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
    };

    private readonly Dictionary<string, string> _envelope = [];
    private readonly OrderedDictionary<string, int> _columns = [];
    private readonly GridBuilder _builder = new(file);
    private readonly List<(string? Text, bool IsTyped)> _record = [];
    private int _line = 1;
    private int _counted;

    public static bool Starts(ReadOnlySpan<byte> text) =>
        text is [(byte)'{', ..]
        || (
            text is [(byte)'[', .. var rest]
            && rest.TrimStart(" \t\r\n"u8) is [] or [(byte)'{' or (byte)'[' or (byte)']' or (byte)'"', ..]
        );

    public static Grid Read(string file, ArraySegment<byte> utf8)
    {
        try
        {
            return new JsonGrid(file, utf8).Read();
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            var place = $"{file}:{((failure as JsonException)?.LineNumber ?? 0) + 1}";
            throw failure.Message.Contains("maximum configured depth", StringComparison.Ordinal)
                ? Limit.JsonDepth.Passed(place)
                : Damage.Found("JSON", place, failure.Message.Split(" LineNumber")[0]);
        }
    }

    private Grid Read()
    {
        var reader = new Utf8JsonReader(utf8, Syntax);
        reader.Read();
        var after = reader;
        after.Skip();
        if (after.Read())
        {
            do ReadRecords(ref reader);
            while (reader.Read());
        }
        else if (reader.TokenType == JsonTokenType.StartArray)
        {
            ReadRecords(ref reader);
        }
        else
        {
            ReadEnvelope(ref reader);
        }

        var records = _builder.TakeRows();
        foreach (var name in _columns.Keys)
            _builder.Add(name);
        _builder.EndRow(1);
        return new Grid(file, [.. _builder.TakeRows(), .. records]) { Envelope = _envelope };
    }

    private void ReadEnvelope(ref Utf8JsonReader reader)
    {
        var list = reader;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!;
            reader.Read();
            if (
                reader.TokenType == JsonTokenType.StartArray
                && (!_envelope.ContainsKey(ListName) || RecordLists.Contains(name))
            )
            {
                list = reader;
                _envelope[ListName] = name;
            }

            if (reader.TokenType == JsonTokenType.StartArray)
                reader.Skip();
            else if (Text(ref reader) is { } text && name != ListName)
                _envelope[name] = text;
        }

        if (_envelope.ContainsKey(ListName))
            ReadRecords(ref list);
        else if (
            (
                _envelope.GetValueOrDefault("error_message")
                ?? _envelope.GetValueOrDefault("error")
                ?? _envelope.GetValueOrDefault("erro")
            ) is
            { } message
        )
            throw ServiceError(Words.Tidy(message.AsSpan(0, Math.Min(message.Length, 300))).TrimEnd('.'));
    }

    private RefusalException ServiceError(string message) =>
        new(
            "file.service_error",
            $"It is a service's error message, not data: {message}.",
            "Mend the request and download it again.",
            $"{file}:1"
        );

    /// <summary>Reads one record, or all those of a list.</summary>
    private void ReadRecords(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            ReadRecord(ref reader);
            return;
        }

        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            ReadRecord(ref reader);
    }

    private void ReadRecord(ref Utf8JsonReader reader)
    {
        _line += utf8.AsSpan(_counted..(int)reader.TokenStartIndex).Count((byte)'\n');
        _counted = (int)reader.TokenStartIndex;
        _record.Clear();
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var name = reader.GetString()!;
                reader.Read();
                Put(name, ref reader);
            }
        }
        else
        {
            Put(_envelope.GetValueOrDefault(ListName, "item"), ref reader);
        }

        foreach (var (text, isTyped) in _record)
            _builder.Add(text, isTyped);
        _builder.EndRow(_line);
    }

    private void Put(string name, ref Utf8JsonReader reader)
    {
        _columns.TryAdd(name, _columns.Count);
        Limit.Columns.Check(_columns.Count, file);
        var column = _columns[name];
        while (_record.Count <= column)
            _record.Add(default);
        if (_record[column].Text is not null)
            throw new RefusalException(
                "json.repeated_member",
                $"A record has the member {Words.Quote(name)} twice.",
                "Remove one.",
                $"{file}:{_line}"
            );
        var isTyped = reader.TokenType == JsonTokenType.Number;
        _record[column] = (Text(ref reader), isTyped);
    }

    /// <summary>A string's content, or any other value as it is written.</summary>
    private string? Text(ref Utf8JsonReader reader)
    {
        if (reader.TokenType is JsonTokenType.String or JsonTokenType.Null)
            return reader.GetString();
        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        return Encoding.UTF8.GetString(utf8.AsSpan(start..(int)reader.BytesConsumed));
    }
}
