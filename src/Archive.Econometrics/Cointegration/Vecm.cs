using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Cointegration;

/// <summary>
/// A vector error-correction model by maximum likelihood: dy(t) = Alpha Beta' (y(t-1), restricted terms) + Gamma
/// (lagged dy) + unrestricted terms + e(t). Rank 0 is a VAR in differences, and full rank a VAR in levels.
/// </summary>
internal sealed class Vecm
{
    private readonly Matrix _unrestrictedCoefficients;

    public Vecm(Johansen system, int rank)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rank, system.Series);
        System = system;
        Rank = rank;
        Beta = NormalisedRelations(system, rank);
        Corrections = system.LongRun * Beta;

        var regression = Qr.Of(Matrix.SideBySide(system.Unrestricted, Corrections, system.LaggedChanges));
        var coefficients = regression.Solve(system.Changes).Transpose();
        var terms = system.Unrestricted.Columns;
        _unrestrictedCoefficients = coefficients.Slice(.., ..terms);
        Alpha = coefficients.Slice(.., terms..(terms + rank));
        Gamma = coefficients.Slice(.., (terms + rank)..);
        LevelsVar = ToLevelsVar(Alpha, Beta, Gamma);

        Residuals = regression.Residuals(system.Changes);
        Sigma = Residuals.Gram() / system.Rows;
    }

    public Johansen System { get; }

    public int Rank { get; }

    /// <summary>The series and then the restricted terms, by relations. Its top square is the identity.</summary>
    public Matrix Beta { get; }

    public Matrix Alpha { get; }

    /// <summary>The matrices of the lagged differences, side by side.</summary>
    public Matrix Gamma { get; }

    /// <summary>The lag matrices of the same model as a VAR in levels, side by side.</summary>
    public Matrix LevelsVar { get; }

    /// <summary>The lagged cointegrating relations, at the rows of the residuals.</summary>
    public Matrix Corrections { get; }

    public Matrix Residuals { get; }

    /// <summary>The residuals' covariance, with divisor n.</summary>
    public Matrix Sigma { get; }

    public double LogLikelihood =>
        -System.Rows
        * (System.Series * (SpecialFunctions.HalfLogTwoPi + 0.5) + 0.5 * Cholesky.Of(Sigma).LogDeterminant);

    /// <summary>Steps ahead by series.</summary>
    public Matrix Forecast(int steps) => Forecast(Matrix.Create(steps, System.Series, (_, _) => double.NaN));

    /// <summary>
    /// Forecasts over a ragged edge. In each row ahead, the values already known (those not NaN) are kept,
    /// and their surprises move the others' forecasts through the errors' covariance.
    /// </summary>
    public Matrix Forecast(Matrix known)
    {
        var recent = System.Levels.Slice(^System.Order.., ..);
        var forecasts = new List<double[]>();
        for (var step = 0; step < known.Rows; step++)
        {
            var time = System.Levels.Rows + step;
            var withoutShocks = Continue(recent, time, new Matrix(1, System.Series)).Row(System.Order);
            var shocks = ExpectedShocks(Vectors.Subtract(known.Row(step), withoutShocks));
            recent = Continue(recent, time, Matrix.FromRows(shocks)).Slice(1.., ..);
            forecasts.Add(recent.Row(System.Order - 1));
        }

        return Matrix.FromRows(forecasts);
    }

    /// <summary>
    /// The rows of <paramref name="start"/>, then one more for each row of shocks, the first of them being row
    /// <paramref name="first"/> of the sample.
    /// </summary>
    public Matrix Continue(Matrix start, int first, Matrix shocks)
    {
        var restrictedTerms = System.Terms.Restricted(first, shocks.Rows);
        var fromRestricted = (restrictedTerms * Beta.Slice(System.Series.., ..)).TimesTranspose(Alpha);
        var unrestrictedTerms = System.Terms.Unrestricted(first, shocks.Rows, System.Order);
        var fromUnrestricted = unrestrictedTerms.TimesTranspose(_unrestrictedCoefficients);
        return Recurse(start, shocks + fromRestricted + fromUnrestricted);
    }

    /// <summary>
    /// The levels' responses, series by shocks, at 0 to <paramref name="horizon"/> periods after shocks with that
    /// impact.
    /// </summary>
    public Matrix[] Responses(Matrix impact, int horizon)
    {
        Matrix[] responses = [.. Enumerable.Range(0, horizon + 1).Select(_ => new Matrix(impact.Rows, impact.Columns))];
        for (var shock = 0; shock < impact.Columns; shock++)
        {
            var impulse = Matrix.Create(horizon + 1, System.Series, (h, series) => h == 0 ? impact[series, shock] : 0);
            var path = Recurse(new Matrix(System.Order, System.Series), impulse);
            for (var h = 0; h <= horizon; h++)
            for (var series = 0; series < System.Series; series++)
                responses[h][series, shock] = path[System.Order + h, series];
        }

        return responses;
    }

    private static Matrix NormalisedRelations(Johansen system, int rank)
    {
        var vectors = system.Canonical.PredictorWeights.Slice(.., ..rank);
        var beta = vectors * Lu.Of(vectors.Slice(..rank, ..)).Inverse();

        // The top square is the identity exactly, not just to rounding.
        var identity = Matrix.Identity(rank);
        for (var column = 0; column < rank; column++)
            identity.Column(column).CopyTo(beta.Column(column));

        return beta;
    }

    /// <summary>Lag i has Gamma(i) - Gamma(i - 1), and the first also has I + Alpha Beta'.</summary>
    private static Matrix ToLevelsVar(Matrix alpha, Matrix beta, Matrix gamma)
    {
        var n = alpha.Rows;
        var onLevel = Matrix.Identity(n) + alpha.TimesTranspose(beta.Slice(..n, ..));
        var onFirstLag = Matrix.SideBySide(onLevel, new Matrix(n, gamma.Columns));
        var onSameLag = Matrix.SideBySide(gamma, new Matrix(n, n));
        var onNextLag = Matrix.SideBySide(new Matrix(n, n), gamma);
        return onFirstLag + onSameLag - onNextLag;
    }

    /// <summary>The expectation of every series' error, given those of the surprises that are not NaN.</summary>
    private double[] ExpectedShocks(double[] surprises)
    {
        int[] seen = [.. Enumerable.Range(0, System.Series).Where(series => !double.IsNaN(surprises[series]))];
        var seenSurprises = Array.ConvertAll(seen, series => surprises[series]);
        var covarianceWithSeen = Sigma.SelectColumns(seen);
        return covarianceWithSeen * Cholesky.Of(covarianceWithSeen.SelectRows(seen)).Solve(seenSurprises);
    }

    /// <summary>Runs the VAR in levels on from the starting rows, adding a row of inputs at each step.</summary>
    private Matrix Recurse(Matrix start, Matrix inputs)
    {
        var n = System.Series;
        var path = Matrix.Create(start.Rows + inputs.Rows, n, (row, series) =>
            row < start.Rows ? start[row, series] : inputs[row - start.Rows, series]
        );

        for (var row = start.Rows; row < path.Rows; row++)
        for (var lag = 1; lag <= System.Order; lag++)
        for (var from = 0; from < n; from++)
        for (var to = 0; to < n; to++)
            path[row, to] += LevelsVar[to, (lag - 1) * n + from] * path[row - lag, from];

        return path;
    }
}
