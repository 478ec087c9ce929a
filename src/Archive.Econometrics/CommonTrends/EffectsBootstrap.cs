using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.CommonTrends;

/// <summary>An estimate with its standard error and its 95% band.</summary>
internal readonly record struct Band(double Value, double StandardError, double Lower, double Upper);

/// <summary>
/// A residual bootstrap of the shocks' effects, which estimates the cointegrating vectors afresh in each draw.
/// </summary>
internal sealed class EffectsBootstrap
{
    /// <summary>
    /// Nearly all draws lie on one side of a share that is close to 0 or 1, and a full correction would shrink its band
    /// to nothing.
    /// </summary>
    private const double MaxBias = 0.5;

    // In standard deviations of a normal distribution: half of its central 95%, and the whole of its central 90%.
    private static readonly double BandHalfWidth = Normal.Quantile(0.975);
    private static readonly double CentralWidth = 2 * Normal.Quantile(0.95);

    private readonly ShockEffects _estimate;
    private readonly ShockEffects[] _replicas;

    public EffectsBootstrap(Vecm model, int horizon, int draws, Rng rng)
    {
        _estimate = ShockEffects.Of(model, horizon);
        var attempts = Enumerable.Range(0, draws).Select(draw => Resample(model, horizon, rng.Fork(draw)));
        _replicas = [.. attempts.OfType<ShockEffects>()];
        if (_replicas.Length < Math.Max(2, draws / 2))
            throw new EstimationException(
                EstimationException.NoConvergence,
                "The bootstrap failed in most draws: the fitted model is explosive or nearly singular."
            );
    }

    /// <summary>
    /// The band is Efron's bias-corrected percentile interval, since estimated responses die out too fast and are
    /// skewed. The standard error is read from the central 90% of the draws, since one explosive draw would swamp a
    /// standard deviation.
    /// </summary>
    public Band Of(Func<ShockEffects, double> effect)
    {
        var value = effect(_estimate);
        var draws = Array.ConvertAll(_replicas, replica => effect(replica));
        var bias = MedianBias(value, draws);

        var standardError = (Quantile(draws, 0.95) - Quantile(draws, 0.05)) / CentralWidth;
        var lower = Quantile(draws, Normal.Cdf(2 * bias - BandHalfWidth));
        var upper = Quantile(draws, Normal.Cdf(2 * bias + BandHalfWidth));
        return new(value, standardError, Math.Min(value, lower), Math.Max(value, upper));
    }

    /// <summary>
    /// Efron's z0: the normal quantile of the share of draws below the estimate. A tie counts as half.
    /// </summary>
    private static double MedianBias(double value, double[] draws)
    {
        var below = 0.0;
        foreach (var draw in draws)
        {
            if (draw < value)
                below += 1;
            else if (draw == value)
                below += 0.5;
        }

        return Math.Clamp(Normal.Quantile((below + 0.5) / (draws.Length + 1)), -MaxBias, MaxBias);
    }

    /// <summary>The k-th of n ordered draws stands at probability k / (n + 1).</summary>
    private static double Quantile(double[] draws, double probability)
    {
        var position = (probability * (draws.Length + 1) - 1) / (draws.Length - 1);
        return Vectors.Quantile(draws, Math.Clamp(position, 0, 1));
    }

    private static ShockEffects? Resample(Vecm model, int horizon, Rng rng)
    {
        var system = model.System;

        // Without a free constant the residuals need not average zero.
        var means = model.Residuals.TransposeTimes([.. Enumerable.Repeat(1.0 / system.Rows, system.Rows)]);
        int[] rows = [.. Enumerable.Range(0, system.Rows).Select(_ => rng.NextInt(system.Rows))];
        var shocks = Matrix.Create(system.Rows, system.Series, (row, series) =>
            model.Residuals[rows[row], series] - means[series]
        );

        try
        {
            var levels = model.Continue(system.Levels.Slice(..system.Order, ..), system.Order, shocks);
            var refitted = new Vecm(new Johansen(levels, system.Order, system.Terms), model.Rank);
            return ShockEffects.Of(refitted, horizon);
        }
        catch (EstimationException)
        {
            return null;
        }
    }
}
