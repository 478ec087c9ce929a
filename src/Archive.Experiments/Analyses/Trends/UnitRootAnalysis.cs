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

    protected override IEnumerable<Setting> Own => [Terms, Lags, Shift, FindShift, SystemSettings.Level];

    protected override void Check(SettingValues settings)
    {
        base.Check(settings);
        if (settings.Has(Shift) && settings.Get(FindShift))
            throw settings.Refuse(FindShift, "'shift' gives the date, so there is none to find.", "Keep one of them.");
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task) =>
        [
            new(
                "tests",
                [
                    Paths.Series,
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
                ],
                [
                    .. task
                        .Series.Select(series => Aligned.Read(task, series))
                        .SelectMany(read => read.Estimate(() => Rows(task, read).ToArray())),
                ]
            )
            {
                Title = "Unit-root tests. The null of KPSS is stationarity; that of the others is a unit root",
            },
        ];

    private static IEnumerable<object?[]> Rows(AnalysisTask task, Aligned read)
    {
        var levels = read.Column(0);
        var terms = task.Get(Terms);
        var ofChanges = terms == Deterministic.None ? terms : Deterministic.Constant;
        UnitRootTest Augmented(double[] values, Deterministic with) =>
            DickeyFuller.Augmented(values, with, task.Get(Lags) ?? DickeyFuller.ChooseLags(values, with));
        object?[] Row(string form, string name, UnitRootTest test, TimePeriod? shift = null) =>
            [
                read.Series[0],
                form,
                name,
                test.Statistic,
                test.P,
                test.P < task.Get(SystemSettings.Level) == (name == "kpss") ? "unit root" : "stationary",
                test.Lags,
                test.Rows,
                test.Critical.TenPercent,
                test.Critical.FivePercent,
                test.Critical.OnePercent,
                shift,
            ];

        foreach (
            var (form, values, with) in new[]
            {
                ("level", levels, terms),
                ("difference", DesignMatrix.Differences(levels), ofChanges),
            }
        )
        {
            var lags = task.Get(Lags) ?? Autocorrelation.DefaultLags(values.Length);
            yield return Row(form, "adf", Augmented(values, with));
            yield return Row(form, "phillips-perron", DickeyFuller.PhillipsPerron(values, with, lags));
            yield return Row(form, "kpss", Kpss.Test(values, with, lags));
        }
        if (task.Get(Shift) is null && !task.Get(FindShift))
            yield break;

        var shifted = LevelShift.Of(
            levels,
            terms == Deterministic.Trend,
            task.Get(Shift) is { } period ? read.RowOf(period) : null,
            task.Get(Lags)
        );
        yield return Row("level", "level-shift", shifted.Test, read.Periods[shifted.Row]);

        // In the differences the shift is one pulse, which is taken out.
        var changes = DesignMatrix.Differences(levels);
        changes[shifted.Row - 1] -= shifted.Size;
        yield return Row("difference", "level-shift", Augmented(changes, ofChanges), read.Periods[shifted.Row]);
    }
}
