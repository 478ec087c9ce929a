namespace Archive.Experiments.Settings;

/// <summary>A kind of model, analysis or preparation step: stateless, and able to describe itself.</summary>
internal abstract class Method
{
    /// <summary>The word after <c>kind =</c>.</summary>
    public abstract string Kind { get; }

    /// <summary>One sentence for the list of kinds.</summary>
    public abstract string Summary { get; }

    /// <summary>
    /// Once released, a change that moves its bits or a default is a new class with the next revision, and the old one
    /// stays registered for replay.
    /// </summary>
    public virtual int Revision => 1;

    public virtual IReadOnlyList<Setting> Settings => [];

    /// <summary>Reads and checks a table's settings.</summary>
    /// <param name="otherKeys">The keys that the caller reads itself.</param>
    public SettingValues Read(Section section, IEnumerable<string> otherKeys)
    {
        section.RefuseUnknown([.. Settings.Select(setting => setting.Name), .. otherKeys], $"'{Kind}'");
        var values = new SettingValues(Settings, section);
        Check(values);
        return values;
    }

    /// <summary>Reads and checks settings typed on a command line, where a list has commas.</summary>
    public SettingValues Read(IEnumerable<KeyValuePair<string, string>> typed) =>
        Read(Section.FromCommandLine(typed), []);

    /// <summary>
    /// Refuses values that are each in range and do not go together, with <see cref="SettingValues.Refuse"/>.
    /// </summary>
    protected virtual void Check(SettingValues settings) { }
}
