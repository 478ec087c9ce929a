using Archive.Core;

namespace Archive.Formats.Submissions;

/// <summary>Puts together the rows that answer one question: a point, a median, quantiles or draws.</summary>
internal static class ClaimedResult
{
    /// <summary>
    /// The point is the mean, else the median, else the mean of the draws. Draws are kept as the quantiles of their own
    /// distribution.
    /// </summary>
    public static ForecastResult Of(IEnumerable<Claim> claims)
    {
        var byStatistic = claims.ToLookup(claim => claim.Statistic);
        Claim[] stated = [.. OnePerLevel(byStatistic[Statistic.Quantile])];
        CheckNoCrossing(stated);

        double[] draws = [.. byStatistic[Statistic.Draw].Select(claim => claim.Value).Order()];
        Quantile[] quantiles =
            stated.Length > 0
                ? [.. stated.Select(claim => new Quantile(claim.Level, claim.Value))]
                : [.. draws.Select((draw, rank) => new Quantile((rank + 0.5) / draws.Length, draw))];
        return new ForecastResult(PointOf(byStatistic, stated, draws), quantiles, Failure: null);
    }

    private static double PointOf(ILookup<Statistic, Claim> byStatistic, Claim[] quantiles, double[] draws)
    {
        var point = OnePerLevel(byStatistic[Statistic.Point]).FirstOrDefault();
        point ??= OnePerLevel(byStatistic[Statistic.Median]).FirstOrDefault();
        point ??= Array.Find(quantiles, claim => claim.Level == 0.5);
        if (point is not null)
            return point.Value;

        if (draws.Length > 0)
            return draws.Sum(draw => draw / draws.Length);

        throw new RefusalException(
            "submit.no_point",
            "This forecast has quantiles, and no mean or median.",
            "Add a point forecast, or the quantile at 0.5.",
            quantiles[0].Place
        );
    }

    private static void CheckNoCrossing(Claim[] quantiles)
    {
        foreach (var (lower, higher) in quantiles.Zip(quantiles.Skip(1)))
        {
            if (higher.Value < lower.Value)
                throw new RefusalException(
                    "submit.crossing",
                    $"The quantile at {Table.Text(higher.Level)} lies below "
                        + $"the one at {Table.Text(lower.Level)} ({lower.Place}).",
                    "Quantiles must not fall as their level rises.",
                    higher.Place
                );
        }
    }

    /// <summary>One row for each level, by rising level. A row may be repeated, but not contradicted.</summary>
    private static IEnumerable<Claim> OnePerLevel(IEnumerable<Claim> claims)
    {
        foreach (var ofLevel in claims.GroupBy(claim => claim.Level).OrderBy(group => group.Key))
        {
            var first = ofLevel.First();
            var other = ofLevel.FirstOrDefault(claim => claim.Value != first.Value);
            if (other is not null)
                throw new RefusalException(
                    "submit.conflict",
                    $"This forecast is given as {Table.Text(other.Value)} here "
                        + $"and as {Table.Text(first.Value)} at {first.Place}.",
                    "Keep one. A correction is a separate submission.",
                    other.Place
                );

            yield return first;
        }
    }
}
