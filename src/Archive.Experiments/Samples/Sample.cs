using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Inputs;
using Archive.Experiments.Preparation;

namespace Archive.Experiments.Samples;

/// <summary>
/// One target and its predictors at one origin. Each part is built when first asked for, once for all the models that
/// share the sample, on any thread; so nothing that it returns may be changed.
/// </summary>
/// <param name="through">Predictors' values for later periods are ignored; null keeps them all.</param>
internal sealed class Sample(Target target, SampleSpec spec, KnownData data, TimePeriod? through = null)
{
    private readonly SharedWork _shared = new();

    public Target Target => target;

    public SampleSpec Spec => spec;

    public TimePeriod? Through => through;

    /// <summary>The whole transformed target as known at the origin, whatever the window.</summary>
    public Observations History => _shared.Once(nameof(History), ReadHistory);

    /// <summary>Each row's period, oldest first: the target's own, or in the interpolated design a day.</summary>
    public IReadOnlyList<TimePeriod> Periods => Window.Periods;

    /// <summary>The target in each row; NaN where it has no value, which is never so on the last row.</summary>
    public double[] Y => Window.Y;

    /// <summary>The series offered as predictors, whether or not the panel keeps them. Never the target.</summary>
    public IReadOnlyList<SeriesId> Predictors => _shared.Once(nameof(Predictors), MatchPredictors);

    public Panel Panel => _shared.Once(nameof(Panel), BuildPanel);

    /// <summary>The panel if a model has asked for it.</summary>
    public Panel? BuiltPanel { get; private set; }

    private TargetWindow Window =>
        spec.Layout == DesignKind.Interpolated
            ? Days.Window
            : _shared.Once(nameof(Window), () => TargetWindow.Of(History, spec));

    private InterpolatedDays Days => _shared.Once(nameof(Days), InterpolateDays);

    /// <exception cref="RefusalException">The target is daily or weekly.</exception>
    public Sample RequireLongPeriods()
    {
        if (History.Frequency.IsDated())
            throw new RefusalException(
                "model.frequency",
                $"This model forecasts months or longer periods, and {target.Series} is {History.Frequency.Name()}.",
                "Use 'di' or another regression model."
            );

        return this;
    }

    /// <exception cref="RefusalException">The rows are days, not the target's own periods.</exception>
    public Sample RequireOwnPeriods()
    {
        if (spec.Layout == DesignKind.Interpolated)
            throw new RefusalException(
                "design.unfit",
                "This model takes no interpolated days.",
                "Give it design = \"aligned\", and a 'window' in the target's periods."
            );

        return this;
    }

    /// <summary>The rows from the last one to a period of the target.</summary>
    public int StepsTo(TimePeriod period) => Window.StepsTo(period);

    /// <summary>
    /// A predictor after the experiment's preparation steps and its own transformation, not moved: for models that
    /// handle the ragged edge themselves.
    /// </summary>
    public PreparedSeries Prepared(SeriesId series) => _shared.Once(series, () => Prepare(series));

    /// <summary>As <see cref="Prepared"/>, but a series that cannot be is null, and marked as left out.</summary>
    public (Predictor Predictor, PreparedSeries? Prepared) Offered(SeriesId series)
    {
        var predictor = new Predictor(series, data.MetadataOf(series)[Metadata.Category], Treatment: "");
        try
        {
            var prepared = Prepared(series);
            return (predictor with { Treatment = prepared.Description }, prepared);
        }
        catch (Exception error) when (IsFaultOfData(error))
        {
            return (LeaveOut(predictor, error), null);
        }
    }

    /// <summary>The target's lags, then each factor's, then each predictor's.</summary>
    public Design Design(int steps, DesignShape shape) =>
        _shared.Once((steps, shape), () => new Design(Y, steps, Regressors(shape)));

    public IEnumerable<Regressor> Regressors(DesignShape shape)
    {
        var regressors = new List<Regressor>();
        regressors.AddRange(new Regressor(RegressorKind.Target, target.Series.ToString(), Y).Lags(shape.TargetLags));

        // The panel is read only where it is needed, since all that is read goes on record.
        if (shape.Factors > 0 && shape.FactorLags > 0)
        {
            foreach (var factor in Factors(Panel.Components(shape.Factors).Scores))
                regressors.AddRange(factor.Lags(shape.FactorLags));
        }

        if (shape.PredictorLags > 0)
        {
            foreach (var predictor in Variables(Panel.RequirePredictors()))
                regressors.AddRange(predictor.Lags(shape.PredictorLags));
        }

        return regressors;
    }

    /// <summary>Scores over the sample's rows, as regressors.</summary>
    public static IEnumerable<Regressor> Factors(Matrix scores)
    {
        for (var factor = 0; factor < scores.Columns; factor++)
            yield return new Regressor(RegressorKind.Factor, $"factor {factor + 1}", ColumnOf(scores, factor));
    }

    /// <summary>Other work that several models may need. It must depend on the sample and the key alone.</summary>
    /// <param name="key">Compared by value: a string, a record or a tuple.</param>
    public T Once<T>(object key, Func<T> compute) => _shared.Once(Tuple.Create(key), compute);

    private static IEnumerable<Regressor> Variables(Panel panel)
    {
        foreach (var (column, predictor) in panel.Predictors.Index())
        {
            var values = ColumnOf(panel.Values, column);
            yield return new(RegressorKind.Predictor, predictor.Series.ToString(), values, Predictor: predictor);
        }
    }

    private static ReadOnlyMemory<double> ColumnOf(Matrix matrix, int column) =>
        matrix.Data.AsMemory(column * matrix.Rows, matrix.Rows);

    private Observations ReadHistory()
    {
        var history = target.Read(data);
        if (history?.LastWithValue is null)
            throw new RefusalException(
                "sample.too_short",
                $"{target.Series} has no value to forecast from.",
                "Choose a later origin or another transform."
            );

        return history;
    }

    private IReadOnlyList<SeriesId> MatchPredictors() =>
        [.. data.Match(spec.Predictors).Except([target.Series, .. data.Match(spec.Excluded)])];

    private Panel BuildPanel()
    {
        var panel = new Panel(Y.Length, Predictors.Select(OfferToPanel));
        BuiltPanel = panel;
        return panel;
    }

    private InterpolatedDays InterpolateDays()
    {
        var zone = data.ZoneOf(data.Dataset ?? target.Series.Dataset);
        var today = PeriodGrid.BusinessDays.Holding(data.Moment.InZone(zone).Date);
        var covariates =
            spec.Covariates.Count > 0
                ? data.Match(spec.Covariates)
                : Predictors.Where(series => data.Find(series)!.Frequency.IsDated());

        // Left lazy: a design that is refused has read no covariate, and its record says so.
        var prepared = covariates.Select(TryPrepare).OfType<PreparedSeries>();
        return new InterpolatedDays(History, spec, today, prepared);
    }

    private PreparedSeries Prepare(SeriesId series)
    {
        var prepared = spec.Recipe.Prepare(series, data, ownCode: true);
        return prepared with { Values = prepared.Values.Between(null, through) };
    }

    private PreparedSeries? TryPrepare(SeriesId series)
    {
        try
        {
            return Prepared(series);
        }
        catch (Exception error) when (IsFaultOfData(error))
        {
            return null;
        }
    }

    private (Predictor, double[]) OfferToPanel(SeriesId series)
    {
        var (predictor, prepared) = Offered(series);
        if (prepared is null)
            return (predictor, []);

        var staleness = RaggedEdge.Staleness(prepared.Values, History.LastWithValue!.Value);
        if (staleness is not null)
            return (predictor with { LeftOut = staleness }, []);

        try
        {
            return (predictor, Column(prepared));
        }
        catch (Exception error) when (IsFaultOfData(error))
        {
            return (LeaveOut(predictor, error), []);
        }
    }

    private double[] Column(PreparedSeries series) =>
        spec.Layout switch
        {
            DesignKind.SameDay => SameDayColumn(series),
            DesignKind.Interpolated => Days.Column(series),
            _ => RaggedEdge.Align(series.Values, Window.Grid, Y.Length),
        };

    /// <summary>Shared with every other sample that has the same rows.</summary>
    private double[] SameDayColumn(PreparedSeries series)
    {
        var key = (series.Series, spec.Recipe.Identity, Periods[0], Periods[^1], Periods.Count, through);
        return data.Once(key, () => SameDay.Column(series, Window, data, through));
    }

    private static bool IsFaultOfData(Exception error) => error is RefusalException or EstimationException;

    private static Predictor LeaveOut(Predictor predictor, Exception error)
    {
        var cause = error is RefusalException refused ? refused.Refusal.Cause : error.Message;
        return predictor with { LeftOut = $"it could not be prepared: {cause.TrimEnd('.')}" };
    }
}
