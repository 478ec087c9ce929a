using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;

namespace Archive.Experiments.Models.Indexes;

/// <summary>A design with a constant in front, as the nonlinear estimators take it.</summary>
/// <param name="Periods">The period whose value each row explains.</param>
/// <param name="Now">The regressors from which the forecast is made.</param>
internal sealed record Equation(
    Matrix X,
    double[] Y,
    IReadOnlyList<TimePeriod> Periods,
    IReadOnlyList<string> Terms,
    double[] Now
)
{
    /// <summary>Only the design's first <paramref name="columns"/> are taken, if that is given.</summary>
    public static Equation Of(ForecastTask task, Design design, int? columns = null)
    {
        var count = columns ?? design.Columns.Count;
        return new(
            Econometrics.Regression.DesignMatrix.WithConstant(design.X.Slice(.., ..count)),
            design.Y,
            [.. design.Rows.Select(row => task.Sample.Periods[row + task.Steps])],
            ["constant", .. design.Columns.Take(count).Select(column => column.Label)],
            [1, .. design.Now[..count]]
        );
    }

    /// <summary>With a further regressor that is 1 in one row, and 0 in the others and in the forecast.</summary>
    public Equation WithDummy(int row)
    {
        var dummy = Matrix.Create(X.Rows, 1, (other, _) => other == row ? 1 : 0);
        return this with
        {
            X = Matrix.SideBySide(X, dummy),
            Terms = [.. Terms, $"dummy {Periods[row]}"],
            Now = [.. Now, 0],
        };
    }

    public double Forecast(double[] coefficients) => Vectors.Dot(coefficients, Now);

    public Table Contributions(double[] coefficients, Sentence source) =>
        DirectFit.Contributions(Terms, coefficients, Now, source);
}
