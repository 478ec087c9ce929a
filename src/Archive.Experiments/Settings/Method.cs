using Archive.Core;

namespace Archive.Experiments.Settings;

/// <summary>A kind of model, analysis or preparation step: stateless, and able to describe itself.</summary>
internal abstract class Method
{
    /// <summary>The word after <c>kind =</c>.</summary>
    public abstract string Kind { get; }

    /// <summary>One sentence for the list of kinds.</summary>
    public abstract string Summary { get; }

    /// <summary>
    /// Once released, a change that moves its bits or a default is a new class with the next revision, and the old one stays registered for replay.
    /// </summary>
    public virtual int Revision => 1;

    public virtual IReadOnlyList<Setting> Settings => [];

    /// <summary>Reads and checks a table's settings. <paramref name="otherKeys"/> are those that the caller reads itself.</summary>
    public SettingValues Read(Section section, IEnumerable<string> otherKeys)
    {
        section.RefuseUnknown([.. Settings.Select(setting => setting.Name), .. otherKeys], $"'{Kind}'");
        var values = new SettingValues(Settings, section);
        Check(values);
        return values;
    }

    /// <summary>Reads and checks settings typed on a command line, where a list has commas.</summary>
    public SettingValues Read(IEnumerable<KeyValuePair<string, string>> typed)
    {
        var section = new Section(null);
        foreach (var (key, text) in typed)
            section.Entries[key] = new Node(text, null);
        return Read(section, []);
    }

    /// <summary>Refuses values that are each in range and do not go together, with <see cref="SettingValues.Refuse"/>.</summary>
    protected virtual void Check(SettingValues settings) { }
}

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
    public T Find(string kind, string? place = null) =>
        Current.FirstOrDefault(method => method.Kind == kind)
        ?? throw new RefusalException(
            "kind.unknown",
            $"'{kind}' is not {noun}.",
            Spelling.Suggest(kind, Current.Select(method => method.Kind)),
            place
        );

    /// <summary>The kind that a table names.</summary>
    public T Find(Section section) =>
        section.Entries.GetValueOrDefault("kind")?.Value is string kind
            ? Find(kind, section.PlaceOf("kind"))
            : throw new RefusalException(
                "kind.missing",
                $"This table does not say which kind of {noun.Split(' ', 2)[1]} it is.",
                $"Add a line such as kind = \"{(Current.Count > 0 ? Current[0].Kind : "...")}\".",
                section.PlaceOf("kind")
            );

    public T? AtRevision(string kind, int revision) =>
        revisions.FirstOrDefault(method => method.Kind == kind && method.Revision == revision);

    /// <summary>Each kind with its settings, or the settings of one kind.</summary>
    public Table Describe(string? kind = null) =>
        kind is null
            ? new(
                "kinds",
                ["kind", "revision", "summary", "settings"],
                [
                    .. Current.Select(method =>
                        new object?[]
                        {
                            method.Kind,
                            method.Revision,
                            method.Summary,
                            string.Join(' ', method.Settings.Select(setting => setting.Name)),
                        }
                    ),
                ]
            )
            : new(
                "settings",
                ["setting", "default", "range", "help"],
                [
                    .. Find(kind)
                        .Settings.Select(setting =>
                            new object?[] { setting.Name, setting.DefaultText, setting.Range, setting.Help }
                        ),
                ]
            )
            {
                Title = $"{kind}: {Find(kind).Summary}",
            };
}
