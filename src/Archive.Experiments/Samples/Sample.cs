using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Inputs;
using Archive.Experiments.Preparation;

namespace Archive.Experiments.Samples;

/// <summary>
/// One target and its predictors at one origin. Each part is built when first asked for, once for all the models that share the sample,
/// on any thread; so nothing that it returns may be changed.
/// </summary>
/// <param name="through">Predictors' values for later periods are ignored; null keeps them all.</param>
internal sealed class Sample(Target target, SampleSpec spec, KnownData data, TimePeriod? through = null)
{
    private readonly SharedWork _shared = new();

    public Target Target => target;

    public SampleSpec Spec => spec;

    public TimePeriod? Through => through;

    /// <summary>The whole transformed target as known at the origin, whatever the window.</summary>
    public Observations History =>
        _shared.Once(nameof(History), () =>
            target.Read(data) is { LastWithValue: not null } history
                ? history
                : throw new RefusalException(
                    "sample.too_short",
                    $"{target.Series} has no value to forecast from.",
                    "Choose a later origin or another transform."
                )
        );

    /// <summary>The period of each row, oldest first: the target's own, or business days in the interpolated design.</summary>
    public IReadOnlyList<TimePeriod> Periods => Window.Periods;

    /// <summary>The target in each row; NaN where it has no value, which is never so on the last row.</summary>
    public double[] Y => Window.Y;

    /// <summary>The series offered as predictors, whether or not the panel keeps them. The target is never among them.</summary>
    public IReadOnlyList<SeriesId> Predictors =>
        _shared.Once<IReadOnlyList<SeriesId>>(nameof(Predictors), () =>
            [.. data.Match(spec.Predictors).Except([target.Series, .. data.Match(spec.Excluded)])]
        );

    public Panel Panel => _shared.Once(nameof(Panel), () => BuiltPanel = new Panel(Y.Length, Predictors.Select(Offer)));

    /// <summary>The panel if a model has asked for it.</summary>
    public Panel? BuiltPanel { get; private set; }

    private TargetWindow Window =>
        spec.Layout == DesignKind.Interpolated
            ? Days.Window
            : _shared.Once(nameof(Window), () => TargetWindow.Of(History, spec));

    private InterpolatedDays Days => _shared.Once(nameof(Days), () =>
        {
            var today = PeriodGrid.BusinessDays.Holding(
                data.Moment.InZone(data.ZoneOf(data.Dataset ?? target.Series.Dataset)).Date
            );
            var covariates =
                spec.Covariates.Count > 0
                    ? data.Match(spec.Covariates)
                    : Predictors.Where(series => data.Find(series)!.Frequency.IsDated());
            return new InterpolatedDays(History, spec, today, covariates.Select(TryPrepare).OfType<PreparedSeries>());
        });

    /// <exception cref="RefusalException">The target is daily or weekly.</exception>
    public Sample RequireLongPeriods() =>
        !History.Frequency.IsDated()
            ? this
            : throw new RefusalException(
                "model.frequency",
                $"This model forecasts months or longer periods, and {target.Series} is {History.Frequency.Name()}.",
                "Use 'di' or another regression model."
            );

    /// <exception cref="RefusalException">The rows are days, not the target's own periods.</exception>
    public Sample RequireOwnPeriods() =>
        spec.Layout != DesignKind.Interpolated
            ? this
            : throw new RefusalException(
                "design.unfit",
                "This model takes no interpolated days.",
                "Give it design = \"aligned\", and a 'window' in the target's periods."
            );

    /// <summary>The rows from the last one to a period of the target.</summary>
    public int StepsTo(TimePeriod period) => Window.StepsTo(period);

    /// <summary>
    /// A predictor after the experiment's preparation steps and its own transformation, not moved: for models that handle the ragged edge themselves.
    /// </summary>
    public PreparedSeries Prepared(SeriesId series) => _shared.Once(series, () =>
        {
            var prepared = spec.Recipe.Prepare(series, data, ownCode: true);
            return prepared with { Values = prepared.Values.Between(null, through) };
        });

    /// <summary>As <see cref="Prepared"/>, but a series that cannot be prepared is null, and is marked as left out.</summary>
    public (Predictor Predictor, PreparedSeries? Prepared) Offered(SeriesId series)
    {
        var (predictor, prepared) = Trying<PreparedSeries?>(
            new(series, data.MetadataOf(series)[Metadata.Category], ""),
            () => Prepared(series),
            null
        );
        return (predictor with { Treatment = prepared?.Description ?? "" }, prepared);
    }

    /// <summary>The target's lags, then each factor's, then each predictor's.</summary>
    public Design Design(int steps, DesignShape shape) =>
        _shared.Once((steps, shape), () => new Design(Y, steps, Regressors(shape)));

    public IEnumerable<Regressor> Regressors(DesignShape shape) =>
        [
            .. new Regressor(RegressorKind.Target, target.Series.ToString(), Y).Lags(shape.TargetLags),
            .. shape.Factors * shape.FactorLags == 0
                ? []
                : Factors(Panel.Components(shape.Factors).Scores).SelectMany(factor => factor.Lags(shape.FactorLags)),
            .. shape.PredictorLags == 0
                ? []
                : Variables(Panel.RequirePredictors()).SelectMany(predictor => predictor.Lags(shape.PredictorLags)),
        ];

    /// <summary>Scores over the sample's rows, as regressors.</summary>
    public static IEnumerable<Regressor> Factors(Matrix scores) =>
        Enumerable
            .Range(0, scores.Columns)
            .Select(factor => new Regressor(RegressorKind.Factor, $"factor {factor + 1}", ColumnOf(scores, factor)));

    /// <summary>Any other work on this sample that several models may need. It must depend on the sample and the key alone.</summary>
    /// <param name="key">Compared by value: a string, a record or a tuple.</param>
    public T Once<T>(object key, Func<T> compute) => _shared.Once(Tuple.Create(key), compute);

    private static IEnumerable<Regressor> Variables(Panel panel) =>
        panel.Predictors.Select(
            (predictor, column) =>
                new Regressor(
                    RegressorKind.Predictor,
                    predictor.Series.ToString(),
                    ColumnOf(panel.Values, column),
                    Predictor: predictor
                )
        );

    private static ReadOnlyMemory<double> ColumnOf(Matrix matrix, int column) =>
        matrix.Data.AsMemory(column * matrix.Rows, matrix.Rows);

    private PreparedSeries? TryPrepare(SeriesId series)
    {
        try
        {
            return Prepared(series);
        }
        catch (Exception error) when (error is RefusalException or EstimationException)
        {
            return null;
        }
    }

    private double[] Column(PreparedSeries series) =>
        spec.Layout switch
        {
            DesignKind.SameDay => data.Once(
                (series.Series, spec.Recipe.Identity, Periods[0], Periods[^1], Periods.Count, through),
                () => SameDay.Column(series, Window, data, through)
            ),
            DesignKind.Interpolated => Days.Column(series),
            _ => RaggedEdge.Align(series.Values, Window.Grid, Y.Length),
        };

    private (Predictor, double[]) Offer(SeriesId series)
    {
        var (predictor, prepared) = Offered(series);
        if (prepared is null)
            return (predictor, []);
        return RaggedEdge.Staleness(prepared.Values, History.LastWithValue!.Value) is { } stale
            ? (predictor with { LeftOut = stale }, [])
            : Trying(predictor, () => Column(prepared), []);
    }

    private static (Predictor Predictor, T Value) Trying<T>(Predictor predictor, Func<T> work, T otherwise)
    {
        try
        {
            return (predictor, work());
        }
        catch (Exception error) when (error is RefusalException or EstimationException)
        {
            return (
                predictor with
                {
                    LeftOut =
                        $"it could not be prepared: {((error as RefusalException)?.Refusal.Cause ?? error.Message).TrimEnd('.')}",
                },
                otherwise
            );
        }
    }
}
