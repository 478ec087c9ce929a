using Archive.Econometrics.Factors;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Indexes;

/// <summary>The settings that give a diffusion index its regressors, shared by the linear model and the nonlinear ones.</summary>
internal sealed class IndexForm(int lags, int factors)
{
    private static readonly Setting<int> FactorLags = Setting.Integer(
        "factor_lags",
        1,
        1,
        24,
        "Values of each factor, from the newest back."
    );
    private static readonly Setting<int> Stack = Setting.Integer(
        "stack",
        0,
        0,
        12,
        "Lags of every predictor that join the panel before its components are taken."
    );
    private static readonly Setting<bool> Binary = Setting.Flag(
        "binary",
        false,
        "True keeps only whether each predictor is above its mean."
    );
    private static readonly Setting<Selection> Select = Setting.Choice(
        "select",
        Selection.None,
        "With bic, the lags, factors and factor lags are the most to try; with one of Bai and Ng's criteria, the factors are."
    );

    private readonly Setting<int> _lags = Setting.Integer(
        "lags",
        lags,
        0,
        400,
        "Values of the target, from the newest back."
    );
    private readonly Setting<int> _factors = Setting.Integer(
        "factors",
        factors,
        1,
        100,
        "Principal components of the predictors."
    );

    private enum Selection
    {
        None,
        Bic,
        Icp1,
        Icp2,
        Icp3,
    }

    /// <summary>The form on which Ferreira and Castelar build their nonlinear models.</summary>
    public static IndexForm OneFactor { get; } = new(lags: 0, factors: 1);

    public IReadOnlyList<Setting> Settings => [_lags, _factors, FactorLags, Select, Stack, Binary];

    public Design Design(ForecastTask task)
    {
        var sample = task.Sample;
        var stack = task.Get(Stack);
        var components = Components(sample, task.Get(_factors), stack, task.Get(Binary));
        var scores = Matrix.Create(sample.Y.Length, components.Count, (row, factor) =>
            row < stack ? double.NaN : components.Scores[row - stack, factor]
        );
        Regressor[] Columns(DesignShape shape) =>
            [
                .. sample.Regressors(new(shape.TargetLags)),
                .. Sample.Factors(scores).Take(shape.Factors).SelectMany(factor => factor.Lags(shape.FactorLags)),
            ];

        var most = new DesignShape(task.Get(_lags), components.Count, task.Get(FactorLags));
        return new(
            sample.Y,
            task.Steps,
            Columns(
                task.Get(Select) switch
                {
                    Selection.None => most,
                    Selection.Bic => ByBic(task, most, Columns),
                    var criterion => most with
                    {
                        Factors = Math.Max(1, components.Select(Enum.Parse<BaiNg>(criterion.ToString()))),
                    },
                }
            )
        );
    }

    /// <summary>Every form is judged on the rows that the largest can use.</summary>
    private static DesignShape ByBic(ForecastTask task, DesignShape most, Func<DesignShape, Regressor[]> columns)
    {
        var common = new Design(task.Sample.Y, task.Steps, columns(most)).TargetOnOwnRows(task.Sample.Y, task.Steps);
        var shapes =
            from lags in Enumerable.Range(Math.Min(1, most.TargetLags), Math.Max(1, most.TargetLags))
            from factors in Enumerable.Range(1, most.Factors)
            from factorLags in Enumerable.Range(1, most.FactorLags)
            select new DesignShape(lags, factors, factorLags);
        return shapes.MinBy(shape => new DirectFit(new Design(common, task.Steps, columns(shape))).Bic) ?? most;
    }

    private static PrincipalComponents Components(Sample sample, int count, int stack, bool binary) =>
        stack == 0 && !binary
            ? sample.Panel.Components(count)
            : sample.Once((nameof(IndexForm), count, stack, binary), () =>
            {
                var panel = sample.Panel.RequirePredictors().Values;
                EstimationException.RequireRows(panel.Rows, stack + 2, "A stacked panel");
                var values = binary
                    ? Matrix.Create(panel.Rows, panel.Columns, (row, column) => panel[row, column] > 0 ? 1 : 0)
                    : panel;
                return PrincipalComponents.Of(
                    Matrix.SideBySide([
                        .. Enumerable.Range(0, stack + 1).Select(lag => values.Slice((stack - lag)..^lag, ..)),
                    ]),
                    count
                );
            });
}
