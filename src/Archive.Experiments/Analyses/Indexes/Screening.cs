using Archive.Core;
using Archive.Econometrics.Indexes;
using Archive.Econometrics.Regression;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Indexes;

/// <summary>The candidates for leading series, prepared and put through the Granger tests.</summary>
internal sealed class Screening
{
    private static readonly Choices<LeadingVerdict> VerdictWords = new(
        ("chosen", LeadingVerdict.Chosen),
        ("does-not-lead", LeadingVerdict.DoesNotLead),
        ("coincident", LeadingVerdict.Coincident),
        ("similar-to-chosen", LeadingVerdict.SimilarToChosen),
        ("surplus", LeadingVerdict.Surplus)
    );

    public static readonly Setting<IReadOnlyList<string>> Rates = Setting.SeriesList(
        "rates",
        "Leading series that are rates, and so take no logarithm."
    );

    private static readonly Setting<IReadOnlyList<int>> Lags = Setting.Integers(
        "granger_lags",
        IndexDefaults.GrangerLags,
        1,
        60,
        "A candidate must pass the Granger test at each of these lags."
    );
    private static readonly Setting<double> Level = Setting.Number(
        "granger_level",
        IndexDefaults.GrangerLevel,
        0.0001,
        0.5,
        "The level of the Granger tests."
    );
    private static readonly Setting<int?> Needed = Setting.OptionalInteger(
        "causes",
        1,
        100,
        "How many coincident series a candidate must cause; without it, three in four."
    );
    private static readonly Setting<double> MaxCorrelation = Setting.Number(
        "max_correlation",
        IndexDefaults.MaxCorrelation,
        0,
        1,
        "A candidate more correlated than this with a coincident series, or with one already chosen, is dropped."
    );
    private static readonly Setting<int> Most = Setting.Integer(
        "max_leading",
        IndexDefaults.MaxLeading,
        1,
        100,
        "The most leading series to choose."
    );

    private readonly CoincidentSeries _coincident;
    private readonly LeadingScreen _screen;
    private readonly (LeadingSeries Series, LeadingCandidate Tests, LeadingVerdict Verdict)[] _candidates;

    public Screening(AnalysisTask task, CoincidentSeries coincident, IEnumerable<SeriesId> candidates)
    {
        var count = coincident.Growth.Columns;
        _coincident = coincident;
        _screen = new(
            task.Get(Lags),
            task.Get(Level),
            Math.Min(count, task.Get(Needed) ?? IndexDefaults.CausesNeeded(count)),
            task.Get(MaxCorrelation),
            task.Get(Most)
        );
        var rates = task.Data.Match(task.Get(Rates));
        var tested = LeftOut.Keep(candidates.Except(task.Series), series =>
        {
            var read = LeadingSeries.Read(task, series, coincident, rates.Contains(series));
            return Tuple.Create(read, _screen.Test(read.Values, coincident.Growth));
        });
        var verdicts = _screen.Choose([.. tested.Select(one => one.Item2)]);
        _candidates =
        [
            .. tested
                .Select((one, at) => (one.Item1, one.Item2, verdicts[at]))
                .OrderBy(one => _screen.Evidence(one.Item2)),
        ];
    }

    public static IEnumerable<Setting> Settings => [Rates, Lags, Level, Needed, MaxCorrelation, Most];

    public LeftOut LeftOut { get; } = new();

    public IReadOnlyList<LeadingSeries> Chosen =>
        [.. _candidates.Where(one => one.Verdict == LeadingVerdict.Chosen).Select(one => one.Series)];

    public static void Check(SettingValues settings)
    {
        if (settings.Get(Lags).Count == 0)
            throw settings.Refuse(Lags, "The list of lags is empty.", "Give at least one.");
    }

    public Table Verdicts() =>
        new(
            "screening",
            [Paths.Series, "verdict", "p", "correlation", "treatment", "phillips_perron", "kpss"],
            [
                .. _candidates
                    .OrderBy(one => one.Verdict != LeadingVerdict.Chosen)
                    .Select(one =>
                        new object?[]
                        {
                            one.Series.Series,
                            VerdictWords.WordFor(one.Verdict),
                            _screen.Evidence(one.Tests),
                            one.Tests.Correlation,
                            one.Series.Treatment,
                            one.Series.PhillipsPerron.Statistic,
                            one.Series.Stationarity.Statistic,
                        }
                    ),
            ]
        )
        {
            Title =
                $"Candidates for leading series; p is the level at which one causes {_screen.Needed} coincident series at every lag",
            Notes = [.. LeftOut.Notes],
        };

    /// <summary>The paper's table 7: the tests of the chosen series, in both directions.</summary>
    public Table Directions() =>
        new(
            "granger",
            [Paths.Series, "coincident", "lags", "p", "reverse_p", "direction"],
            [
                .. from one in _candidates
                where one.Verdict == LeadingVerdict.Chosen
                from column in Enumerable.Range(0, _coincident.Growth.Columns)
                let pair = LeadingScreen.Overlap(one.Series.Values, _coincident.Growth.Column(column).ToArray())
                from lags in _screen.Lags.Index()
                let p = one.Tests.Causes[lags.Index, column]
                let reverse = Granger.Test(pair.Second, pair.First, lags.Item).P
                select new object?[]
                {
                    one.Series.Series,
                    _coincident.Levels.Series[column],
                    lags.Item,
                    p,
                    reverse,
                    (p < _screen.Level, reverse < _screen.Level) switch
                    {
                        (true, true) => "both",
                        (true, _) => "causes",
                        (_, true) => "caused",
                        _ => "none",
                    },
                },
            ]
        )
        {
            Title = "Granger tests of the chosen series",
        };
}
