using Archive.Core;

namespace Archive.Experiments.Settings;

/// <summary>A table of keys in the order written.</summary>
internal sealed class Section(string? place)
{
    public string? Place => place;

    public OrderedDictionary<string, Node> Entries { get; } = new(StringComparer.Ordinal);

    /// <summary>Settings typed on a command line: all are text, and none has a place.</summary>
    public static Section FromCommandLine(IEnumerable<KeyValuePair<string, string>> typed)
    {
        var section = new Section(null);
        foreach (var (key, text) in typed)
            section.Entries[key] = new Node(text, null);

        return section;
    }

    /// <summary>The place of a key, or of the table where the key is absent.</summary>
    public string? PlaceOf(string key) => Entries.GetValueOrDefault(key)?.Place ?? place;

    /// <param name="owner">What the table describes, as it reads after "is not a setting of".</param>
    /// <exception cref="RefusalException">A key is not among the known ones.</exception>
    public void RefuseUnknown(IReadOnlyList<string> known, string owner)
    {
        foreach (var (key, node) in Entries)
        {
            if (known.Contains(key))
                continue;

            var mend = Spelling.Suggest(key, known);
            throw new RefusalException("setting.unknown", $"'{key}' is not a setting of {owner}.", mend, node.Place);
        }
    }

    /// <summary>The tables under a key, whether written as <c>[[key]]</c> or inline.</summary>
    public IEnumerable<Section> Sections(string key)
    {
        if (!Entries.TryGetValue(key, out var node))
            yield break;

        foreach (var item in node.Items)
        {
            if (item.Value is not Section section)
            {
                throw new RefusalException(
                    "setting.invalid",
                    $"'{key}' holds {item}, not a table.",
                    $"Start each with a line [[{key}]], followed by kind = \"...\".",
                    item.Place
                );
            }

            yield return section;
        }
    }
}
