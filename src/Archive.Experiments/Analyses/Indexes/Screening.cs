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
    private static readonly Setting<int?> MinCaused = Setting.OptionalInteger(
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
    private static readonly Setting<int> MaxLeading = Setting.Integer(
        "max_leading",
        IndexDefaults.MaxLeading,
        1,
        100,
        "The most leading series to choose."
    );

    private readonly CoincidentSeries _coincident;
    private readonly LeadingScreen _screen;

    /// <summary>The strongest evidence first.</summary>
    private readonly JudgedCandidate[] _candidates;

    public Screening(AnalysisTask task, CoincidentSeries coincident, IEnumerable<SeriesId> candidates)
    {
        var count = coincident.Growth.Columns;
        var minCaused = Math.Min(count, task.Get(MinCaused) ?? IndexDefaults.CausesNeeded(count));
        _coincident = coincident;
        _screen = new(task.Get(Lags), task.Get(Level), minCaused, task.Get(MaxCorrelation), task.Get(MaxLeading));

        var rates = task.Data.Match(task.Get(Rates));
        var tested = LeftOut.Keep(candidates.Except(task.Series), series => Test(task, series, rates.Contains(series)));

        var verdicts = _screen.Choose([.. tested.Select(one => one.Tests)]);
        var judged = tested.Zip(verdicts, (one, verdict) => new JudgedCandidate(one.Prepared, one.Tests, verdict));
        _candidates = [.. judged.OrderBy(one => _screen.Evidence(one.Tests))];
    }

    public static IEnumerable<Setting> Settings => [Rates, Lags, Level, MinCaused, MaxCorrelation, MaxLeading];

    public LeftOutSeries LeftOut { get; } = new();

    public IReadOnlyList<LeadingSeries> Chosen =>
        [.. _candidates.Where(one => one.IsChosen).Select(one => one.Prepared)];

    public static void Check(SettingValues settings)
    {
        if (settings.Get(Lags).Count == 0)
            throw settings.Refuse(Lags, "The list of lags is empty.", "Give at least one.");
    }

    public Table Verdicts()
    {
        var chosenFirst = _candidates.OrderByDescending(one => one.IsChosen);
        string[] columns = [PathTables.Series, "verdict", "p", "correlation", "treatment", "phillips_perron", "kpss"];
        return new("screening", columns, [.. chosenFirst.Select(VerdictRow)])
        {
            Title =
                $"Candidates for leading series; "
                + $"p is the level at which one causes {_screen.Needed} coincident series at every lag",
            Notes = [.. LeftOut.Notes],
        };
    }

    /// <summary>The paper's table 7: the tests of the chosen series, in both directions.</summary>
    public Table Directions()
    {
        var rows = _candidates.Where(one => one.IsChosen).SelectMany(DirectionRows);
        return new("granger", [PathTables.Series, "coincident", "lags", "p", "reverse_p", "direction"], [.. rows])
        {
            Title = "Granger tests of the chosen series",
        };
    }

    private static string Direction(bool causes, bool isCaused)
    {
        if (causes)
            return isCaused ? "both" : "causes";

        return isCaused ? "caused" : "none";
    }

    private TestedCandidate Test(AnalysisTask task, SeriesId series, bool isRate)
    {
        var prepared = LeadingSeries.Read(task, series, _coincident, isRate);
        return new(prepared, _screen.Test(prepared.Values, _coincident.Growth));
    }

    private object?[] VerdictRow(JudgedCandidate candidate) =>
        [
            candidate.Prepared.Series,
            VerdictWords.WordFor(candidate.Verdict),
            _screen.Evidence(candidate.Tests),
            candidate.Tests.Correlation,
            candidate.Prepared.Treatment,
            candidate.Prepared.PhillipsPerron.Statistic,
            candidate.Prepared.Stationarity.Statistic,
        ];

    private IEnumerable<object?[]> DirectionRows(JudgedCandidate candidate)
    {
        foreach (var (column, coincident) in _coincident.Levels.Series.Index())
        {
            var allGrowth = _coincident.Growth.Column(column).ToArray();
            var (leader, growth) = LeadingScreen.Overlap(candidate.Prepared.Values, allGrowth);
            foreach (var (lagIndex, lags) in _screen.Lags.Index())
            {
                var p = candidate.Tests.Causes[lagIndex, column];
                var reverseP = Granger.Test(growth, leader, lags).P;
                var direction = Direction(causes: p < _screen.Level, isCaused: reverseP < _screen.Level);
                yield return [candidate.Prepared.Series, coincident, lags, p, reverseP, direction];
            }
        }
    }

    private sealed record TestedCandidate(LeadingSeries Prepared, LeadingCandidate Tests);

    private sealed record JudgedCandidate(LeadingSeries Prepared, LeadingCandidate Tests, LeadingVerdict Verdict)
    {
        public bool IsChosen => Verdict == LeadingVerdict.Chosen;
    }
}
