using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.UseCases.Analyses;

namespace Archive.Cli.Options;

/// <summary>An option for each setting of an analysis.</summary>
internal sealed class SettingOptions(ArchiveCommand command, IEnumerable<SettingDescription> settings)
{
    private readonly (string Setting, Option Option)[] _options =
    [
        .. settings.Select(setting => (setting.Name, Add(command, setting))),
    ];

    /// <summary>The text of each setting that was given, by name.</summary>
    public Dictionary<string, string> Read(CommandContext context)
    {
        var texts = new Dictionary<string, string>();
        foreach (var (setting, option) in _options)
        {
            object? value = option is Option<bool?> flag ? context.Get(flag) : context.Get((Option<string?>)option);
            if (value is not null)
                texts.Add(setting, Table.Text(value));
        }

        return texts;
    }

    private static Option Add(ArchiveCommand command, SettingDescription setting)
    {
        var name = "--" + setting.Name.Replace('_', '-');
        if (setting.Type == SettingType.Flag)
            return command.AddOption<bool?>(name, "true|false", HelpOf(setting));

        var placeholder = PlaceholderOf(setting.Type);
        return command.AddOption(name, setting.IsList ? $"{placeholder},..." : placeholder, HelpOf(setting));
    }

    private static string PlaceholderOf(SettingType type) =>
        type switch
        {
            SettingType.SeriesGroups => "NAME=SERIES SERIES,...",
            SettingType.Series => "SERIES",
            SettingType.Period => "P",
            SettingType.Text => "TEXT",
            SettingType.Word => "WORD",
            _ => "N",
        };

    private static string HelpOf(SettingDescription setting)
    {
        var help = setting.Type == SettingType.Word ? $"{setting.Help} Use {setting.Range}." : setting.Help;
        if (setting.DefaultText is "" or "[]" or "false")
            return help;

        var asTyped = setting.DefaultText.Trim('[', ']').Replace(" ", "");
        return $"{help} Default: {asTyped}.";
    }
}
