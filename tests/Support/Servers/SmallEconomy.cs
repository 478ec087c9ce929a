using System.Text;
using Archive.Core;

namespace Archive.Testing;

/// <summary>Monthly vintages of four invented series, as wide files, and an experiment on them.</summary>
internal static class SmallEconomy
{
    /// <summary>Three models and two horizons.</summary>
    public const int ForecastsPerVintage = 6;

    public const string Experiment = """
        name = "small"
        dataset = "small"
        target = "y"
        predictors = "all"
        horizons = [0, 1]
        origins = { every = "release" }

        [[model]]
        kind = "rw"

        [[model]]
        kind = "ar"
        lags = 2

        [[model]]
        kind = "di"
        lags = 1
        factors = 1

        """;

    private static readonly TimePeriod Start = TimePeriod.Month(1970, 1);

    /// <summary>The day on which that vintage, counted from 0, is published.</summary>
    public static string Published(int vintage) => $"{Start.Plus(48 + vintage)}-15";

    /// <summary>Writes the vintage, and returns the arguments that import it.</summary>
    public static string[] Import(TestArchive archive, int vintage) =>
        ["import", Write(archive, vintage), "--dataset", "small"];

    /// <summary>Imports the vintage in this process, for a test that needs it only as set-up.</summary>
    public static Task AddAsync(TestArchive archive, int vintage) =>
        archive.ImportAsync(Write(archive, vintage), "small");

    /// <summary>Writes the vintage, which revises its last three months, and returns its path.</summary>
    public static string Write(TestArchive archive, int vintage)
    {
        var random = new Random(7);
        var text = new StringBuilder("date,y,a,b,c\n");
        for (var month = 0; month < 48 + vintage; month++)
        {
            var common = random.NextDouble() + Math.Max(0, month - 44 - vintage) * 0.01;
            var values = Enumerable.Range(0, 4).Select(_ => Math.Round(common + random.NextDouble(), 4));
            text.AppendLine($"{Start.Plus(month)},{string.Join(',', values)}");
        }

        return archive.Write($"small-{Published(vintage)}.csv", text.ToString());
    }
}
