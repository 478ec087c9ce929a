using Archive.Core;
using Archive.Econometrics.Numerics;
using NodaTime;

namespace Archive.UseCases.Demo;

/// <summary>
/// An invented economy, published on a calendar like Brazil's. One cycle drives activity; each indicator sees it with
/// noise, comes out after its own delay, and is revised towards the truth.
/// </summary>
internal static class SimulatedEconomy
{
    public const string Dataset = "demo";
    public const string Zone = "America/Sao_Paulo";

    private const int Seed = 1994;
    private const int Months = 240;

    // A first estimate's error fades over this many further releases.
    private const int ReleasesToSettle = 4;

    // FRED-MD's transformation codes.
    private const string Level = "1";
    private const string LogDifference = "5";

    private static readonly TimePeriod Start = TimePeriod.Month(2005, 1);
    private static readonly TimePeriod NewBase = TimePeriod.Month(2022, 1);
    private static readonly LocalDate FirstRelease = new(2021, 1, 1);
    private static readonly LocalDate LastRelease = new(2024, 12, 31);
    private static readonly LocalDate Rebasing = new(2023, 4, 1);
    private static readonly SourceFile Source = new("simulated economy", Digest.Of("simulated economy"u8));

    /// <summary>Every release, oldest first.</summary>
    public static IReadOnlyList<Release> Releases()
    {
        var cycle = AutoregressivePath("cycle", persistence: 0.75, shock: 0.45);
        var prices = AutoregressivePath("prices", persistence: 0.6, shock: 0.22);
        SimulatedSeries[] indicators = [.. UnrevisedSeries(cycle, prices), .. RevisedSeries(cycle)];

        var zone = Instants.Zone(Zone);
        var releases = indicators.SelectMany(Publish).Concat(ExchangeRate());
        return [.. releases.OrderBy(release => release.Published!.Value.When.In(zone))];
    }

    private static SimulatedSeries[] UnrevisedSeries(double[] cycle, double[] prices)
    {
        var confidence = Observe("confidence", cycle, mean: 100, loading: 8, noise: 1.5);
        var midMonth = Observe("ipca_15", prices, mean: 0.45, loading: 0.9, noise: 0.09);
        var fullMonth = Observe("ipca", prices, mean: 0.45, loading: 1, noise: 0.05);
        return
        [
            new("confidence", Describe("Business confidence", "balance", Level), confidence, DelayDays: -4),
            new("ipca_15", Describe("Mid-month consumer prices", "% on the month", Level), midMonth, DelayDays: -6),
            new("ipca", Describe("Consumer prices", "% on the month", Level), fullMonth, DelayDays: 9),
        ];
    }

    private static SimulatedSeries[] RevisedSeries(double[] cycle)
    {
        var industry = GrowingIndex("industry", cycle, noise: 0.35);
        var retail = GrowingIndex("retail", cycle, noise: 0.4);
        var services = GrowingIndex("services", cycle, noise: 0.25);
        var output = GrowingIndex("output", cycle, noise: 0.12);
        var quarters = output.Chunk(3).Select(months => (months[0] + months[1] + months[2]) / 3).ToArray();
        return
        [
            new("industry", DescribeIndex("Industrial production"), industry, DelayDays: 33, Revision: 0.002),
            new("retail", DescribeIndex("Retail sales"), retail, DelayDays: 40, Revision: 0.002),
            new("services", DescribeIndex("Services"), services, DelayDays: 43, Revision: 0.0015),
            new(
                "activity",
                DescribeIndex("Monthly activity, rebased in April 2023"),
                output,
                DelayDays: 46,
                Revision: 0.0015
            )
            {
                IsRebased = true,
            },
            new("gdp", DescribeIndex("Gross domestic product"), quarters, DelayDays: 61, Revision: 0.002)
            {
                First = TimePeriod.Quarter(2005, 1),
            },
        ];
    }

    private static IEnumerable<Release> Publish(SimulatedSeries series)
    {
        var errors = Draws(series.Name + " errors", series.Truth.Length);
        for (var newest = 0; newest < series.Truth.Length; newest++)
        {
            var day = BrazilianCalendar.OnOrAfter(series.First.Plus(newest).LastDay.PlusDays(series.DelayDays));
            if (day < FirstRelease || day > LastRelease)
                continue;

            var scale = series.IsRebased && day >= Rebasing ? 100 / series.Truth[NewBase.Since(Start)] : 1;
            var values = Observations.Of(series.First, Estimates(series, errors, newest, scale));
            var statement = new SeriesStatement(series.Name, values, series.Metadata);
            yield return ReleaseOf(statement, day.At(new LocalTime(9, 0)), Coverage.NamedSeries);
        }
    }

    /// <summary>The series as it is published when <paramref name="newest"/> is its last period.</summary>
    private static double[] Estimates(SimulatedSeries series, double[] errors, int newest, double scale)
    {
        var values = new double[newest + 1];
        for (var period = 0; period <= newest; period++)
        {
            var releasesLeft = Math.Max(0, ReleasesToSettle - (newest - period));
            var error = series.Revision * errors[period] * releasesLeft / ReleasesToSettle;

            // Adding zero turns a negative zero into a plain one.
            values[period] = Math.Round(scale * series.Truth[period] * (1 + error), 2) + 0.0;
        }

        return values;
    }

    private static IEnumerable<Release> ExchangeRate()
    {
        var days = BrazilianCalendar.BusinessDays(new LocalDate(2024, 1, 1), LastRelease).ToArray();
        var metadata = Describe("Exchange rate", "reais to the dollar", LogDifference);
        var rate = 5.0;
        foreach (var (day, draw) in days.Zip(Draws("usd_brl", days.Length)))
        {
            rate *= 1 + 0.007 * draw;
            var value = Observations.Of(TimePeriod.Containing(day, Frequency.Daily), Math.Round(rate, 4));
            var statement = new SeriesStatement("usd_brl", value, metadata);
            yield return ReleaseOf(statement, day.At(new LocalTime(13, 0)), Coverage.Partial);
        }
    }

    private static Release ReleaseOf(SeriesStatement statement, LocalDateTime published, Coverage coverage) =>
        new(Dataset, new Publication(Moment.Local(published), Basis.Simulated), coverage, [statement], Source);

    private static Metadata DescribeIndex(string title) => Describe(title, "index", LogDifference);

    private static Metadata Describe(string title, string units, string transformation) =>
        Metadata
            .None.With(Metadata.Title, $"{title} (simulated)")
            .With(Metadata.Units, units)
            .With(Metadata.Transformation, transformation)
            .With(Metadata.Source, Source.Name);

    private static double[] AutoregressivePath(string label, double persistence, double shock)
    {
        var draws = Draws(label, Months);
        var path = new double[Months];
        var level = 0.0;
        for (var month = 0; month < Months; month++)
        {
            level = persistence * level + shock * draws[month];
            path[month] = level;
        }

        return path;
    }

    /// <summary>A series that follows a driver, with noise of its own.</summary>
    private static double[] Observe(string label, double[] driver, double mean, double loading, double noise) =>
        [.. driver.Zip(Draws(label, Months), (signal, draw) => mean + loading * signal + noise * draw)];

    /// <summary>An index whose monthly growth, in percent, follows the cycle.</summary>
    private static double[] GrowingIndex(string label, double[] cycle, double noise)
    {
        var growth = Observe(label, cycle, mean: 0.2, loading: 0.7, noise);
        var index = new double[Months];
        var level = 100.0;
        for (var month = 0; month < Months; month++)
        {
            level *= 1 + growth[month] / 100;
            index[month] = level;
        }

        return index;
    }

    /// <param name="label">Part of the seed.</param>
    private static double[] Draws(string label, int count)
    {
        var random = new Rng(Seed, label);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
    }

    /// <param name="DelayDays">From the end of a period to its first release.</param>
    /// <param name="Revision">The standard deviation of a first estimate's relative error.</param>
    private sealed record SimulatedSeries(
        string Name,
        Metadata Metadata,
        double[] Truth,
        int DelayDays,
        double Revision = 0
    )
    {
        public TimePeriod First { get; init; } = Start;

        public bool IsRebased { get; init; }
    }
}
