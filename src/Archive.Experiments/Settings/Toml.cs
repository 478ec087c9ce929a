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
        "Write each line as key = value, with text in quotes, dates as 2020-05-29 and lists in [ ]; "
        + "start each model with [[model]].";

    /// <exception cref="RefusalException">The text is not TOML.</exception>
    public static Section Parse(string text, string fileName) =>
        new Toml(fileName).ReadDocument(text.TrimStart('\uFEFF'));

    private Section ReadDocument(string text)
    {
        var document = ParseSyntax(text);
        var root = new Section($"{fileName}:1");
        Fill(root, document.KeyValues);
        foreach (var table in document.Tables)
            Fill(OpenTable(root, table), table.Items);

        return root;
    }

    private DocumentSyntax ParseSyntax(string text)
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

        var firstError = document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error);
        if (firstError is not null)
            throw Unreadable(firstError.Message, PlaceOf(firstError.Span));

        return document;
    }

    /// <summary>The section that a <c>[header]</c> names, or the one that a <c>[[header]]</c> adds.</summary>
    private Section OpenTable(Section root, TableSyntaxBase table)
    {
        var path = PathOf(table.Name!);
        var place = PlaceOf(table.Name!.Span);
        if (table is not TableArraySyntax)
            return Descend(root, path, place);

        var parent = Descend(root, path[..^1], place);
        return AppendTable(parent, path[^1], place);
    }

    private void Fill(Section section, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var path = PathOf(pair.Key!);
            var place = PlaceOf(pair.Key!.Span);
            var parent = Descend(section, path[..^1], place);
            var node = ReadNode(pair.Value!, place);
            if (!parent.Entries.TryAdd(path[^1], node))
                throw Repeated(path[^1], place);
        }
    }

    private Node ReadNode(ValueSyntax syntax, string place)
    {
        object value = syntax switch
        {
            StringValueSyntax text => text.Value ?? "",
            IntegerValueSyntax integer => integer.Value,
            FloatValueSyntax number => number.Value,
            BooleanValueSyntax flag => flag.Value,
            DateTimeValueSyntax time => TextOf(time),
            ArraySyntax list => list.Items.Select(item => ReadNode(item.Value!, PlaceOf(item.Value!.Span))).ToList(),
            InlineTableSyntax table => ReadInlineTable(table, place),
            _ => throw Unreadable("This is not a value", place),
        };
        return new Node(value, place);
    }

    private Section ReadInlineTable(InlineTableSyntax table, string place)
    {
        var section = new Section(place);
        Fill(section, table.Items.Select(item => item.KeyValue!));
        return section;
    }

    private static string TextOf(DateTimeValueSyntax time) =>
        time.Token?.Text ?? Convert.ToString(time.Value, CultureInfo.InvariantCulture) ?? "";

    /// <summary>Follows a dotted key, adding the tables it lacks. In a list of tables it enters the last.</summary>
    private static Section Descend(Section section, string[] path, string place)
    {
        foreach (var key in path)
        {
            section.Entries.TryAdd(key, new Node(new Section(place), place));
            var items = section.Entries[key].Items;
            if (items.Count == 0 || items[^1].Value is not Section inner)
                throw Repeated(key, place);

            section = inner;
        }

        return section;
    }

    private static Section AppendTable(Section parent, string key, string place)
    {
        parent.Entries.TryAdd(key, new Node(new List<Node>(), place));
        if (parent.Entries[key].Value is not List<Node> tables)
            throw Repeated(key, place);

        var section = new Section(place);
        tables.Add(new Node(section, place));
        return section;
    }

    private static string[] PathOf(KeySyntax key) => [NameOf(key.Key), .. key.DotKeys.Select(item => NameOf(item.Key))];

    private static string NameOf(BareKeyOrStringValueSyntax? part) =>
        part switch
        {
            BareKeySyntax bare => bare.Key?.Text ?? "",
            StringValueSyntax quoted => quoted.Value ?? "",
            _ => "",
        };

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
