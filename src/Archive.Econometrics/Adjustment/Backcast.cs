using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Adjustment;

/// <summary>
/// Fills the missing rows of a short series from long ones, by y(t+1) = a y(t) + b'x(t) + e(t+1) (Duarte, Issler and Spacov, equation 10).
/// The series is seen without error where it is seen at all, so the Kalman filter and smoother have a closed form, and b can be concentrated out.
/// </summary>
/// <param name="Coefficients">a, then b.</param>
/// <param name="Deviations">The standard deviation of each smoothed value, given the coefficients; 0 where it is observed.</param>
internal sealed record Backcast(
    double[] Coefficients,
    double[] StandardErrors,
    double ShockDeviation,
    double[] Values,
    double[] Deviations
)
{
    private const double MaxPersistence = 0.999;

    /// <summary>Exact maximum likelihood, starting from the steady state of the first row. NaN marks the rows to fill.</summary>
    public static Backcast Of(double[] series, Matrix indicators)
    {
        EstimationException.RequireRows(series.Count(double.IsFinite), indicators.Columns + 5, "Backcasting");
        var persistence = Profile.Minimise(
            a => new Filter(series, indicators, a).Deviance,
            -MaxPersistence,
            MaxPersistence
        );
        var filter = new Filter(series, indicators, persistence);
        var slopes = filter.Fit.Coefficients;

        // The Gauss-Newton regression gives errors that allow for the persistence being estimated too.
        const double Nudge = 1e-6;
        var onPersistence = Vectors.Subtract(
            filter.Fit.Residuals,
            new Filter(series, indicators, persistence + Nudge).Surprises(slopes)
        );
        Vectors.Scale(1 / Nudge, onPersistence);
        var errors = Ols.Fit(
                Matrix.SideBySide(Matrix.FromColumns(onPersistence), filter.Regressors),
                filter.Fit.Residuals
            )
            .StandardErrors();

        var deviation = Math.Sqrt(filter.Fit.ResidualSumOfSquares / filter.Fit.Rows);
        var (values, variances) = filter.Smooth();
        return new(
            [persistence, .. slopes],
            errors,
            deviation,
            values,
            Array.ConvertAll(variances, variance => deviation * Math.Sqrt(Math.Max(0, variance)))
        );
    }

    /// <summary>The prediction of each row from the rows before is carried + loadings times b, with a variance in units of the shock's.</summary>
    private sealed class Filter
    {
        private readonly double[] _series,
            _carried,
            _variances,
            _targets;
        private readonly Matrix _loadings;
        private readonly double _persistence;

        public Filter(double[] series, Matrix indicators, double a)
        {
            _series = series;
            _persistence = a;
            _carried = new double[series.Length];
            _variances = new double[series.Length];
            _loadings = indicators / (1 - a);
            _variances[0] = 1 / (1 - a * a);
            for (var t = 1; t < series.Length; t++)
            {
                var seen = double.IsFinite(series[t - 1]);
                (_carried[t], _variances[t]) = seen
                    ? (a * series[t - 1], 1)
                    : (a * _carried[t - 1], a * a * _variances[t - 1] + 1);
                for (var j = 0; j < indicators.Columns; j++)
                    _loadings[t, j] = indicators[t - 1, j] + (seen ? 0 : a * _loadings[t - 1, j]);
            }

            int[] rows = [.. Enumerable.Range(0, series.Length).Where(t => double.IsFinite(series[t]))];
            Regressors = Matrix.Create(rows.Length, indicators.Columns, (i, j) =>
                _loadings[rows[i], j] / Math.Sqrt(_variances[rows[i]])
            );
            _targets = Array.ConvertAll(rows, t => (series[t] - _carried[t]) / Math.Sqrt(_variances[t]));
            Fit = Ols.Fit(Regressors, _targets);
            Deviance =
                rows.Length * Portable.Log(Fit.ResidualSumOfSquares + double.Epsilon)
                + rows.Sum(t => Portable.Log(_variances[t]));
        }

        public Matrix Regressors { get; }

        public Ols Fit { get; }

        /// <summary>Minus twice the concentrated log likelihood, but for a constant.</summary>
        public double Deviance { get; }

        public double[] Surprises(double[] slopes) => Vectors.Subtract(_targets, Regressors * slopes);

        /// <summary>Only the next observed row adds to what the filter knew.</summary>
        public (double[] Values, double[] Variances) Smooth()
        {
            double[] values = _loadings * Fit.Coefficients,
                variances = [.. _variances];
            Vectors.Axpy(1, _carried, values);
            double pull = 0,
                precision = 0;
            for (var t = values.Length - 1; t >= 0; t--)
            {
                (pull, precision) = double.IsFinite(_series[t])
                    ? ((_series[t] - values[t]) / variances[t], 1 / variances[t])
                    : (pull * _persistence, precision * _persistence * _persistence);
                (values[t], variances[t]) = double.IsFinite(_series[t])
                    ? (_series[t], 0)
                    : (values[t] + variances[t] * pull, variances[t] - variances[t] * variances[t] * precision);
            }
            return (values, variances);
        }
    }
}
