using Archive.Core;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Tests;

/// <summary>
/// Dataset <c>toy</c>: a monthly <c>y</c>, a quarterly <c>gdp</c> and monthly <c>x1</c> to <c>x8</c> from 2008, all
/// stationary and driven by one factor. A vintage appears at the end of each month from 2018-01 to 2020-12, with a
/// ragged edge, and the next one revises its newest values.
/// </summary>
internal static class ToyEconomy
{
    private const int Months = 156;
    private const int FirstVintage = 120;
    private static readonly TimePeriod Start = TimePeriod.Month(2008, 1);

    /// <param name="alterAfter">The releases after this day get other values throughout, and a further series.</param>
    /// <param name="months">Keeps only that many of the newest months in each vintage.</param>
    public static IEnumerable<Release> Releases(string alterAfter = "2099", int months = Months)
    {
        var rng = new Rng(7);
        var factor = new double[Months];
        for (var t = 1; t < Months; t++)
            factor[t] = 0.7 * factor[t - 1] + rng.NextNormal();

        var y = Noisy(0.8, 1);
        var activity = Noisy(1, 0);
        double[][] x = [.. Enumerable.Range(0, 8).Select(k => Noisy(1.2 - 0.25 * k, k % 2))];
        double[] gdp = [.. activity.Chunk(3).Select(quarter => (quarter[0] + quarter[1] + quarter[2]) / 3)];

        for (var month = FirstVintage; month < Months; month++)
        {
            var day = Start.Plus(month).LastDay;
            var isAltered = day > Moment.Parse(alterAfter).Day;
            List<SeriesStatement> series =
            [
                Vintage("y", Start, y[..month], months, isAltered),
                Vintage(
                    "gdp",
                    TimePeriod.Quarter(2008, 1),
                    gdp[..((month - 1) / 3)],
                    Math.Max(1, months / 3),
                    isAltered
                ),
            ];
            for (var k = 0; k < x.Length; k++)
            {
                var monthsLate = k % 3;
                series.Add(Vintage($"x{k + 1}", Start, x[k][..(month + 1 - monthsLate)], months, isAltered));
            }

            if (isAltered)
                series.Add(Vintage("x9", Start, y[..month], months, isAltered));

            yield return Lab.Release("toy", Moment.EndOf(day).ToString(), series);
        }

        double[] Noisy(double loading, int lag) =>
            [.. factor.Select((_, t) => 0.2 + loading * factor[Math.Max(0, t - lag)] + 0.5 * rng.NextNormal())];
    }

    public static Lab Lab2020() => Lab.With(Releases());

    /// <summary>The top of an experiment file on this dataset, to which tables may be added.</summary>
    public static string Head(string origins = "[2020-05-31]", string target = "\"y\"", string more = "") =>
        $"""
            name = "toy"
            dataset = "toy"
            target = {target}
            origins = {origins}
            {more}

            """;

    public static string Model(string kind, string settings = "") => $"[[model]]\nkind = \"{kind}\"\n{settings}\n";

    /// <summary>The newest of the values as they are first published: the last is too high by 0.1.</summary>
    private static SeriesStatement Vintage(string name, TimePeriod first, double[] values, int maxCount, bool isAltered)
    {
        var dropped = Math.Max(0, values.Length - maxCount);
        var published = values[dropped..];
        if (isAltered)
        {
            for (var row = 0; row < published.Length; row++)
                published[row] += 3.0 * (row % 5);
        }

        published[^1] += 0.1;

        var category = name is "x1" or "x2" or "x3" or "x4" ? "real" : "other";
        var metadata = Metadata.None.With(Metadata.Category, category);
        return new SeriesStatement(name, Observations.Of(first.Plus(dropped), published), metadata);
    }
}
