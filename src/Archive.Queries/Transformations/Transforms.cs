using Archive.Core;
using Archive.Econometrics.Numerics;

namespace Archive.Queries.Transformations;

/// <summary>
/// FRED's unit codes and FRED-MD's codes 1 to 7, computed within one vintage. A period whose result is undefined is
/// missing.
/// </summary>
internal static class Transforms
{
    // The longest run of days with no value (a weekend with holidays, or an uneven week) that a daily or weekly lag
    // steps over.
    private const int MaxClosureDays = 10;

    private static readonly (string Code, Func<Observations, Observations> Apply)[] All =
    [
        ("lin", x => x),
        ("chg", Difference),
        ("ch1", x => Compare(x, YearEarlier, (now, then) => now - then)),
        ("pch", x => Compare(x, Previous, (now, then) => 100 * (now / then - 1))),
        ("pc1", x => Compare(x, YearEarlier, (now, then) => 100 * (now / then - 1))),
        ("pca", x =>
            Compare(x, Previous, (now, then) => 100 * (PortableMath.Pow(now / then, x.Frequency.PerYear()) - 1))
        ),
        ("cch", x => Compare(Log(x), Previous, (now, then) => 100 * (now - then))),
        ("cca", x => Compare(Log(x), Previous, (now, then) => 100 * x.Frequency.PerYear() * (now - then))),
        ("log", Log),
        ("1", x => x),
        ("2", Difference),
        ("3", x => Difference(Difference(x))),
        ("4", Log),
        ("5", x => Difference(Log(x))),
        ("6", x => Difference(Difference(Log(x)))),
        ("7", x => Difference(Compare(x, Previous, (now, then) => now / then - 1))),
    ];

    public static IReadOnlyList<string> Codes { get; } = [.. All.Select(transform => transform.Code)];

    /// <summary>The code itself if it is known, or empty, which stands for none.</summary>
    /// <exception cref="RefusalException">It is neither.</exception>
    public static string Check(string code, string? place = null)
    {
        if (code == "" || Codes.Contains(code))
            return code;

        throw new RefusalException(
            "transform.unknown",
            $"'{code}' is not a transform.",
            Spelling.Suggest(code, Codes, "Use lin, chg, ch1, pch, pc1, pca, cch, cca, log, or FRED-MD's 1 to 7."),
            place
        );
    }

    /// <summary>The same periods, transformed. A null or empty code changes nothing.</summary>
    /// <exception cref="RefusalException">The code is unknown.</exception>
    public static Observations Apply(Observations series, string? code)
    {
        if (string.IsNullOrEmpty(code))
            return series;

        Check(code);
        return Array.Find(All, transform => transform.Code == code).Apply(series);
    }

    public static Observations Difference(Observations series) => Compare(series, Previous, (now, then) => now - then);

    public static Observations Log(Observations series) =>
        series.Map((_, value) => value > 0 ? PortableMath.Log(value) : double.NaN);

    /// <summary>
    /// Replaces each number by a function of its period and itself; the other cells stay as they are.
    /// </summary>
    public static Observations Map(this Observations series, Func<TimePeriod, double, double> change)
    {
        var cells = series.Cells.ToArray();
        for (var i = 0; i < cells.Length; i++)
        {
            if (!double.IsNaN(cells[i]))
                cells[i] = Cell.Of(change(new TimePeriod(series.Frequency, series.Start + i), cells[i]));
        }

        return Observations.Adopt(series.Frequency, series.Start, cells);
    }

    private static Observations Compare(
        Observations series,
        Func<Observations, TimePeriod, double> earlier,
        Func<double, double, double> change
    ) => series.Map((period, value) => change(value, earlier(series, period)));

    private static double Previous(Observations series, TimePeriod period) =>
        series.Frequency.IsDated() ? OnOrBefore(series, period.Index - 1) : series.CellAt(period.Index - 1);

    private static double YearEarlier(Observations series, TimePeriod period) =>
        series.Frequency switch
        {
            Frequency.Daily when period.FirstDay.Year > 1 => OnOrBefore(
                series,
                TimePeriod.Containing(period.FirstDay.PlusYears(-1), Frequency.Daily).Index
            ),
            Frequency.Weekly => OnOrBefore(series, period.Plus(-52).Index),
            _ => series.CellAt(period.Index - series.Frequency.PerYear()),
        };

    /// <summary>
    /// A daily or weekly series' latest number by that day number, unless it is too old to stand for it.
    /// </summary>
    public static double OnOrBefore(Observations series, int day)
    {
        for (var back = 0; back < MaxClosureDays; back++)
        {
            var cell = series.CellAt(day - back);
            if (!double.IsNaN(cell))
                return cell;
        }

        return double.NaN;
    }
}
