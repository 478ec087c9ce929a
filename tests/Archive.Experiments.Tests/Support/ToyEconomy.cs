using Archive.Core;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Tests;

/// <summary>
/// Dataset <c>toy</c>: a monthly <c>y</c>, a quarterly <c>gdp</c> and monthly <c>x1</c> to <c>x8</c> from 2008, all stationary and driven by one factor.
/// A vintage appears at the end of each month from 2018-01 to 2020-12, with a ragged edge, and the next one revises its newest values.
/// </summary>
internal static class ToyEconomy
{
    private const int Months = 156;
    private const int FirstVintage = 120;
    private static readonly TimePeriod Start = TimePeriod.Month(2008, 1);

    /// <param name="alterAfter">The releases after this day get other values for every period, and a further series.</param>
    /// <param name="months">Keeps only that many of the newest months in each vintage.</param>
    public static IEnumerable<Release> Releases(string alterAfter = "2099", int months = Months)
    {
        var rng = new Rng(7);
        var factor = new double[Months];
        for (var t = 1; t < Months; t++)
            factor[t] = 0.7 * factor[t - 1] + rng.NextNormal();
        double[] Noisy(double loading, int lag) =>
            [.. factor.Select((_, t) => 0.2 + loading * factor[Math.Max(0, t - lag)] + 0.5 * rng.NextNormal())];
        var y = Noisy(0.8, 1);
        var activity = Noisy(1, 0);
        double[][] x = [.. Enumerable.Range(0, 8).Select(k => Noisy(1.2 - 0.25 * k, k % 2))];
        double[] gdp = [.. activity.Chunk(3).Select(quarter => (quarter[0] + quarter[1] + quarter[2]) / 3)];

        for (var month = FirstVintage; month < Months; month++)
        {
            var day = Start.Plus(month).LastDay;
            var shift = day > Moment.Parse(alterAfter).Day ? 3.0 : 0;
            SeriesStatement Known(string name, TimePeriod first, double[] values, int count, int most)
            {
                var from = Math.Max(0, count - most);
                double[] known =
                [
                    .. values[from..count]
                        .Select((value, at) => value + shift * (at % 5) + (from + at == count - 1 ? 0.1 : 0)),
                ];
                return new(
                    name,
                    Observations.Of(first.Plus(from), known),
                    Metadata.None.With(Metadata.Category, name.Length == 2 && name[1] < '5' ? "real" : "other")
                );
            }
            yield return Lab.Release(
                "toy",
                Moment.EndOf(day).ToString(),
                [
                    Known("y", Start, y, month, months),
                    Known("gdp", TimePeriod.Quarter(2008, 1), gdp, (month - 1) / 3, Math.Max(1, months / 3)),
                    .. x.Select((values, k) => Known($"x{k + 1}", Start, values, month + 1 - k % 3, months)),
                    .. shift == 0 ? [] : new[] { Known("x9", Start, y, month, months) },
                ]
            );
        }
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
}
