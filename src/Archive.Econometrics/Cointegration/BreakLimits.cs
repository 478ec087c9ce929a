using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Cointegration;

/// <summary>
/// The limits of the rank statistics when the deterministic terms break. The same random walks are run with and without
/// the breaks, and the ratio of the two sets of moments scales Doornik's, which cancels most of the noise and of the
/// bias from short walks.
/// </summary>
internal static class BreakLimits
{
    private const int Steps = 200;
    private const int Draws = 2500;

    /// <summary>For 1 to <paramref name="series"/> common trends.</summary>
    public static (RankLimit Trace, RankLimit MaxEigenvalue)[] Of(
        DeterministicTerms terms,
        int rows,
        int series,
        Rng rng
    )
    {
        var plain = new (RankLimit Trace, RankLimit MaxEigenvalue)[series];
        for (var trends = 1; trends <= series; trends++)
            plain[trends - 1] = (RankLimit.OfTrace(terms.Case, trends), RankLimit.OfMaxEigenvalue(terms.Case, trends));

        if (terms.Breaks.Count == 0)
            return plain;

        var scaled = terms with
        {
            Seasons = 1,
            Breaks = [.. terms.Breaks.Select(row => Math.Clamp(row * Steps / rows, 2, Steps - 3))],
        };
        var withBreaks = new Sampler(scaled, series);
        var withoutBreaks = new Sampler(scaled with { Breaks = [] }, series);
        for (var draw = 0; draw < Draws; draw++)
        {
            var shocks = Matrix.Create(Steps, series, (_, _) => rng.NextNormal());
            var walks = LaggedWalks(shocks);
            withBreaks.Record(draw, shocks, walks);
            withoutBreaks.Record(draw, shocks, walks);
        }

        var limits = new (RankLimit Trace, RankLimit MaxEigenvalue)[series];
        for (var i = 0; i < series; i++)
        {
            var trace = Scale(plain[i].Trace, withBreaks.Traces.Column(i), withoutBreaks.Traces.Column(i));
            var maxEigenvalue = Scale(
                plain[i].MaxEigenvalue,
                withBreaks.Maxima.Column(i),
                withoutBreaks.Maxima.Column(i)
            );
            limits[i] = (trace, maxEigenvalue);
        }

        return limits;
    }

    /// <summary>Each row holds the sums of the shocks before it.</summary>
    private static Matrix LaggedWalks(Matrix shocks)
    {
        var walks = new Matrix(Steps, shocks.Columns);
        for (var column = 0; column < shocks.Columns; column++)
        for (var t = 1; t < Steps; t++)
            walks[t, column] = walks[t - 1, column] + shocks[t - 1, column];

        return walks;
    }

    private static RankLimit Scale(RankLimit plain, ReadOnlySpan<double> withBreaks, ReadOnlySpan<double> withoutBreaks)
    {
        var mean = Vectors.Mean(withBreaks);
        var plainMean = Vectors.Mean(withoutBreaks);
        var variance = Vectors.Variance(withBreaks);
        var plainVariance = Vectors.Variance(withoutBreaks);

        // A ratio of variances from a chi-squared(1) is noisy, so the known variance enters as a control variate,
        // weighted by how alike the two are.
        var likeness = Math.Min(1, plainMean / mean);
        return new(
            mean * (1 + likeness * (plain.Mean / plainMean - 1)),
            variance * (1 + likeness * (plain.Variance / plainVariance - 1))
        );
    }

    private sealed class Sampler
    {
        /// <summary>An orthonormal basis of the deterministic terms, the unrestricted ones first.</summary>
        private readonly Matrix _deterministic;
        private readonly int _controls;
        private readonly int _walksReplaced;

        public Sampler(DeterministicTerms terms, int series)
        {
            // An unrestricted constant or trend makes the levels drift, and the drift takes the place of one random
            // walk.
            _walksReplaced = terms.Case is JohansenCase.Constant or JohansenCase.Trend ? 1 : 0;
            var drift = Matrix.Create(Steps, _walksReplaced, (t, _) => terms.Case == JohansenCase.Trend ? t * t : t);
            var controls = terms.Unrestricted(0, Steps, order: 0);
            _controls = Qr.Of(controls).Rank;
            _deterministic = Qr.Of(Matrix.SideBySide(controls, terms.Restricted(0, Steps), drift)).Q();
            Traces = new(Draws, series);
            Maxima = new(Draws, series);
        }

        public Matrix Traces { get; }

        public Matrix Maxima { get; }

        public void Record(int draw, Matrix shocks, Matrix walks)
        {
            var regressors = Matrix.SideBySide(_deterministic, walks);
            var explained = Cholesky.Of(regressors.Gram()).SolveLower(regressors.TransposeTimes(shocks));
            for (var trends = 1; trends <= shocks.Columns; trends++)
            {
                var regressorCount = _deterministic.Columns + trends - _walksReplaced;
                var block = explained.Slice(_controls..regressorCount, ..trends);
                Traces[draw, trends - 1] = Vectors.SumOfSquares(block.Data);
                Maxima[draw, trends - 1] = SymmetricEigen.Leading(block.Gram(), 1).Values[0];
            }
        }
    }
}
