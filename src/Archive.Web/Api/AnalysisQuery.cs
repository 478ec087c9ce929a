using Archive.Core;
using Archive.UseCases.Analyses;
using Archive.UseCases.Vintages;
using Archive.Web.Http;

namespace Archive.Web.Api;

/// <summary>
/// A request to run the analysis that its endpoint's metadata names. Each kind has its own settings, so no record can
/// list the parameters.
/// </summary>
internal sealed class AnalysisQuery(RequestContext request)
{
    private static readonly Parameter Since = new("since", Help.Since);
    private static readonly Parameter Dataset = new("dataset", Help.Dataset);
    private static readonly Parameter Fill = new(
        "fill",
        "true to bridge gaps of up to three periods with straight lines.",
        ParameterType.Flag
    );
    private static readonly Parameter Deflate = new("deflate", "Divide each series by this price index.");
    private static readonly Parameter Frequency = new("frequency", Help.Frequency);
    private static readonly Parameter Adjust = new(
        "adjust",
        "true to adjust the series that are seasonal.",
        ParameterType.Flag
    );
    private static readonly Parameter Transform = new("transform", Help.Transform);

    public static Parameter Series { get; } = new("series", Help.Series, ParameterType.List);

    public static Parameter AsOf { get; } = new("as_of", Help.AsOf);

    public static Parameter RealTime { get; } = new("real_time", Help.RealTime, ParameterType.Flag);

    public AnalysisDescription Analysis { get; } = request.Endpoint.Metadata.GetRequiredMetadata<AnalysisDescription>();

    public bool IsRealTime => FlagOf(RealTime);

    public AnalysisVintages Vintages => new AnalysisVintages(MomentOf(AsOf), IsRealTime, MomentOf(Since)).Checked();

    public static ValueTask<AnalysisQuery?> BindAsync(HttpContext context) =>
        new(new AnalysisQuery(RequestContext.Of(context)));

    /// <summary>All of its parameters but the series.</summary>
    public static Parameter[] OptionsOf(AnalysisDescription analysis) =>
        [
            AsOf,
            RealTime,
            .. analysis.Settings.Select(ParameterOf),
            Since,
            Dataset,
            Fill,
            Deflate,
            Frequency,
            Adjust,
            Transform,
        ];

    public IReadOnlyList<string> TextsOf(Parameter parameter) => ListValue.Of(request.Http, parameter.Name).Values;

    public string? TextOf(Parameter parameter) => TextValue.Of(request.Http, parameter.Name).Text;

    public async Task<AnalysisPlan> PlanAsync()
    {
        var settings = new Dictionary<string, string>();
        foreach (var setting in Analysis.Settings)
        {
            if (TextValue.Of(request.Http, setting.Name).Text is { } text)
                settings.Add(setting.Name, text);
        }

        var preparation = new PreparationRequest(
            FlagOf(Fill),
            TextOf(Deflate),
            TextValue.Of(request.Http, Frequency.Name).Parse(text => Frequencies.Parse(text)),
            FlagOf(Adjust),
            TextOf(Transform)
        );
        var series = await FindSeries.SplitNamesAsync(request.Ledger, TextsOf(Series), TextOf(Dataset));
        return AnalysisPlan.Of(Analysis.Kind, series, settings, preparation, TextOf(Dataset));
    }

    private static Parameter ParameterOf(SettingDescription setting)
    {
        var hasDefault = setting.DefaultText is not ("" or "[]");
        return new(
            setting.Name,
            hasDefault ? $"{setting.Help} Default: {setting.DefaultText.Trim('[', ']')}." : setting.Help
        );
    }

    private bool FlagOf(Parameter parameter) => FlagValue.Of(request.Http, parameter.Name).Value;

    private Moment? MomentOf(Parameter parameter) => MomentValue.Of(request.Http, parameter.Name).Value;
}
