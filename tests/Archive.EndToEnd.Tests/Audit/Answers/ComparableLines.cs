using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.VisualBasic.FileIO;

namespace Archive.EndToEnd.Tests.Audit.Answers;

/// <summary>Two versions of a text as lines, less what has no meaning and what a later release may add.</summary>
internal sealed record ComparableLines(IReadOnlyList<string> Released, IReadOnlyList<string> Today)
{
    private const string MoreTables = "More tables, shown with --table NAME: ";

    public static ComparableLines Of(PartFormat format, string released, string today, bool allowsAdditions) =>
        format switch
        {
            PartFormat.Messages => OfMessages(released, today),
            PartFormat.Csv when allowsAdditions => OfCsv(released, today),
            PartFormat.AlignedTables when allowsAdditions => OfAlignedTables(released, today),
            PartFormat.Json => JsonLines.Of(released, today, allowsAdditions),
            PartFormat.Html => HtmlLines.Of(released, today),
            PartFormat.OpenApi => Each(released, today, JsonLines.OfOpenApi),
            PartFormat.Xml => Each(released, today, XmlElements),
            PartFormat.Help => Each(released, today, HelpEntries),
            PartFormat.Words => Each(released, today, text => Regex.Split(text, @"[^\w-]+")),
            _ => Each(released, today, text => text.Split('\n')),
        };

    private static ComparableLines Each(string released, string today, Func<string, IEnumerable<string>> read) =>
        new([.. read(released)], [.. read(today)]);

    private static ComparableLines OfMessages(string released, string today)
    {
        var old = released.Split('\n').SelectMany(OneTableToALine).ToList();
        var now = today.Split('\n').SelectMany(OneTableToALine).ToList();
        now.RemoveAll(line => line.StartsWith(MoreTables, StringComparison.Ordinal) && !old.Contains(line));
        return new(old, now);

        static IEnumerable<string> OneTableToALine(string line) =>
            line.StartsWith(MoreTables, StringComparison.Ordinal)
                ? line[MoreTables.Length..].TrimEnd('.').Split(", ").Select(table => MoreTables + table)
                : [line];
    }

    private static ComparableLines OfCsv(string released, string today)
    {
        var header = released.Split('\r', '\n')[0];
        if (!today.StartsWith(header + ",", StringComparison.Ordinal))
            return Each(released, today, text => text.Split('\n'));

        var width = CsvRows(header).First().Length;
        return Each(released, today, text => CsvRows(text).Select(row => string.Join(',', row.Take(width))));
    }

    private static IEnumerable<string[]> CsvRows(string text)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","], TrimWhiteSpace = false };
        while (parser.ReadFields() is { } row)
            yield return row;
    }

    /// <summary>A blank line ends each title and each table.</summary>
    private static ComparableLines OfAlignedTables(string released, string today)
    {
        var oldBlocks = released.TrimEnd().Split("\n\n").Select(block => block.Split('\n')).ToList();
        var newBlocks = today.TrimEnd().Split("\n\n").Select(block => block.Split('\n')).ToList();
        var kept = new List<string>();
        foreach (var old in oldBlocks)
        {
            var match = newBlocks.FindIndex(block => WithoutAddedColumns(block[0], old[0]) == old[0]);
            var index = Math.Max(match, 0);
            var lines = newBlocks.ElementAtOrDefault(index) ?? [];
            kept.AddRange(lines.Select((line, row) => WithoutAddedColumns(line, old.ElementAtOrDefault(row))));
            newBlocks = [.. newBlocks.Skip(index + 1)];
        }

        return new([.. oldBlocks.SelectMany(block => block)], kept);

        static string WithoutAddedColumns(string line, string old) =>
            old is not null && line.StartsWith(old + "  ", StringComparison.Ordinal) ? old : line;
    }

    private static IEnumerable<string> XmlElements(string text)
    {
        var document = XDocument.Parse(text);
        yield return $"{document.Declaration}";
        foreach (var element in document.Descendants())
        {
            var attributes = element.Attributes().Select(attribute => $" {attribute}").Order(StringComparer.Ordinal);
            var content = element.HasElements ? "" : element.Value;
            var indent = new string(' ', element.Ancestors().Count());
            yield return $"{indent}<{element.Name}{string.Concat(attributes)}>{content}";
        }
    }

    /// <summary>The name of each command, argument and option that a help text lists, and its default.</summary>
    private static IEnumerable<string> HelpEntries(string text)
    {
        var unwrapped = Regex.Replace(text, @" *\n {4,}", " ");
        foreach (Match entry in Regex.Matches(unwrapped, @"^  (\S.*?)  +(.*)$", RegexOptions.Multiline))
        {
            var names = Regex.Replace(entry.Groups[1].Value, " [<(].*", "").Split(", ");
            foreach (var name in names)
                yield return name;

            var defaultValue = Regex.Match(entry.Groups[2].Value, @"Default: .*?(?=\.( |$))");
            if (defaultValue.Success)
                yield return $"{names[^1]} {defaultValue.Value}";
        }
    }
}
