using Archive.Econometrics.Factors;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Indexes;

/// <summary>The settings that give a diffusion index its regressors, in the linear model and the others.</summary>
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
        new(
            ("none", Selection.None),
            ("bic", Selection.Bic),
            ("icp1", Selection.Icp1),
            ("icp2", Selection.Icp2),
            ("icp3", Selection.Icp3)
        ),
        Selection.None,
        "With bic, the lags, factors and factor lags are the most to try; "
            + "with one of Bai and Ng's criteria, the factors are."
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

        var largest = new DesignShape(task.Get(_lags), components.Count, task.Get(FactorLags));
        var shape = task.Get(Select) switch
        {
            Selection.Bic => ChooseByBic(task, largest, scores),
            Selection.Icp1 => ChooseFactors(largest, components, BaiNg.Icp1),
            Selection.Icp2 => ChooseFactors(largest, components, BaiNg.Icp2),
            Selection.Icp3 => ChooseFactors(largest, components, BaiNg.Icp3),
            _ => largest,
        };
        return new Design(sample.Y, task.Steps, Columns(sample, scores, shape));
    }

    private static Regressor[] Columns(Sample sample, Matrix scores, DesignShape shape)
    {
        var targetLags = sample.Regressors(new DesignShape(shape.TargetLags));
        var factorLags = Sample.Factors(scores).Take(shape.Factors).SelectMany(factor => factor.Lags(shape.FactorLags));
        return [.. targetLags, .. factorLags];
    }

    private static DesignShape ChooseFactors(DesignShape largest, PrincipalComponents components, BaiNg criterion)
    {
        var count = Math.Max(1, components.Select(criterion));
        return largest with { Factors = count };
    }

    /// <summary>Every form is judged on the rows that the largest can use.</summary>
    private static DesignShape ChooseByBic(ForecastTask task, DesignShape largest, Matrix scores)
    {
        var sample = task.Sample;
        var largestDesign = new Design(sample.Y, task.Steps, Columns(sample, scores, largest));
        var commonTarget = largestDesign.TargetOnOwnRows(sample.Y, task.Steps);
        var shapes =
            from lags in Enumerable.Range(Math.Min(1, largest.TargetLags), Math.Max(1, largest.TargetLags))
            from factors in Enumerable.Range(1, largest.Factors)
            from factorLags in Enumerable.Range(1, largest.FactorLags)
            select new DesignShape(lags, factors, factorLags);
        return shapes.MinBy(BicOf) ?? largest;

        double BicOf(DesignShape shape)
        {
            var design = new Design(commonTarget, task.Steps, Columns(sample, scores, shape));
            return new DirectFit(design).Bic;
        }
    }

    private static PrincipalComponents Components(Sample sample, int count, int stack, bool binary)
    {
        if (stack == 0 && !binary)
            return sample.Panel.Components(count);

        var key = (nameof(IndexForm), count, stack, binary);
        return sample.Once(key, () => PrincipalComponents.Of(StackedPanel(sample, stack, binary), count));
    }

    /// <summary>The panel beside its own lags, less the first rows, which lack them.</summary>
    private static Matrix StackedPanel(Sample sample, int stack, bool binary)
    {
        var panel = sample.Panel.RequirePredictors().Values;
        EstimationException.RequireRows(panel.Rows, stack + 2, "A stacked panel");

        var values = binary ? IsAboveMean(panel) : panel;
        var lagged = Enumerable.Range(0, stack + 1).Select(lag => values.Slice((stack - lag)..^lag, ..));
        return Matrix.SideBySide([.. lagged]);
    }

    private static Matrix IsAboveMean(Matrix standardised) =>
        Matrix.Create(standardised.Rows, standardised.Columns, (row, column) => standardised[row, column] > 0 ? 1 : 0);
}
