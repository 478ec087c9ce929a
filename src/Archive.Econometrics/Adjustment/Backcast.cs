using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Adjustment;

/// <summary>
/// Fills the missing rows of a short series from long ones, by y(t+1) = a y(t) + b'x(t) + e(t+1) (Duarte, Issler and
/// Spacov, equation 10). The series is seen without error where it is seen at all, so the Kalman filter and smoother
/// have a closed form, and b can be concentrated out.
/// </summary>
/// <param name="Coefficients">a, then b.</param>
/// <param name="Deviations">
/// The standard deviation of each smoothed value, given the coefficients; 0 where it is observed.
/// </param>
internal sealed record Backcast(
    double[] Coefficients,
    double[] StandardErrors,
    double ShockDeviation,
    double[] Values,
    double[] Deviations
)
{
    private const double MaxPersistence = 0.999;

    /// <summary>
    /// Exact maximum likelihood, starting from the steady state of the first row. NaN marks the rows to fill.
    /// </summary>
    public static Backcast Of(double[] series, Matrix indicators)
    {
        EstimationException.RequireRows(series.Count(double.IsFinite), indicators.Columns + 5, "Backcasting");
        var persistence = ProfileLikelihood.Minimise(
            a => new Filter(series, indicators, a).Deviance,
            -MaxPersistence,
            MaxPersistence
        );
        var filter = new Filter(series, indicators, persistence);
        var standardErrors = GaussNewtonErrors(series, indicators, persistence, filter);
        var shockDeviation = Math.Sqrt(filter.Fit.ResidualSumOfSquares / filter.Fit.Rows);

        var (values, variances) = filter.Smooth();
        var deviations = Array.ConvertAll(variances, variance => shockDeviation * Math.Sqrt(Math.Max(0, variance)));
        return new([persistence, .. filter.Fit.Coefficients], standardErrors, shockDeviation, values, deviations);
    }

    /// <summary>The Gauss-Newton regression gives errors that allow for the persistence being estimated too.</summary>
    private static double[] GaussNewtonErrors(double[] series, Matrix indicators, double persistence, Filter filter)
    {
        const double Step = 1e-6;
        var residuals = filter.Fit.Residuals;
        var stepped = new Filter(series, indicators, persistence + Step);
        var derivative = Vectors.Subtract(residuals, stepped.Surprises(filter.Fit.Coefficients));
        Vectors.Scale(1 / Step, derivative);

        var jacobian = Matrix.SideBySide(Matrix.FromColumns(derivative), filter.Regressors);
        return Ols.Fit(jacobian, residuals).StandardErrors();
    }

    /// <summary>
    /// The prediction of each row from the rows before is carried + loadings times b, with a variance in units of the
    /// shock's.
    /// </summary>
    private sealed class Filter
    {
        private readonly double[] _series;
        private readonly double[] _carried;
        private readonly double[] _variances;
        private readonly double[] _targets;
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
                var isObserved = double.IsFinite(series[t - 1]);
                _carried[t] = isObserved ? a * series[t - 1] : a * _carried[t - 1];
                _variances[t] = isObserved ? 1 : a * a * _variances[t - 1] + 1;
                for (var j = 0; j < indicators.Columns; j++)
                    _loadings[t, j] = indicators[t - 1, j] + (isObserved ? 0 : a * _loadings[t - 1, j]);
            }

            int[] rows = [.. Enumerable.Range(0, series.Length).Where(t => double.IsFinite(series[t]))];
            Regressors = Matrix.Create(rows.Length, indicators.Columns, (i, j) =>
                _loadings[rows[i], j] / Math.Sqrt(_variances[rows[i]])
            );
            _targets = Array.ConvertAll(rows, t => (series[t] - _carried[t]) / Math.Sqrt(_variances[t]));
            Fit = Ols.Fit(Regressors, _targets);

            var logDeterminant = rows.Sum(t => PortableMath.Log(_variances[t]));
            Deviance = rows.Length * PortableMath.Log(Fit.ResidualSumOfSquares + double.Epsilon) + logDeterminant;
        }

        public Matrix Regressors { get; }

        public Ols Fit { get; }

        /// <summary>Minus twice the concentrated log likelihood, but for a constant.</summary>
        public double Deviance { get; }

        public double[] Surprises(double[] slopes) => Vectors.Subtract(_targets, Regressors * slopes);

        /// <summary>Only the next observed row adds to what the filter knew.</summary>
        public (double[] Values, double[] Variances) Smooth()
        {
            var values = _loadings * Fit.Coefficients;
            Vectors.Axpy(1, _carried, values);
            double[] variances = [.. _variances];

            // The next observed row's weighted surprise, and its precision, both carried back to row t.
            var pull = 0.0;
            var precision = 0.0;
            for (var t = values.Length - 1; t >= 0; t--)
            {
                if (double.IsFinite(_series[t]))
                {
                    pull = (_series[t] - values[t]) / variances[t];
                    precision = 1 / variances[t];
                    values[t] = _series[t];
                    variances[t] = 0;
                }
                else
                {
                    pull *= _persistence;
                    precision = precision * _persistence * _persistence;
                    values[t] += variances[t] * pull;
                    variances[t] -= variances[t] * variances[t] * precision;
                }
            }

            return (values, variances);
        }
    }
}
