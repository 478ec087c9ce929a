using System.Globalization;
using Archive.Core;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Archive.Experiments.Settings;

/// <summary>Reads TOML into nodes that remember their lines.</summary>
internal sealed class Toml(string fileName)
{
    private const string SyntaxMend =
        "Write each line as key = value, with text in quotes, dates as 2020-05-29 and lists in [ ]; start each model with [[model]].";

    /// <exception cref="RefusalException">The text is not TOML.</exception>
    public static Section Parse(string text, string fileName) => new Toml(fileName).Document(text.TrimStart('\uFEFF'));

    private Section Document(string text)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, fileName, validate: true);
        }
        catch (TomlException error)
        {
            throw Unreadable(error.Message, $"{fileName}:{error.Line ?? 1}");
        }
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } first)
            throw Unreadable(first.Message, PlaceOf(first.Span));

        var root = Fill(new Section($"{fileName}:1"), document.KeyValues);
        foreach (var table in document.Tables)
        {
            var path = Path(table.Name!);
            var place = PlaceOf(table.Name!.Span);
            Fill(
                table is TableArraySyntax
                    ? Append(Descend(root, path[..^1], place), path[^1], place)
                    : Descend(root, path, place),
                table.Items
            );
        }
        return root;
    }

    private Section Fill(Section section, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var path = Path(pair.Key!);
            var place = PlaceOf(pair.Key!.Span);
            if (!Descend(section, path[..^1], place).Entries.TryAdd(path[^1], Read(pair.Value!, place)))
                throw Repeated(path[^1], place);
        }
        return section;
    }

    private Node Read(ValueSyntax value, string place) =>
        new(
            value switch
            {
                StringValueSyntax text => text.Value ?? "",
                IntegerValueSyntax integer => integer.Value,
                FloatValueSyntax number => number.Value,
                BooleanValueSyntax flag => flag.Value,
                DateTimeValueSyntax time => time.Token?.Text
                    ?? Convert.ToString(time.Value, CultureInfo.InvariantCulture)
                    ?? "",
                ArraySyntax list => list.Items.Select(item => Read(item.Value!, PlaceOf(item.Value!.Span))).ToList(),
                InlineTableSyntax table => (object)Fill(new Section(place), table.Items.Select(item => item.KeyValue!)),
                _ => throw Unreadable("This is not a value", place),
            },
            place
        );

    private static Section Descend(Section section, string[] path, string place)
    {
        foreach (var key in path)
        {
            section.Entries.TryAdd(key, new Node(new Section(place), place));
            section = section.Entries[key].Items is [.., { Value: Section inner }] ? inner : throw Repeated(key, place);
        }
        return section;
    }

    private static Section Append(Section parent, string key, string place)
    {
        var section = new Section(place);
        parent.Entries.TryAdd(key, new Node(new List<Node>(), place));
        (parent.Entries[key].Value as List<Node> ?? throw Repeated(key, place)).Add(new Node(section, place));
        return section;
    }

    private static string[] Path(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(item => item.Key)
                .Prepend(key.Key)
                .Select(part => (part as BareKeySyntax)?.Key?.Text ?? (part as StringValueSyntax)?.Value ?? ""),
        ];

    private string PlaceOf(SourceSpan span) => $"{fileName}:{span.Start.Line + 1}";

    private static RefusalException Repeated(string key, string place) =>
        new("experiment.syntax", $"'{key}' is set twice.", "Keep one of them.", place);

    private static RefusalException Unreadable(string message, string place) =>
        new(
            "experiment.syntax",
            $"This is not TOML: {message.ReplaceLineEndings(" ").TrimEnd('.', ' ')}.",
            SyntaxMend,
            place
        );
}
