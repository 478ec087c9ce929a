using Archive.Core;
using Archive.Experiments.Analyses;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Definition;
using Archive.Experiments.Settings;

namespace Archive.UseCases.Analyses;

/// <summary>What a setting's value is, or each of its values where it takes a list.</summary>
internal enum SettingType
{
    Flag,
    SeriesGroups,
    Series,
    Period,
    Text,

    /// <summary>One of the words that its range lists.</summary>
    Word,
    Number,
}

/// <param name="Range">What it accepts, as it reads after "Use".</param>
/// <param name="DefaultText">The default as a file would have it; empty where there is none.</param>
internal sealed record SettingDescription(
    string Name,
    string Help,
    string Range,
    string DefaultText,
    SettingType Type,
    bool IsList
);

/// <summary>A kind of analysis that can be run on any series.</summary>
/// <param name="Takes">Which series it is given, as a sentence.</param>
/// <param name="Example">The arguments of a command line that runs it.</param>
/// <param name="Settings">Its own, and then the seed.</param>
internal sealed record AnalysisDescription(
    string Kind,
    string Summary,
    string Takes,
    string Example,
    IReadOnlyList<SettingDescription> Settings
);

/// <summary>Describes the analyses, so that a face can offer each with its settings.</summary>
internal static class DescribeAnalyses
{
    public static IReadOnlyList<AnalysisDescription> All { get; } =
    [.. AnalysisRegistry.All.Current.OfType<SeriesAnalysis>().Select(Describe)];

    /// <summary>The name of every kind, also of one that only a file can set up.</summary>
    public static IEnumerable<string> Names => AnalysisRegistry.All.Current.Select(analysis => analysis.Kind);

    /// <exception cref="RefusalException">There is no such kind.</exception>
    public static void RequireKind(string kind) => AnalysisRegistry.All.Find(kind);

    private static AnalysisDescription Describe(SeriesAnalysis analysis)
    {
        var settings = analysis.Settings.Append(SpecReader.Seed).Select(Describe);
        return new(analysis.Kind, analysis.Summary, analysis.Takes, analysis.Example, [.. settings]);
    }

    private static SettingDescription Describe(Setting setting)
    {
        var isList = setting.Range.StartsWith("a list", StringComparison.Ordinal);
        return new(setting.Name, setting.Help, setting.Range, setting.DefaultText, TypeOf(setting), isList);
    }

    private static SettingType TypeOf(Setting setting) =>
        setting switch
        {
            Setting<bool> => SettingType.Flag,
            Setting<IReadOnlyList<SeriesGroup>> => SettingType.SeriesGroups,
            { NamesSeries: true } => SettingType.Series,
            Setting<TimePeriod?> or Setting<IReadOnlyList<TimePeriod>> => SettingType.Period,
            Setting<IReadOnlyList<string>> => SettingType.Text,
            _ when setting.Range.StartsWith("one of ", StringComparison.Ordinal) => SettingType.Word,
            _ => SettingType.Number,
        };
}
