using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.CommonTrends;

/// <summary>An estimate with its standard error and its 95% band.</summary>
internal readonly record struct Band(double Value, double StandardError, double Lower, double Upper);

/// <summary>A residual bootstrap of the shocks' effects, which estimates the cointegrating vectors afresh in each draw.</summary>
internal sealed class EffectsBootstrap
{
    /// <summary>Nearly all draws lie on one side of a share that is close to 0 or 1, and a full correction would shrink its band to nothing.</summary>
    private const double MaxBias = 0.5;

    private static readonly double BandWidth = Normal.Quantile(0.975),
        CentralWidth = 2 * Normal.Quantile(0.95);
    private readonly ShockEffects _estimate;
    private readonly ShockEffects[] _replicas;

    public EffectsBootstrap(Vecm model, int horizon, int draws, Rng rng)
    {
        _estimate = ShockEffects.Of(model, horizon);
        _replicas =
        [
            .. Enumerable
                .Range(0, draws)
                .Select(draw => Resample(model, horizon, rng.Fork(draw)))
                .OfType<ShockEffects>(),
        ];
        if (_replicas.Length < Math.Max(2, draws / 2))
            throw new EstimationException(
                EstimationException.NoConvergence,
                "The bootstrap failed in most draws: the fitted model is explosive or nearly singular."
            );
    }

    /// <summary>
    /// The band is Efron's bias-corrected percentile interval, since estimated responses die out too fast and are skewed.
    /// The standard error is read from the central 90% of the draws, since one explosive draw would swamp a standard deviation.
    /// </summary>
    public Band Of(Func<ShockEffects, double> effect)
    {
        var value = effect(_estimate);
        var draws = Array.ConvertAll(_replicas, replica => effect(replica));
        var below = draws.Sum(draw =>
            draw < value ? 1
            : draw == value ? 0.5
            : 0
        );
        var bias = Math.Clamp(Normal.Quantile((below + 0.5) / (draws.Length + 1)), -MaxBias, MaxBias);

        // The k-th of n ordered draws stands at probability k / (n + 1).
        double At(double probability) =>
            Vectors.Quantile(draws, Math.Clamp((probability * (draws.Length + 1) - 1) / (draws.Length - 1), 0, 1));
        return new(
            value,
            (At(0.95) - At(0.05)) / CentralWidth,
            Math.Min(value, At(Normal.Cdf(2 * bias - BandWidth))),
            Math.Max(value, At(Normal.Cdf(2 * bias + BandWidth)))
        );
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
            return ShockEffects.Of(new Vecm(new Johansen(levels, system.Order, system.Terms), model.Rank), horizon);
        }
        catch (EstimationException)
        {
            return null;
        }
    }
}
