using Archive.Econometrics.Optimisation;

namespace Archive.Econometrics.Adjustment;

/// <summary>
/// Minimises a concentrated likelihood in one autoregressive coefficient, which may have several dips or be least at a
/// bound.
/// </summary>
internal static class ProfileLikelihood
{
    private const int Steps = 20;

    public static double Minimise(Func<double, double> function, double low, double high)
    {
        var step = (high - low) / Steps;
        var grid = Enumerable.Range(0, Steps + 1).Select(i => low + i * step);
        var best = grid.Select(at => (At: at, Value: function(at))).MinBy(point => point.Value);

        var refined = Brent.Minimise(function, Math.Max(low, best.At - step), Math.Min(high, best.At + step));
        return refined.Value < best.Value ? refined.At : best.At;
    }
}
