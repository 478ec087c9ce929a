using Archive.Core;

namespace Archive.Experiments.Settings;

/// <summary>
/// A named, typed and documented choice that a model, an analysis or an experiment offers. Declare each once, in a
/// static field.
/// </summary>
/// <param name="range">What it accepts, as it reads after "Use".</param>
/// <param name="help">One sentence. For an optional setting it says what happens without it.</param>
internal abstract class Setting(string name, string range, string help)
{
    public string Name => name;

    public string Range => range;

    public string Help => help;

    /// <summary>The default as a file would have it; empty where there is none.</summary>
    public abstract string DefaultText { get; }

    /// <summary>The words that a <see cref="Choice"/> accepts; empty for any other setting.</summary>
    public virtual IReadOnlyList<string> Words => [];

    /// <summary>True where the value names or matches series, which the experiment then loads and checks.</summary>
    public bool NamesSeries { get; private init; }

    public static Setting<int> Integer(string name, int @default, int min, int max, string help) =>
        new(name, @default, WholeNumbers(min, max), help, node => NodeReader.Integer(node, min, max));

    public static Setting<int?> OptionalInteger(string name, int min, int max, string help) =>
        new(name, null, WholeNumbers(min, max), help, node => NodeReader.Integer(node, min, max));

    public static Setting<IReadOnlyList<int>> Integers(
        string name,
        IReadOnlyList<int> @default,
        int min,
        int max,
        string help
    ) =>
        List(name, @default, $"a list, each {WholeNumbers(min, max)}", help, node =>
            NodeReader.Integer(node, min, max)
        );

    public static Setting<double> Number(string name, double @default, double min, double max, string help) =>
        new(name, @default, NumbersBetween(min, max), help, node => NodeReader.Number(node, min, max));

    public static Setting<double?> OptionalNumber(string name, double min, double max, string help) =>
        new(name, null, NumbersBetween(min, max), help, node => NodeReader.Number(node, min, max));

    public static Setting<IReadOnlyList<double>> Numbers(
        string name,
        IReadOnlyList<double> @default,
        double min,
        double max,
        string help
    ) =>
        List(name, @default, $"a list, each {NumbersBetween(min, max)}", help, node =>
            NodeReader.Number(node, min, max)
        );

    public static Setting<bool> Flag(string name, bool @default, string help) =>
        new(name, @default, "true or false", help, node => NodeReader.Flag(node));

    public static Setting<T> Choice<T>(string name, Choices<T> choices, T @default, string help)
        where T : struct, Enum => new ChoiceSetting<T>(name, choices, @default, help);

    public static Setting<string?> Text(string name, string? @default, string help) =>
        new(name, @default, "text in quotes", help, NodeReader.Text);

    public static Setting<IReadOnlyList<string>> Texts(string name, IReadOnlyList<string> @default, string help) =>
        List(name, @default, "a list of texts in quotes", help, NodeReader.Text);

    public static Setting<string?> Series(string name, string help) =>
        new(name, null, "the name of a series", help, NodeReader.Text) { NamesSeries = true };

    public static Setting<IReadOnlyList<string>> SeriesList(
        string name,
        string help,
        params IReadOnlyList<string> @default
    ) =>
        new(name, @default, "a list of series, or patterns such as \"fred-md/*\"", help, node =>
            NodeReader.List<string>(node, NodeReader.Text)
        )
        {
            NamesSeries = true,
        };

    public static Setting<IReadOnlyList<SeriesGroup>> SeriesGroups(string name, string help)
    {
        const string range =
            "a table of lists of series, such as { labour = [\"PAYEMS\", \"UNRATE\"] }; "
            + "on a command line, 'labour=PAYEMS UNRATE,...'";
        return new(name, [], range, help, NodeReader.Groups) { NamesSeries = true };
    }

    public static Setting<TimePeriod?> Period(string name, string help) =>
        new(name, null, "a period such as \"2020-05\" or \"2020-Q2\"", help, node => NodeReader.Period(node));

    public static Setting<IReadOnlyList<TimePeriod>> Periods(string name, string help) =>
        List<TimePeriod>(name, [], "a list of periods such as \"2020-05\"", help, node => NodeReader.Period(node));

    public static Setting<Moment?> Time(string name, string help) =>
        new(name, null, "a date such as 2020-05-29, or a time", help, node => NodeReader.Time(node));

    public static Setting<IReadOnlyList<Moment>> Times(string name, string help) =>
        List<Moment>(name, [], "a list of dates such as 2020-05-29", help, node => NodeReader.Time(node));

    /// <summary>A value as a file would have it. These texts are hashed, so they must never change.</summary>
    public static string Format(object? value) =>
        value switch
        {
            string text => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"",
            Enum => throw new ArgumentException("An enum's words come from its Choices.", nameof(value)),
            System.Collections.IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Format))}]",
            _ => Table.Text(value),
        };

    /// <summary>One of this setting's values as a file would have it, and as it is hashed.</summary>
    public virtual string TextOf(object? value) => Format(value);

    /// <exception cref="RefusalException">The value is of another type or out of range.</exception>
    public abstract object Read(Node node);

    private static Setting<IReadOnlyList<T>> List<T>(
        string name,
        IReadOnlyList<T> @default,
        string range,
        string help,
        Func<Node, object?> readItem
    ) => new(name, @default, range, help, node => NodeReader.List<T>(node, readItem));

    private static string WholeNumbers(int min, int max) =>
        $"a whole number from {Format(min)}" + (max == int.MaxValue ? "" : $" to {Format(max)}");

    private static string NumbersBetween(double min, double max) =>
        $"a number from {Format(min)}" + (max >= double.MaxValue ? "" : $" to {Format(max)}");
}

/// <param name="read">Gives the value as a <typeparamref name="T"/>, or null for one that is not acceptable.</param>
internal class Setting<T>(string name, T @default, string range, string help, Func<Node, object?> read)
    : Setting(name, range, help)
{
    public T Default => @default;

    public override string DefaultText => TextOf(@default);

    public override object Read(Node node)
    {
        var value = read(node);
        if (value is not null)
            return value;

        // A command line has only text, so what it would accept is wrong here only for being in quotes.
        var isQuotedByMistake = read(node with { Place = null }) is not null;
        var mend = isQuotedByMistake ? $"Use {Range}, not text in quotes." : $"Use {Range}.";
        throw new RefusalException("setting.invalid", $"'{Name}' cannot be {node}.", mend, node.Place);
    }
}
