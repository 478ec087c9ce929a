using Archive.Econometrics.ForecastTests;

namespace Archive.Econometrics.Inference;

/// <summary>Pesaran and Timmermann's (1992) test that forecasts call the direction better than chance.</summary>
internal static class PesaranTimmermann
{
    /// <summary>One-sided against the normal. Null where either the outcomes or the calls never vary.</summary>
    public static AccuracyTestResult? Test(IReadOnlyList<(bool Happened, bool Called)> calls)
    {
        double n = calls.Count;
        var happened = calls.Count(call => call.Happened) / n;
        var called = calls.Count(call => call.Called) / n;

        // The paper's variance, less its term in 1/n², is this product over n.
        var spread = 4 * happened * (1 - happened) * called * (1 - called);
        if (!(spread > 0))
            return null;

        var byChance = happened * called + (1 - happened) * (1 - called);
        var hitRate = calls.Count(call => call.Happened == call.Called) / n;
        var statistic = (hitRate - byChance) / Math.Sqrt(spread / n - spread / (n * n));
        return new(statistic, PValue.NormalUpperTail(statistic));
    }
}
