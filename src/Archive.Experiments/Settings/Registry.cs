using Archive.Core;

namespace Archive.Experiments.Settings;

/// <summary>Every revision of every kind of one family.</summary>
/// <param name="noun">The family's name in messages, with its article.</param>
internal sealed class Registry<T>(string noun, params IReadOnlyList<T> revisions)
    where T : Method
{
    /// <summary>The newest revision of each kind, in the order registered.</summary>
    public IReadOnlyList<T> Current { get; } =
    [.. revisions.GroupBy(method => method.Kind).Select(kind => kind.MaxBy(method => method.Revision)!)];

    public bool Has(string? kind) => Current.Any(method => method.Kind == kind);

    /// <exception cref="RefusalException">There is no such kind.</exception>
    public T Find(string kind, string? place = null)
    {
        var found = Current.FirstOrDefault(method => method.Kind == kind);
        if (found is not null)
            return found;

        var mend = Spelling.Suggest(kind, Current.Select(method => method.Kind));
        throw new RefusalException("kind.unknown", $"'{kind}' is not {noun}.", mend, place);
    }

    /// <summary>The kind that a table names.</summary>
    public T Find(Section section)
    {
        var place = section.PlaceOf("kind");
        if (section.Entries.GetValueOrDefault("kind")?.Value is string kind)
            return Find(kind, place);

        var nounWithoutArticle = noun.Split(' ', 2)[1];
        var example = Current.Count > 0 ? Current[0].Kind : "...";
        throw new RefusalException(
            "kind.missing",
            $"This table does not say which kind of {nounWithoutArticle} it is.",
            $"Add a line such as kind = \"{example}\".",
            place
        );
    }

    public T? AtRevision(string kind, int revision) =>
        revisions.FirstOrDefault(method => method.Kind == kind && method.Revision == revision);

    /// <summary>Each kind with its settings, or the settings of one kind.</summary>
    public Table Describe(string? kind = null) => kind is null ? KindsTable() : SettingsTable(Find(kind));

    private Table KindsTable()
    {
        var rows = new List<object?[]>();
        foreach (var method in Current)
        {
            var settings = string.Join(' ', method.Settings.Select(setting => setting.Name));
            rows.Add([method.Kind, method.Revision, method.Summary, settings]);
        }

        return new("kinds", ["kind", "revision", "summary", "settings"], rows);
    }

    private static Table SettingsTable(T method)
    {
        var rows = new List<object?[]>();
        foreach (var setting in method.Settings)
            rows.Add([setting.Name, setting.DefaultText, setting.Range, setting.Help]);

        return new("settings", ["setting", "default", "range", "help"], rows)
        {
            Title = $"{method.Kind}: {method.Summary}",
        };
    }
}
