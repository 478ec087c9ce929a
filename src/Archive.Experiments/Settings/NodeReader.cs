using System.Globalization;
using Archive.Core;

namespace Archive.Experiments.Settings;

/// <summary>Turns what someone wrote into a typed value. Each method gives null for a node that is not one.</summary>
internal static class NodeReader
{
    public static string? Text(Node node) => node.Value is string or long ? Table.Text(node.Value) : null;

    public static bool? Flag(Node node)
    {
        if (node.Value is bool flag)
            return flag;

        return bool.TryParse(node.Value as string, out var parsed) ? parsed : null;
    }

    public static int? Integer(Node node, int min, int max) =>
        Number(node, min, max) is { } value && double.IsInteger(value) ? (int)value : null;

    public static double? Number(Node node, double min, double max)
    {
        var value = node.Value switch
        {
            long integer => integer,
            double number => number,
            string text when node.IsFromCommandLine => ParseNumber(text),
            _ => double.NaN,
        };
        return double.IsFinite(value) && value >= min && value <= max ? value : null;
    }

    public static TimePeriod? Period(Node node) =>
        TimePeriod.TryParse(Text(node) ?? "", out var period) ? period : null;

    public static Moment? Time(Node node) => Moment.TryParse(Text(node) ?? "", out var moment) ? moment : null;

    public static T[]? List<T>(Node node, Func<Node, object?> readItem)
    {
        var items = ItemsOf(node).Select(readItem).ToArray();
        return items.Contains(null) ? null : [.. items.Cast<T>()];
    }

    public static SeriesGroup[]? Groups(Node node)
    {
        var groups = node.Value switch
        {
            Section table => table.Entries.Select(entry => ReadGroup(entry.Key, entry.Value)).ToArray(),
            string text when node.IsFromCommandLine => Array.ConvertAll(text.Split(','), ParseGroup),
            _ => null,
        };
        return groups is not null && Array.TrueForAll(groups, group => group.Series.Count > 0) ? groups : null;
    }

    private static double ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    /// <summary>The command line has no lists but those with commas.</summary>
    private static IEnumerable<Node> ItemsOf(Node node)
    {
        if (node.IsFromCommandLine && node.Value is string text)
            return text.Split(',', StringSplitOptions.TrimEntries).Select(item => new Node(item, null));

        return node.Items;
    }

    private static SeriesGroup ReadGroup(string name, Node members) => new(name, List<string>(members, Text) ?? []);

    /// <summary>Reads <c>labour=PAYEMS UNRATE</c>. Any other form gives a group with no series.</summary>
    private static SeriesGroup ParseGroup(string text)
    {
        var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        var name = parts[0];
        if (parts.Length < 2 || name == "")
            return new(name, []);

        return new(name, parts[1].Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }
}
