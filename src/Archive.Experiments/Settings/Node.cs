using Archive.Core;

namespace Archive.Experiments.Settings;

/// <summary>
/// A value as someone wrote it: a string, long, double, bool, list of nodes or <see cref="Section"/>. Dates and times
/// are kept as their text.
/// </summary>
/// <param name="Place">Its file and line; null for a value from the command line.</param>
internal sealed record Node(object Value, string? Place)
{
    public bool IsFromCommandLine => Place is null;

    /// <summary>The items of a list, or the value itself as a list of one.</summary>
    public IReadOnlyList<Node> Items => Value as IReadOnlyList<Node> ?? [this];

    public override string ToString() =>
        Value switch
        {
            string text => $"'{text}'",
            Section => "a table",
            IReadOnlyList<Node> items => $"[{string.Join(", ", items)}]",
            double.NaN => "nan",
            _ => Table.Text(Value),
        };
}

/// <summary>A table of keys in the order written.</summary>
internal sealed class Section(string? place)
{
    public string? Place => place;

    public OrderedDictionary<string, Node> Entries { get; } = new(StringComparer.Ordinal);

    /// <summary>The place of a key, or of the table where the key is absent.</summary>
    public string? PlaceOf(string key) => Entries.GetValueOrDefault(key)?.Place ?? place;

    /// <param name="owner">What the table describes, as it reads after "is not a setting of".</param>
    /// <exception cref="RefusalException">A key is not among the known ones.</exception>
    public void RefuseUnknown(IReadOnlyList<string> known, string owner)
    {
        foreach (var (key, node) in Entries)
        {
            if (!known.Contains(key))
                throw new RefusalException(
                    "setting.unknown",
                    $"'{key}' is not a setting of {owner}.",
                    Spelling.Suggest(key, known),
                    node.Place
                );
        }
    }

    /// <summary>The tables under a key, whether written as <c>[[key]]</c> or inline.</summary>
    public IEnumerable<Section> Sections(string key) =>
        (Entries.GetValueOrDefault(key)?.Items ?? []).Select(item =>
            item.Value as Section
            ?? throw new RefusalException(
                "setting.invalid",
                $"'{key}' holds {item}, not a table.",
                $"Start each with a line [[{key}]], followed by kind = \"...\".",
                item.Place
            )
        );
}
