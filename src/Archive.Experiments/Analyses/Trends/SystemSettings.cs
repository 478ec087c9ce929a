using Archive.Core;
using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Trends;

/// <summary>The choices that define a cointegrated system, shared by the analyses and the <c>vecm</c> model.</summary>
internal static class SystemSettings
{
    /// <summary>Tables of criteria store these words as their columns, in this order.</summary>
    public static readonly Choices<Criterion> Criteria = new(
        ("aic", Criterion.Aic),
        ("bic", Criterion.Bic),
        ("hq", Criterion.Hq)
    );
    public static readonly Setting<Criterion> LagCriterion = Setting.Choice(
        "criterion",
        Criteria,
        Criterion.Hq,
        "The information criterion that chooses the lags."
    );

    private static readonly Setting<JohansenCase> Terms = Setting.Choice(
        "terms",
        new(
            ("none", JohansenCase.None),
            ("restricted-constant", JohansenCase.RestrictedConstant),
            ("constant", JohansenCase.Constant),
            ("restricted-trend", JohansenCase.RestrictedTrend),
            ("trend", JohansenCase.Trend)
        ),
        JohansenCase.Constant,
        "The deterministic terms; a restricted one enters only the cointegrating relations."
    );
    private static readonly Setting<int?> Lags = Setting.OptionalInteger(
        "lags",
        1,
        36,
        "Lags of the VAR in levels, one more than the lagged differences; without it the criterion chooses."
    );
    private static readonly Setting<int> MaxLags = Setting.Integer(
        "max_lags",
        8,
        1,
        36,
        "The most lags that the criterion may choose."
    );
    private static readonly Setting<int?> Rank = Setting.OptionalInteger(
        "rank",
        0,
        30,
        "The number of cointegrating relations; without it the trace test chooses."
    );
    private static readonly Setting<IReadOnlyList<TimePeriod>> Breaks = Setting.Periods(
        "breaks",
        "The first period of each new level. One outside the sample is passed over."
    );
    private static readonly Setting<bool> BrokenTrend = Setting.Flag(
        "broken_trend",
        false,
        "Lets each break change the trend's slope too; needs terms = restricted-trend."
    );
    private static readonly Setting<bool> Seasonals = Setting.Flag(
        "seasonals",
        false,
        "Adds centred seasonal dummies."
    );

    public static Setting<double> Level { get; } =
        Setting.Number("level", 0.05, 0.0001, 0.5, "The level of the tests.");

    public static IEnumerable<Setting> All =>
        [Terms, Lags, MaxLags, LagCriterion, Rank, Level, Breaks, BrokenTrend, Seasonals];

    public static void Check(SettingValues settings)
    {
        var terms = settings.Get(Terms);
        var hasBreaks = settings.Get(Breaks).Count > 0;
        if (settings.Get(BrokenTrend) && (terms != JohansenCase.RestrictedTrend || !hasBreaks))
        {
            throw settings.Refuse(
                BrokenTrend,
                "A broken trend needs a trend and a break.",
                "Set terms to restricted-trend, and list 'breaks'."
            );
        }

        if (terms == JohansenCase.None && hasBreaks)
        {
            throw settings.Refuse(
                Breaks,
                "A model with no constant has no level to break.",
                "Set terms to restricted-constant or more."
            );
        }
    }

    public static FittedSystem Fit(SettingValues settings, AlignedSeries levels, long seed)
    {
        if (settings.Get(Rank) > levels.Series.Count)
        {
            throw settings.Refuse(
                Rank,
                $"{levels.Series.Count} series cannot have {settings.Get(Rank)} cointegrating relations.",
                $"Use 0 to {levels.Series.Count}."
            );
        }

        return levels.Estimate(() => Estimate(settings, levels, seed));
    }

    private static FittedSystem Estimate(SettingValues settings, AlignedSeries levels, long seed)
    {
        var terms = TermsFor(settings, levels);
        var givenLags = settings.Get(Lags);
        var orders = givenLags is null ? VarOrder.Compare(levels.Values, settings.Get(MaxLags), terms) : [];
        var lags = givenLags ?? VarOrder.Choose(orders, settings.Get(LagCriterion));
        var system = new Johansen(levels.Values, lags, terms);

        var tests = RankTest.All(system, new Rng(seed, "breaks"));
        var testedRank = RankTest.Choose(tests, settings.Get(Level));
        var model = new Vecm(system, settings.Get(Rank) ?? testedRank);

        var summary = Summarise(levels, system.Order, model.Rank, testedRank);
        var breakNotes = settings
            .Get(Breaks)
            .Where(period => !IsInSample(levels, period))
            .Select(Sentence (period) => $"The break in {period} lies outside the sample, and is passed over.");
        return new(levels, orders, tests, model, [summary, .. breakNotes]);
    }

    private static Sentence Summarise(AlignedSeries levels, int lags, int rank, int testedRank)
    {
        var first = levels.Periods[0];
        var last = levels.Periods[^1];
        if (lags == 1)
        {
            var test = rank == testedRank ? "" : $"; the trace test gives {testedRank}";
            return $"{first} to {last}, 1 lag in levels, rank {rank}{test}.";
        }

        if (rank == testedRank)
            return $"{first} to {last}, {lags} lags in levels, rank {rank}.";

        return $"{first} to {last}, {lags} lags in levels, rank {rank}; the trace test gives {testedRank}.";
    }

    private static DeterministicTerms TermsFor(SettingValues settings, AlignedSeries levels)
    {
        var breakRows = settings.Get(Breaks).Where(period => IsInSample(levels, period)).Select(levels.RowOf);
        return new(settings.Get(Terms))
        {
            Seasons = settings.Get(Seasonals) ? levels.PerYear : 1,
            Breaks = [.. breakRows.Distinct().Order()],
            BreaksTrend = settings.Get(BrokenTrend),
        };
    }

    /// <summary>A break in the first period has no earlier level to break from.</summary>
    private static bool IsInSample(AlignedSeries levels, TimePeriod breakPeriod)
    {
        var row = levels.RowOf(breakPeriod);
        return row > 0 && row < levels.Periods.Length;
    }
}
