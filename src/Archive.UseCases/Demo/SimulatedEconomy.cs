using Archive.Core;
using Archive.Econometrics.Numerics;
using NodaTime;

namespace Archive.UseCases.Demo;

/// <summary>
/// An invented economy, published on a calendar like Brazil's. One cycle drives activity; each indicator sees it with noise,
/// comes out after its own delay, and is revised towards the truth.
/// </summary>
internal static class SimulatedEconomy
{
    public const string Dataset = "demo";
    public const string Zone = "America/Sao_Paulo";

    private const int Seed = 1994;
    private const int Months = 240;
    private static readonly TimePeriod Start = TimePeriod.Month(2005, 1);
    private static readonly LocalDate FirstRelease = new(2021, 1, 1);
    private static readonly LocalDate LastRelease = new(2024, 12, 31);
    private static readonly LocalDate Rebasing = new(2023, 4, 1);
    private static readonly SourceFile Source = new("simulated economy", Digest.Of("simulated economy"u8));

    /// <summary>Every release, oldest first.</summary>
    public static IReadOnlyList<Release> Releases()
    {
        var cycle = Path("cycle", persistence: 0.75, shock: 0.45);
        var prices = Path("prices", persistence: 0.6, shock: 0.22);
        var output = Index("output", cycle, noise: 0.12);
        var quarters = Enumerable
            .Range(0, Months / 3)
            .Select(quarter => (output[3 * quarter] + output[3 * quarter + 1] + output[3 * quarter + 2]) / 3)
            .ToArray();
        Indicator[] indicators =
        [
            new(
                "confidence",
                "Business confidence",
                "balance",
                "1",
                Start,
                Noisy("confidence", cycle, mean: 100, loading: 8, noise: 1.5),
                DelayDays: -4,
                Revision: 0
            ),
            new(
                "ipca_15",
                "Mid-month consumer prices",
                "% on the month",
                "1",
                Start,
                Noisy("ipca_15", prices, mean: 0.45, loading: 0.9, noise: 0.09),
                DelayDays: -6,
                Revision: 0
            ),
            new(
                "ipca",
                "Consumer prices",
                "% on the month",
                "1",
                Start,
                Noisy("ipca", prices, mean: 0.45, loading: 1, noise: 0.05),
                DelayDays: 9,
                Revision: 0
            ),
            new(
                "industry",
                "Industrial production",
                "index",
                "5",
                Start,
                Index("industry", cycle, noise: 0.35),
                DelayDays: 33,
                Revision: 0.002
            ),
            new(
                "retail",
                "Retail sales",
                "index",
                "5",
                Start,
                Index("retail", cycle, noise: 0.4),
                DelayDays: 40,
                Revision: 0.002
            ),
            new(
                "services",
                "Services",
                "index",
                "5",
                Start,
                Index("services", cycle, noise: 0.25),
                DelayDays: 43,
                Revision: 0.0015
            ),
            new(
                "activity",
                "Monthly activity, rebased in April 2023",
                "index",
                "5",
                Start,
                output,
                DelayDays: 46,
                Revision: 0.0015
            )
            {
                IsRebased = true,
            },
            new(
                "gdp",
                "Gross domestic product",
                "index",
                "5",
                TimePeriod.Quarter(2005, 1),
                quarters,
                DelayDays: 61,
                Revision: 0.002
            ),
        ];
        var zone = Instants.Zone(Zone);
        return
        [
            .. indicators
                .SelectMany(Publish)
                .Concat(ExchangeRate())
                .OrderBy(release => release.Published!.Value.When.In(zone)),
        ];
    }

    private static IEnumerable<Release> Publish(Indicator indicator)
    {
        var errors = Draws(indicator.Name + " errors", indicator.Truth.Length);
        for (var newest = 0; newest < indicator.Truth.Length; newest++)
        {
            var day = BrazilianCalendar.OnOrAfter(indicator.First.Plus(newest).LastDay.PlusDays(indicator.DelayDays));
            if (day < FirstRelease || day > LastRelease)
                continue;
            var scale =
                indicator.IsRebased && day >= Rebasing
                    ? 100 / indicator.Truth[TimePeriod.Month(2022, 1).Since(Start)]
                    : 1;
            // A first estimate's error fades over the next four releases.
            double[] values =
            [
                .. Enumerable
                    .Range(0, newest + 1)
                    .Select(period =>
                        Math.Round(
                            scale
                                * indicator.Truth[period]
                                * (1 + indicator.Revision * errors[period] * Math.Max(0, 4 - (newest - period)) / 4),
                            2
                        ) + 0.0
                    ),
            ];
            var statement = new SeriesStatement(
                indicator.Name,
                Observations.Of(indicator.First, values),
                Describe(indicator.Title, indicator.Units, indicator.Transformation)
            );
            yield return new(
                Dataset,
                new(Moment.Local(day.At(new(9, 0))), Basis.Simulated),
                Coverage.NamedSeries,
                [statement],
                Source
            );
        }
    }

    private static IEnumerable<Release> ExchangeRate()
    {
        var days = BrazilianCalendar.BusinessDays(new(2024, 1, 1), LastRelease).ToArray();
        var rate = 5.0;
        foreach (var (day, draw) in days.Zip(Draws("usd_brl", days.Length)))
        {
            rate *= 1 + 0.007 * draw;
            var statement = new SeriesStatement(
                "usd_brl",
                Observations.Of(TimePeriod.Containing(day, Frequency.Daily), Math.Round(rate, 4)),
                Describe("Exchange rate", "reais to the dollar", "5")
            );
            yield return new(
                Dataset,
                new(Moment.Local(day.At(new(13, 0))), Basis.Simulated),
                Coverage.Partial,
                [statement],
                Source
            );
        }
    }

    private static Metadata Describe(string title, string units, string transformation) =>
        Metadata
            .None.With(Metadata.Title, $"{title} (simulated)")
            .With(Metadata.Units, units)
            .With(Metadata.Transformation, transformation)
            .With(Metadata.Source, Source.Name);

    private static double[] Path(string name, double persistence, double shock)
    {
        var level = 0.0;
        return [.. Draws(name, Months).Select(draw => level = persistence * level + shock * draw)];
    }

    private static double[] Noisy(string name, double[] driver, double mean, double loading, double noise) =>
        [.. driver.Zip(Draws(name, Months), (signal, draw) => mean + loading * signal + noise * draw)];

    /// <summary>An index whose monthly growth, in percent, follows the cycle.</summary>
    private static double[] Index(string name, double[] cycle, double noise)
    {
        var level = 100.0;
        return [.. Noisy(name, cycle, mean: 0.2, loading: 0.7, noise).Select(growth => level *= 1 + growth / 100)];
    }

    private static double[] Draws(string name, int count)
    {
        var random = new Rng(Seed, name);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
    }

    /// <param name="DelayDays">From the end of a period to its first release.</param>
    /// <param name="Revision">The standard deviation of a first estimate's relative error.</param>
    private sealed record Indicator(
        string Name,
        string Title,
        string Units,
        string Transformation,
        TimePeriod First,
        double[] Truth,
        int DelayDays,
        double Revision
    )
    {
        public bool IsRebased { get; init; }
    }
}
