using Archive.Core;

namespace Archive.Formats.Submissions;

/// <summary>Puts together the rows that answer one question: a point, a median, quantiles or draws.</summary>
internal static class ClaimedResult
{
    /// <summary>The point is the mean, else the median, else the mean of the draws. Draws are kept as the quantiles of their own distribution.</summary>
    public static ForecastResult Of(IEnumerable<Claim> claims)
    {
        var rows = claims.ToLookup(claim => claim.Statistic);
        Claim[] stated = [.. Once(rows[Statistic.Quantile])];
        foreach (var (lower, higher) in stated.Zip(stated.Skip(1)).Where(pair => pair.Second.Value < pair.First.Value))
        {
            throw new RefusalException(
                "submit.crossing",
                $"The quantile at {Table.Text(higher.Level)} lies below the one at {Table.Text(lower.Level)} ({lower.Place}).",
                "Quantiles must not fall as their level rises.",
                higher.Place
            );
        }
        double[] draws = [.. rows[Statistic.Draw].Select(claim => claim.Value).Order()];
        Quantile[] quantiles =
            stated.Length > 0
                ? [.. stated.Select(claim => new Quantile(claim.Level, claim.Value))]
                : [.. draws.Select((draw, rank) => new Quantile((rank + 0.5) / draws.Length, draw))];
        var point = Once(rows[Statistic.Point])
            .Concat(Once(rows[Statistic.Median]))
            .Concat(stated.Where(claim => claim.Level == 0.5))
            .FirstOrDefault()
            ?.Value
            ?? (
                draws.Length > 0
                    ? draws.Sum(draw => draw / draws.Length)
                    : throw new RefusalException(
                        "submit.no_point",
                        "This forecast has quantiles, and no mean or median.",
                        "Add a point forecast, or the quantile at 0.5.",
                        stated[0].Place
                    )
            );
        return new(point, quantiles, null);
    }

    /// <summary>One row for each level, by rising level. A row may be repeated, but not contradicted.</summary>
    private static IEnumerable<Claim> Once(IEnumerable<Claim> claims) =>
        claims
            .GroupBy(claim => claim.Level)
            .OrderBy(level => level.Key)
            .Select(level =>
                level.FirstOrDefault(claim => claim.Value != level.First().Value) is not { } other
                    ? level.First()
                    : throw new RefusalException(
                        "submit.conflict",
                        $"This forecast is given as {Table.Text(other.Value)} here and as {Table.Text(level.First().Value)} at {level.First().Place}.",
                        "Keep one. A correction is a separate submission.",
                        other.Place
                    )
            );
}
