using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Analyses.Trends;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Models.Cycles;

/// <summary>
/// Models the levels of the target and a few predictors, forecasts the target's level, and applies the experiment's
/// transform to that path.
/// </summary>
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
        var future = PathTables.ConsecutivePeriods(end.Plus(1), task.Period.Since(end));
        var alreadyKnown = Matrix.FromColumns([.. members.Select(member => member.Modelled.At(future))]);
        var path = fitted.Model.Forecast(alreadyKnown).Column(0).ToArray();

        var target = members[0];
        var first = target.Published.First!.Value;
        var periods = PathTables.ConsecutivePeriods(first, task.Period.Since(first) + 1);
        var levels = Observations.Of(first, Array.ConvertAll(periods, LevelIn));
        var transformed = Transforms.Apply(levels, task.Sample.Target.Transform);
        return ForecastResult.Of(transformed[task.Period]);

        double LevelIn(TimePeriod period)
        {
            var published = target.Published[period];
            if (period <= end || double.IsFinite(published))
                return published;

            return target.Restore(path[period.Since(end) - 1]);
        }
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var fitted = Fit(task).Fitted;
        var tables = SystemTables.Of(fitted).ToArray();
        Sentence[] notes = [$"The system: {EstimationFailures.ListNames(fitted.Levels.Series)}.", .. fitted.Notes];
        tables[0] = tables[0] with { Notes = notes };
        return tables;
    }

    protected override void Check(SettingValues settings) => SystemSettings.Check(settings);

    private static (FittedSystem Fitted, Member[] Members) Fit(ForecastTask task) =>
        task.AcrossHorizons.Once(nameof(VecmModel), () => FitSystem(task));

    private static (FittedSystem Fitted, Member[] Members) FitSystem(ForecastTask task)
    {
        var target = ReadTarget(task);
        Member[] members = [target, .. ChoosePartners(task, target)];
        var levels = AlignedSeries.Of([.. members.Select(member => (member.Series, member.Modelled))]);
        return (SystemSettings.Fit(task.Settings, levels, task.Seed), members);
    }

    private static Member ReadTarget(ForecastTask task)
    {
        var series = task.Sample.RequireLongPeriods().RequireOwnPeriods().Target.Series;
        var target = Member.Of(series, task.Data.Find(series)!, task);
        if (StartOfLastGap(target.Modelled) is { } gap)
            throw new RefusalException(
                "sample.gap",
                $"'vecm' needs a target without gaps, and {series} has no value for {gap}.",
                "Set a 'window' or 'start' that begins later."
            );

        // Its own faults would otherwise be blamed on each predictor.
        AlignedSeries.Of([(series, target.Modelled)]).RequireIndependent();
        return target;
    }

    private static IEnumerable<Member> ChoosePartners(ForecastTask task, Member target)
    {
        var leftOut = new LeftOutSeries();
        var targetRows = target.Modelled.Rows().Count(row => double.IsFinite(row.Value));
        var candidates = leftOut.Keep(task.Sample.Predictors, series => Assess(task, target, targetRows, series));
        if (candidates.Count == 0)
            throw new RefusalException(
                "sample.no_predictors",
                $"No predictor can join {target.Series} in a system. {leftOut.Summary}".Trim(),
                "List others under 'predictors'."
            );

        var maxPartners = task.Get(Partners);
        if (candidates.Count <= maxPartners)
            return candidates.Select(candidate => candidate.Member);

        // A short series would win by chance, and then cut the sample of all the others.
        var bestFirst = candidates
            .OrderByDescending(candidate => candidate.IsLong)
            .ThenByDescending(candidate => candidate.Correlation);
        return bestFirst.Take(maxPartners).Select(candidate => candidate.Member);
    }

    private static PartnerCandidate Assess(ForecastTask task, Member target, int targetRows, SeriesId series)
    {
        var prepared = task.Sample.Spec.Recipe.Prepare(series, task.Data, ownCode: false).Values;
        var member = Member.Of(series, FrequencyConversion.Convert(prepared, target.Published.Frequency), task);
        var pair = AlignedSeries.Of([(target.Series, target.Modelled), (series, member.Modelled)]).RequireIndependent();

        var changes = DesignMatrix.Differences(pair.Values);
        var correlation = Autocorrelation.Cross(changes.Column(0), changes.Column(1), 0)[0];
        var isLong = 10 * pair.Periods.Length >= 9 * targetRows;
        return new(member, Math.Abs(correlation), isLong);
    }

    private static TimePeriod? StartOfLastGap(Observations values)
    {
        TimePeriod? gap = null;
        foreach (var (period, value) in values.Rows())
        {
            if (double.IsFinite(value) && period < values.LastWithValue && double.IsNaN(values[period.Plus(1)]))
                gap = period.Plus(1);
        }

        return gap;
    }

    /// <param name="Correlation">Of its changes with the target's, without the sign.</param>
    /// <param name="IsLong">True where it covers at least nine tenths of the target's rows.</param>
    private sealed record PartnerCandidate(Member Member, double Correlation, bool IsLong);

    /// <param name="Modelled">From the start of the window on, in logs if <paramref name="InLogs"/>.</param>
    private sealed record Member(SeriesId Series, Observations Published, Observations Modelled, bool InLogs)
    {
        public static Member Of(SeriesId series, Observations published, ForecastTask task)
        {
            var window = published.Between(task.Sample.Periods[0], null);
            var inLogs = task.Get(Logs) && !window.Rows().Any(row => row.Value <= 0);
            return new(series, published, inLogs ? Transforms.Log(window) : window, inLogs);
        }

        public double Restore(double modelled) => InLogs ? PortableMath.Exp(modelled) : modelled;
    }
}
