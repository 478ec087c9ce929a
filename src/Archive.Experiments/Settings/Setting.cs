using System.Globalization;
using System.Text.Json;
using Archive.Core;

namespace Archive.Experiments.Settings;

/// <summary>A named, typed and documented choice that a model, an analysis or an experiment offers. Declare each once, in a static field.</summary>
/// <param name="range">What it accepts, as it reads after "Use".</param>
/// <param name="help">One sentence. For an optional setting it says what happens without it.</param>
internal abstract class Setting(string name, string range, string help)
{
    public string Name => name;

    public string Range => range;

    public string Help => help;

    /// <summary>The default as a file would have it; empty where there is none.</summary>
    public abstract string DefaultText { get; }

    /// <summary>True where the value is one or more names or patterns of series, which the experiment then loads and checks.</summary>
    public bool NamesSeries { get; private init; }

    public static Setting<int> Integer(string name, int @default, int min, int max, string help) =>
        new(name, @default, WholeNumbers(min, max), help, node => ReadInteger(node, min, max));

    public static Setting<int?> OptionalInteger(string name, int min, int max, string help) =>
        new(name, null, WholeNumbers(min, max), help, node => ReadInteger(node, min, max));

    public static Setting<IReadOnlyList<int>> Integers(
        string name,
        IReadOnlyList<int> @default,
        int min,
        int max,
        string help
    ) => List(name, @default, $"a list, each {WholeNumbers(min, max)}", help, node => ReadInteger(node, min, max));

    public static Setting<double> Number(string name, double @default, double min, double max, string help) =>
        new(name, @default, NumbersBetween(min, max), help, node => ReadNumber(node, min, max));

    public static Setting<double?> OptionalNumber(string name, double min, double max, string help) =>
        new(name, null, NumbersBetween(min, max), help, node => ReadNumber(node, min, max));

    public static Setting<IReadOnlyList<double>> Numbers(
        string name,
        IReadOnlyList<double> @default,
        double min,
        double max,
        string help
    ) => List(name, @default, $"a list, each {NumbersBetween(min, max)}", help, node => ReadNumber(node, min, max));

    public static Setting<bool> Flag(string name, bool @default, string help) =>
        new(name, @default, "true or false", help, node =>
            node.Value as bool? ?? (bool.TryParse(node.Value as string, out var flag) ? flag : null)
        );

    /// <summary>One of an enum's members, written in lower case with hyphens: <c>InverseMse</c> is <c>inverse-mse</c>.</summary>
    public static Setting<T> Choice<T>(string name, T @default, string help)
        where T : struct, Enum
    {
        string[] words = [.. Enum.GetValues<T>().Select(choice => Format(choice))];
        return new(name, @default, $"one of {string.Join(", ", words)}", help, node => ReadText(node) is not { } word
                ? null
            : Array.IndexOf(words, word) is var at and >= 0 ? Enum.GetValues<T>()[at]
            : throw new RefusalException(
                "setting.invalid",
                $"'{name}' cannot be {node}.",
                Spelling.Suggest(word, words),
                node.Place
            ));
    }

    public static Setting<string?> Text(string name, string? @default, string help) =>
        new(name, @default, "text in quotes", help, ReadText);

    public static Setting<IReadOnlyList<string>> Texts(string name, IReadOnlyList<string> @default, string help) =>
        List(name, @default, "a list of texts in quotes", help, ReadText);

    public static Setting<string?> Series(string name, string help) =>
        new(name, null, "the name of a series", help, ReadText) { NamesSeries = true };

    public static Setting<IReadOnlyList<string>> SeriesList(
        string name,
        string help,
        params IReadOnlyList<string> @default
    ) =>
        new(name, @default, "a list of series, or patterns such as \"fred-md/*\"", help, node =>
            ReadList<string>(node, ReadText)
        )
        {
            NamesSeries = true,
        };

    public static Setting<IReadOnlyList<SeriesGroup>> SeriesGroups(string name, string help) =>
        new(
            name,
            [],
            "a table of lists of series, such as { labour = [\"PAYEMS\", \"UNRATE\"] }; on a command line, 'labour=PAYEMS UNRATE,...'",
            help,
            node =>
                ReadGroups(node) is { } groups && Array.TrueForAll(groups, group => group.Series.Count > 0)
                    ? groups
                    : null
        )
        {
            NamesSeries = true,
        };

    public static Setting<TimePeriod?> Period(string name, string help) =>
        new(name, null, "a period such as \"2020-05\" or \"2020-Q2\"", help, node => ReadPeriod(node));

    public static Setting<IReadOnlyList<TimePeriod>> Periods(string name, string help) =>
        List<TimePeriod>(name, [], "a list of periods such as \"2020-05\"", help, node => ReadPeriod(node));

    public static Setting<Moment?> Time(string name, string help) =>
        new(name, null, "a date such as 2020-05-29, or a time", help, node => ReadMoment(node));

    public static Setting<IReadOnlyList<Moment>> Times(string name, string help) =>
        List<Moment>(name, [], "a list of dates such as 2020-05-29", help, node => ReadMoment(node));

    /// <summary>A value as a file would have it. These texts are hashed, so they must never change.</summary>
    public static string Format(object? value) =>
        value switch
        {
            string text => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"",
            Enum choice => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()),
            System.Collections.IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Format))}]",
            _ => Table.Text(value),
        };

    /// <exception cref="RefusalException">The value is of another type or out of range.</exception>
    public abstract object Read(Node node);

    private static Setting<IReadOnlyList<T>> List<T>(
        string name,
        IReadOnlyList<T> @default,
        string range,
        string help,
        Func<Node, object?> readItem
    ) => new(name, @default, range, help, node => ReadList<T>(node, readItem));

    private static T[]? ReadList<T>(Node node, Func<Node, object?> readItem)
    {
        // The command line has no lists but those with commas.
        var nodes = node is { Place: null, Value: string text }
            ? [.. text.Split(',', StringSplitOptions.TrimEntries).Select(item => new Node(item, null))]
            : node.Items;
        var items = nodes.Select(readItem).ToArray();
        return items.Contains(null) ? null : [.. items.Cast<T>()];
    }

    private static SeriesGroup[]? ReadGroups(Node node) =>
        node switch
        {
            { Value: Section table } =>
            [
                .. table.Entries.Select(entry => new SeriesGroup(
                    entry.Key,
                    ReadList<string>(entry.Value, ReadText) ?? []
                )),
            ],
            { Place: null, Value: string text } =>
            [
                .. text.Split(',')
                    .Select(group => group.Split('=', 2, StringSplitOptions.TrimEntries))
                    .Select(parts => new SeriesGroup(
                        parts[0],
                        parts is [not "", var members] ? members.Split(' ', StringSplitOptions.RemoveEmptyEntries) : []
                    )),
            ],
            _ => null,
        };

    private static string? ReadText(Node node) => node.Value is string or long ? Table.Text(node.Value) : null;

    private static int? ReadInteger(Node node, int min, int max) =>
        ReadNumber(node, min, max) is { } value && double.IsInteger(value) ? (int)value : null;

    private static double? ReadNumber(Node node, double min, double max) =>
        node.Value switch
        {
            long integer => integer,
            double number => number,
            string text
                when node.Place is null
                    && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var typed) => typed,
            _ => double.NaN,
        }
            is var value
        && double.IsFinite(value)
        && value >= min
        && value <= max
            ? value
            : null;

    private static TimePeriod? ReadPeriod(Node node) =>
        TimePeriod.TryParse(ReadText(node) ?? "", out var period) ? period : null;

    private static Moment? ReadMoment(Node node) =>
        Moment.TryParse(ReadText(node) ?? "", out var moment) ? moment : null;

    private static string WholeNumbers(int min, int max) =>
        $"a whole number from {Format(min)}" + (max == int.MaxValue ? "" : $" to {Format(max)}");

    private static string NumbersBetween(double min, double max) =>
        $"a number from {Format(min)}" + (max >= double.MaxValue ? "" : $" to {Format(max)}");
}

/// <param name="read">Gives the value as a <typeparamref name="T"/>, or null for one that is not acceptable.</param>
internal sealed class Setting<T>(string name, T @default, string range, string help, Func<Node, object?> read)
    : Setting(name, range, help)
{
    public T Default => @default;

    public override string DefaultText => Format(@default);

    public override object Read(Node node) =>
        read(node)
        ?? throw new RefusalException(
            "setting.invalid",
            $"'{Name}' cannot be {node}.",
            read(node with { Place = null }) is null ? $"Use {Range}." : $"Use {Range}, not text in quotes.",
            node.Place
        );
}
