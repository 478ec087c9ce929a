using Archive.Core;
using Archive.Econometrics.Regression;
using Archive.Econometrics.UnitRoots;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Trends;

internal sealed class UnitRootAnalysis : SeriesAnalysis
{
    private static readonly Setting<Deterministic> Terms = Setting.Choice(
        "terms",
        new(("none", Deterministic.None), ("constant", Deterministic.Constant), ("trend", Deterministic.Trend)),
        Deterministic.Constant,
        "The deterministic terms for the levels. Differences get at most a constant."
    );
    private static readonly Setting<int?> Lags = Setting.OptionalInteger(
        "lags",
        0,
        200,
        "Lagged differences, and lags of the long-run variance; without it, BIC and 4 (n/100)^(1/4)."
    );
    private static readonly Setting<TimePeriod?> Shift = Setting.Period(
        "shift",
        "The first period of a new level: adds Saikkonen and Lütkepohl's test."
    );
    private static readonly Setting<bool> FindShift = Setting.Flag(
        "find_shift",
        false,
        "Adds the same test with the shift at each series' largest surprise."
    );

    public override string Kind => "unit-root";

    public override string Summary =>
        "ADF, Phillips-Perron and KPSS tests of levels and differences, and a test that allows a level shift.";

    public override string Takes => "Name the series to test.";

    public override string Example => "REER_IPCA --transform log --shift 1999-01";

    protected override IEnumerable<Setting> OwnSettings => [Terms, Lags, Shift, FindShift, SystemSettings.Level];

    protected override void Check(SettingValues settings)
    {
        base.Check(settings);
        if (settings.Has(Shift) && settings.Get(FindShift))
            throw settings.Refuse(FindShift, "'shift' gives the date, so there is none to find.", "Keep one of them.");
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var level = task.Get(SystemSettings.Level);
        var rows = new List<object?[]>();
        foreach (var series in task.Series)
        {
            var read = AlignedSeries.Read(task, series);
            var outcomes = read.Estimate(() => RunTests(task, read));
            rows.AddRange(outcomes.Select(outcome => Row(series, outcome, level)));
        }

        string[] columns =
        [
            PathTables.Series,
            "form",
            "test",
            "statistic",
            "p",
            "verdict",
            "lags",
            "n",
            "critical_10",
            "critical_5",
            "critical_1",
            "shift",
        ];
        const string Title = "Unit-root tests. The null of KPSS is stationarity; that of the others is a unit root";
        return [new("tests", columns, rows) { Title = Title }];
    }

    private static List<TestOutcome> RunTests(AnalysisTask task, AlignedSeries read)
    {
        var levels = read.Column(0);
        var changes = DesignMatrix.Differences(levels);
        List<TestOutcome> outcomes =
        [
            .. StandardTests(task, "level", levels, task.Get(Terms)),
            .. StandardTests(task, "difference", changes, TermsOfChanges(task)),
        ];
        if (task.Get(Shift) is not null || task.Get(FindShift))
            outcomes.AddRange(LevelShiftTests(task, read));

        return outcomes;
    }

    private static TestOutcome[] StandardTests(AnalysisTask task, string form, double[] values, Deterministic terms)
    {
        var lags = task.Get(Lags) ?? Autocorrelation.DefaultLags(values.Length);
        return
        [
            new(form, "adf", AugmentedDickeyFuller(task, values, terms)),
            new(form, "phillips-perron", DickeyFuller.PhillipsPerron(values, terms, lags)),
            new(form, "kpss", Kpss.Test(values, terms, lags)) { NullIsStationarity = true },
        ];
    }

    private static TestOutcome[] LevelShiftTests(AnalysisTask task, AlignedSeries read)
    {
        var levels = read.Column(0);
        var hasTrend = task.Get(Terms) == Deterministic.Trend;
        int? givenRow = task.Get(Shift) is { } given ? read.RowOf(given) : null;
        var shift = LevelShift.Of(levels, hasTrend, givenRow, task.Get(Lags));
        var period = read.Periods[shift.Row];

        // In the differences the shift is one pulse, which is taken out.
        var changes = DesignMatrix.Differences(levels);
        changes[shift.Row - 1] -= shift.Size;
        var testOfChanges = AugmentedDickeyFuller(task, changes, TermsOfChanges(task));

        return
        [
            new("level", "level-shift", shift.Test, period),
            new("difference", "level-shift", testOfChanges, period),
        ];
    }

    private static Deterministic TermsOfChanges(AnalysisTask task) =>
        task.Get(Terms) == Deterministic.None ? Deterministic.None : Deterministic.Constant;

    private static UnitRootTest AugmentedDickeyFuller(AnalysisTask task, double[] values, Deterministic terms)
    {
        var lags = task.Get(Lags) ?? DickeyFuller.ChooseLags(values, terms);
        return DickeyFuller.Augmented(values, terms, lags);
    }

    private static object?[] Row(SeriesId series, TestOutcome outcome, double level)
    {
        var test = outcome.Test;
        var rejectsNull = test.P < level;
        var hasUnitRoot = outcome.NullIsStationarity ? rejectsNull : !rejectsNull;
        return
        [
            series,
            outcome.Form,
            outcome.Name,
            test.Statistic,
            test.P,
            hasUnitRoot ? "unit root" : "stationary",
            test.Lags,
            test.Rows,
            test.Critical.TenPercent,
            test.Critical.FivePercent,
            test.Critical.OnePercent,
            outcome.ShiftPeriod,
        ];
    }

    /// <param name="Form">Whether the levels or the differences were tested.</param>
    private sealed record TestOutcome(string Form, string Name, UnitRootTest Test, TimePeriod? ShiftPeriod = null)
    {
        public bool NullIsStationarity { get; init; }
    }
}
