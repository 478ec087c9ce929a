using Archive.Core;

namespace Archive.Experiments.Settings;

/// <summary>The checked values of some settings.</summary>
internal sealed class SettingValues
{
    private readonly Section _section;
    private readonly SortedDictionary<string, (Setting Setting, object Value)> _given = new(StringComparer.Ordinal);

    /// <summary>Reads those of the settings that the table has, and leaves its other keys alone.</summary>
    public SettingValues(IEnumerable<Setting> settings, Section section)
    {
        _section = section;
        foreach (var setting in settings)
        {
            if (section.Entries.TryGetValue(setting.Name, out var node))
                _given[setting.Name] = (setting, setting.Read(node));
        }
    }

    /// <summary>
    /// The values that differ from their defaults, as <c>name = value</c> by name. Only these are hashed, since the
    /// defaults belong to the revision: so a setting that a later release adds moves no hash, and neither does spelling
    /// a default out.
    /// </summary>
    public IEnumerable<string> Departures
    {
        get
        {
            foreach (var (setting, value) in _given.Values)
            {
                var text = setting.TextOf(value);
                if (text != setting.DefaultText)
                    yield return $"{setting.Name} = {text}";
            }
        }
    }

    /// <summary>The names and patterns of series among the values.</summary>
    public IEnumerable<SeriesName> SeriesNames =>
        _given
            .Values.Where(given => given.Setting.NamesSeries)
            .SelectMany(given => NamesIn(given.Value).Select(name => new SeriesName(name, PlaceOf(given.Setting))));

    public T Get<T>(Setting<T> setting) =>
        _given.TryGetValue(setting.Name, out var given) ? (T)given.Value : setting.Default;

    public bool Has(Setting setting) => _given.ContainsKey(setting.Name);

    public string? PlaceOf(Setting setting) => _section.PlaceOf(setting.Name);

    /// <summary>A refusal that points at the setting's line.</summary>
    public RefusalException Refuse(Setting setting, string cause, string mend) =>
        new("setting.invalid", cause, mend, PlaceOf(setting));

    private static IEnumerable<string> NamesIn(object value) =>
        value switch
        {
            IEnumerable<string> names => names,
            IEnumerable<SeriesGroup> groups => groups.SelectMany(group => group.Series),
            _ => [(string)value],
        };
}

/// <summary>Names and patterns of series under a name of their own.</summary>
internal sealed record SeriesGroup(string Name, IReadOnlyList<string> Series)
{
    /// <summary>The group as it is hashed, so this text must never change.</summary>
    public override string ToString() => $"{Setting.Format(Name)} = {Setting.Format(Series)}";
}

/// <summary>The name or pattern of a series as it was written, and where.</summary>
internal sealed record SeriesName(string Text, string? Place);
