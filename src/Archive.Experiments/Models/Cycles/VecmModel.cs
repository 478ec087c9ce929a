using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Analyses.Trends;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Models.Cycles;

/// <summary>Models the levels of the target and a few predictors, forecasts the target's level, and applies the experiment's transform to that path.</summary>
internal sealed class VecmModel : Forecaster
{
    private static readonly Setting<int> Partners = Setting.Integer(
        "partners",
        2,
        1,
        12,
        "The most predictors in the system; of more, those whose changes are most correlated with the target's."
    );
    private static readonly Setting<bool> Logs = Setting.Flag(
        "logs",
        true,
        "Takes the logarithm of each series that is always positive."
    );

    public override string Kind => "vecm";

    public override string Summary => "Vector error-correction model of the levels of the target and a few predictors.";

    public override IReadOnlyList<Setting> Settings => [Partners, Logs, .. SystemSettings.All];

    public override ForecastResult Forecast(ForecastTask task)
    {
        var (fitted, members) = Fit(task);
        var end = fitted.Levels.Periods[^1];
        var future = Paths.Run(end.Plus(1), task.Period.Since(end));
        var path = fitted
            .Model.Forecast(Matrix.FromColumns([.. members.Select(member => member.Modelled.At(future))]))
            .Column(0)
            .ToArray();

        var target = members[0];
        var first = members[0].Published.First!.Value;
        var levels = Array.ConvertAll(Paths.Run(first, task.Period.Since(first) + 1), period =>
            period <= end || double.IsFinite(target.Published[period])
                ? target.Published[period]
                : target.Restore(path[period.Since(end) - 1])
        );
        return ForecastResult.Of(
            Transforms.Apply(Observations.Of(first, levels), task.Sample.Target.Transform)[task.Period]
        );
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var fitted = Fit(task).Fitted;
        return
        [
            .. SystemTables
                .Of(fitted)
                .Select(
                    (table, at) =>
                        at > 0
                            ? table
                            : table with
                            {
                                Notes = [$"The system: {Failures.List(fitted.Levels.Series)}.", .. fitted.Notes],
                            }
                ),
        ];
    }

    protected override void Check(SettingValues settings) => SystemSettings.Check(settings);

    private static (FittedSystem Fitted, Member[] Members) Fit(ForecastTask task) =>
        task.AcrossHorizons.Once(nameof(VecmModel), () =>
        {
            var series = task.Sample.RequireLongPeriods().RequireOwnPeriods().Target.Series;
            var published = task.Data.Find(series)!;
            var target = Member.Of(series, published, task);
            if (Gap(target.Modelled) is { } gap)
                throw new RefusalException(
                    "sample.gap",
                    $"'vecm' needs a target without gaps, and {series} has no value for {gap}.",
                    "Set a 'window' or 'start' that begins later."
                );

            // Its own faults would otherwise be blamed on each predictor.
            Aligned.Of([(series, target.Modelled)]).Independent();
            Member[] members = [target, .. Choose(task, target)];
            return (
                SystemSettings.Fit(
                    task.Settings,
                    Aligned.Of([.. members.Select(member => (member.Series, member.Modelled))]),
                    task.Seed
                ),
                members
            );
        });

    private static Member[] Choose(ForecastTask task, Member target)
    {
        var leftOut = new LeftOut();
        var rows = target.Modelled.Rows().Count(row => double.IsFinite(row.Value));
        var offered = leftOut.Keep(task.Sample.Predictors, series =>
        {
            var prepared = task.Sample.Spec.Recipe.Prepare(series, task.Data, ownCode: false).Values;
            var member = Member.Of(series, FrequencyConversion.Convert(prepared, target.Published.Frequency), task);
            var pair = Aligned.Of([(target.Series, target.Modelled), (series, member.Modelled)]).Independent();
            var changes = DesignMatrix.Differences(pair.Values);

            // A short series would win by chance, and then cut the sample of all the others.
            return Tuple.Create(
                member,
                Math.Abs(Autocorrelation.Cross(changes.Column(0), changes.Column(1), 0)[0]),
                IsLong(pair.Periods.Length, rows)
            );
        });
        return offered.Count == 0
            ? throw new RefusalException(
                "sample.no_predictors",
                $"No predictor can join {target.Series} in a system. {leftOut.First}".Trim(),
                "List others under 'predictors'."
            )
            :
            [
                .. (
                    offered.Count <= task.Get(Partners)
                        ? offered
                        : [.. offered.OrderByDescending(one => (one.Item3, one.Item2)).Take(task.Get(Partners))]
                ).Select(one => one.Item1),
            ];
    }

    private static TimePeriod? Gap(Observations values) =>
        values
            .Rows()
            .Where(row => double.IsFinite(row.Value) && row.Period < values.LastWithValue)
            .Select(row => (TimePeriod?)row.Period.Plus(1))
            .LastOrDefault(next => double.IsNaN(values[next!.Value]));

    private static bool IsLong(int shared, int rows) => 10 * shared >= 9 * rows;

    /// <param name="Modelled">From the start of the window on, in logs if <paramref name="InLogs"/>.</param>
    private sealed record Member(SeriesId Series, Observations Published, Observations Modelled, bool InLogs)
    {
        public static Member Of(SeriesId series, Observations published, ForecastTask task)
        {
            var window = published.Between(task.Sample.Periods[0], null);
            var inLogs = task.Get(Logs) && !window.Rows().Any(row => row.Value <= 0);
            return new(series, published, inLogs ? Transforms.Log(window) : window, inLogs);
        }

        public double Restore(double modelled) => InLogs ? Portable.Exp(modelled) : modelled;
    }
}
