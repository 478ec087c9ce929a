using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Analyses;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Definition;
using Archive.Experiments.Settings;
using Archive.UseCases.Analyses;
using Archive.Web.Routing;
using static Archive.Web.Api.Common;

namespace Archive.Web.Api;

/// <summary>A route for each kind of analysis, with its settings as parameters, and one for the analyses that experiments have recorded.</summary>
internal static class AnalysisRoutes
{
    private static readonly Parameter Since = new("since", "With real_time, the first vintage.");
    private static readonly Parameter Name = new("name", "Of the experiment's analyses, only this one.");
    private static readonly Parameter List = new(
        "list",
        "List the records and their ids, in place of the tables.",
        Parameter.Flag
    );
    private static readonly Parameter Fill = new(
        "fill",
        "true to bridge gaps of up to three periods with straight lines.",
        Parameter.Flag
    );
    private static readonly Parameter Deflate = new("deflate", "Divide each series by this price index.");
    private static readonly Parameter Adjust = new(
        "adjust",
        "true to adjust the series that are seasonal.",
        Parameter.Flag
    );

    public static Parameter RealTime { get; } =
        new("real_time", "Go through every vintage, and report how the results changed.", Parameter.Flag);

    public static IReadOnlyList<SeriesAnalysis> Kinds { get; } =
    [.. AnalysisRegistry.All.Current.OfType<SeriesAnalysis>()];

    public static IReadOnlyList<Route> All { get; } =
    [
        TableRoute.Stable(
            "analyses",
            "The analyses that an experiment has recorded.",
            [Common.Experiment, Name, List, AsOf, RealTime, Since],
            async ask =>
                ask.Flag(List)
                    ? new([RecordedAnalyses.List(await ask.RecordsAsync(), ask.Text(Name), VantageOf(ask))])
                    : RecordedAnalyses.Show(await ask.RecordsAsync(), ask.Text(Name), VantageOf(ask))
        ),
        .. Kinds.Select(kind =>
            TableRoute.Stable(
                $"analyze/{kind.Kind}",
                kind.Summary,
                [(Series with { Help = kind.Takes }).Required, .. ParametersOf(kind).Skip(1)],
                ask => RunAsync(ask, kind)
            )
        ),
    ];

    public static Parameter[] ParametersOf(SeriesAnalysis kind) =>
        [
            Series,
            AsOf,
            RealTime,
            .. SettingsOf(kind),
            Since,
            Dataset,
            Fill,
            Deflate,
            Common.Frequency,
            Adjust,
            Transform,
        ];

    public static async Task<Report> RunAsync(RequestContext ask, SeriesAnalysis kind)
    {
        var settings = SettingsOf(kind)
            .Where(setting => ask.Text(setting) is not null)
            .ToDictionary(setting => setting.Name, setting => ask.Text(setting)!);
        var steps = RunAnalysis.Steps(
            ask.Flag(Fill),
            ask.Text(Deflate),
            ask.Read(Common.Frequency, text => Frequencies.Parse(text)),
            ask.Flag(Adjust),
            ask.Text(Transform)
        );
        var analyser = Analyser.Of(
            kind.Kind,
            ask.SeriesNames(await ask.DataAsync()),
            settings,
            steps,
            ask.Text(Dataset)
        );
        return await ask.RunLongAsync(session => RunAnalysis.RunAsync(session, analyser, VantageOf(ask)));
    }

    private static IEnumerable<Parameter> SettingsOf(SeriesAnalysis kind) =>
        kind
            .Settings.Append<Setting>(SpecReader.Seed)
            .Select(setting => new Parameter(
                setting.Name,
                setting.DefaultText is "" or "[]"
                    ? setting.Help
                    : $"{setting.Help} Default: {setting.DefaultText.Trim('[', ']')}."
            ));

    private static AnalysisVintages VantageOf(RequestContext ask) =>
        new AnalysisVintages(ask.Moment(AsOf), ask.Flag(RealTime), ask.Moment(Since), ask.Position).Checked();
}
