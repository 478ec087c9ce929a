namespace Archive.Core;

/// <summary>
/// What a publisher says about a series, as named texts. It has vintages like the values: a later text replaces an
/// earlier one of the same key.
/// </summary>
internal sealed class Metadata
{
    public const string Title = "title";
    public const string Units = "units";
    public const string Category = "category";
    public const string Source = "source";
    public const string Licence = "licence";

    /// <summary>The key of the series' own transform: a FRED unit code or a FRED-MD code.</summary>
    public const string Transformation = "transformation";

    private readonly KeyValuePair<string, string>[] _entries;

    private Metadata(KeyValuePair<string, string>[] entries) => _entries = entries;

    public static Metadata None { get; } = new([]);

    /// <summary>In ordinal order of their keys.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Entries => _entries;

    public string? this[string key] => Array.Find(_entries, entry => entry.Key == key).Value;

    public Metadata With(string key, string text)
    {
        if (this[key] == text)
            return this;

        var entries = _entries.Where(entry => entry.Key != key).Append(new(key, text));
        return new([.. entries.OrderBy(entry => entry.Key, StringComparer.Ordinal)]);
    }

    /// <summary>These entries, replaced and extended by later ones.</summary>
    public Metadata With(Metadata later)
    {
        if (_entries.Length == 0)
            return later;

        var merged = this;
        foreach (var (key, text) in later._entries)
            merged = merged.With(key, text);

        return merged;
    }

    public bool SameAs(Metadata other) =>
        ReferenceEquals(this, other) || _entries.AsSpan().SequenceEqual(other._entries, SameEntry);

    public void Write(CanonicalWriter writer) =>
        writer.List(_entries, entry => writer.Text(entry.Key).Text(entry.Value));

    public static Metadata Read(CanonicalReader reader) =>
        new(reader.List(() => new KeyValuePair<string, string>(reader.Text(), reader.Text())));

    private static EqualityComparer<KeyValuePair<string, string>> SameEntry { get; } =
        EqualityComparer<KeyValuePair<string, string>>.Create((a, b) => a.Key == b.Key && a.Value == b.Value);
}
