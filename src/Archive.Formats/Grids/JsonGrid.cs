using System.Text;
using System.Text.Json;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;

namespace Archive.Formats.Grids;

/// <summary>
/// Reads a list of JSON records, bare, inside an envelope or one to a line, as a grid whose first row holds the
/// members' names.
/// </summary>
internal sealed class JsonGrid(string file, ArraySegment<byte> utf8)
{
    /// <summary>The envelope's entry that names the member which held the list.</summary>
    public const string ListName = "[]";

    private const int MaxErrorLength = 300;

    /// <summary>Members that hold the records, even where another list comes first.</summary>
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
        MaxDepth = (int)ReadLimit.JsonDepth.Max,
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
    };

    private readonly Dictionary<string, string> _envelope = [];
    private readonly OrderedDictionary<string, int> _columns = [];
    private readonly GridBuilder _builder = new(file);
    private readonly List<(string? Text, bool IsTyped)> _record = [];
    private int _line = 1;
    private int _linesCountedTo;

    /// <summary>A CSV file may start with a bracket too, so what follows one must be JSON.</summary>
    public static bool Starts(ReadOnlySpan<byte> text)
    {
        if (!text.StartsWith((byte)'['))
            return text.StartsWith((byte)'{');

        var inside = text[1..].TrimStart(" \t\r\n"u8);
        return inside.IsEmpty || (char)inside[0] is '{' or '[' or ']' or '"';
    }

    public static Grid Read(string file, ArraySegment<byte> utf8)
    {
        try
        {
            return new JsonGrid(file, utf8).Read();
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            var linesBefore = (failure as JsonException)?.LineNumber ?? 0;
            var place = $"{file}:{linesBefore + 1}";
            if (failure.Message.Contains("maximum configured depth", StringComparison.Ordinal))
                throw ReadLimit.JsonDepth.Exceeded(place);

            throw Damage.Found("JSON", place, failure.Message.Split(" LineNumber")[0]);
        }
    }

    /// <summary>True for JSON Lines. It looks ahead on a copy of the reader.</summary>
    private static bool HasSeveralValues(Utf8JsonReader reader)
    {
        reader.Skip();
        return reader.Read();
    }

    private Grid Read()
    {
        var reader = new Utf8JsonReader(utf8, Syntax);
        reader.Read();
        if (HasSeveralValues(reader))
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

        // The names are known only now, and go before the records.
        var records = _builder.TakeRows();
        foreach (var name in _columns.Keys)
            _builder.Add(name);

        _builder.EndRow(1);
        var header = _builder.TakeRows();
        return new Grid(file, [.. header, .. records]) { Envelope = _envelope };
    }

    private void ReadEnvelope(ref Utf8JsonReader reader)
    {
        var atList = reader;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!;
            reader.Read();
            if (reader.TokenType != JsonTokenType.StartArray)
            {
                var text = ReadText(ref reader);
                if (text is not null && name != ListName)
                    _envelope[name] = text;

                continue;
            }

            if (!_envelope.ContainsKey(ListName) || RecordLists.Contains(name))
            {
                atList = reader;
                _envelope[ListName] = name;
            }

            reader.Skip();
        }

        if (_envelope.ContainsKey(ListName))
            ReadRecords(ref atList);
        else
            RefuseServiceError();
    }

    private void RefuseServiceError()
    {
        var message = _envelope.GetValueOrDefault("error_message")
            ?? _envelope.GetValueOrDefault("error")
            ?? _envelope.GetValueOrDefault("erro");
        if (message is null)
            return;

        var excerpt = Words.Tidy(message.AsSpan(0, Math.Min(message.Length, MaxErrorLength))).TrimEnd('.');
        throw new RefusalException(
            "file.service_error",
            $"It is a service's error message, not data: {excerpt}.",
            "Mend the request and download it again.",
            $"{file}:1"
        );
    }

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
        var start = (int)reader.TokenStartIndex;
        _line += utf8.AsSpan(_linesCountedTo..start).Count((byte)'\n');
        _linesCountedTo = start;

        _record.Clear();
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var name = reader.GetString()!;
                reader.Read();
                ReadMember(name, ref reader);
            }
        }
        else
        {
            ReadMember(_envelope.GetValueOrDefault(ListName, "item"), ref reader);
        }

        foreach (var (text, isTyped) in _record)
            _builder.Add(text, isTyped);

        _builder.EndRow(_line);
    }

    private void ReadMember(string name, ref Utf8JsonReader reader)
    {
        _columns.TryAdd(name, _columns.Count);
        ReadLimit.Columns.Check(_columns.Count, file);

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
        _record[column] = (ReadText(ref reader), isTyped);
    }

    /// <summary>A string's content, or any other value as it is written.</summary>
    private string? ReadText(ref Utf8JsonReader reader)
    {
        if (reader.TokenType is JsonTokenType.String or JsonTokenType.Null)
            return reader.GetString();

        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        return Encoding.UTF8.GetString(utf8.AsSpan(start..(int)reader.BytesConsumed));
    }
}
