using System.Text;
using Archive.Core;

namespace Archive.Benchmarks;

/// <summary>Ten million stored changes and a million forecasts, against a tenth of each.</summary>
internal sealed class ScaleBenchmark : IBenchmark
{
    private const int Series = 100;
    private const int Periods = 500;
    private const int Horizons = 50;

    public string Name => "scale";

    public async Task RunAsync()
    {
        var small = await MeasureAsync(vintages: 20);
        var large = await MeasureAsync(vintages: 200);
        foreach (var ((step, tenth), (_, whole)) in small.Zip(large))
        {
            Measure.Report($"`{step}`", whole.Seconds, "a tenth of the size", tenth.Seconds);
            Measure.Report($"`{step}`, peak memory", whole.Megabytes, "a tenth of the size", tenth.Megabytes, "MB");
        }
    }

    /// <summary>Every vintage changes every one of its 50,000 values, and gets 5,000 random-walk forecasts.</summary>
    private static async Task<List<(string Step, ProcessCost Cost)>> MeasureAsync(int vintages)
    {
        await using var archive = TestArchive.Embedded();
        WriteVintages(archive, vintages);
        archive.Write(
            "many.toml",
            $"""
            name = "many"
            dataset = "panel"
            target = "s*"
            horizons = [{string.Join(", ", Enumerable.Range(0, Horizons))}]
            [[model]]
            kind = "rw"
            """
        );

        // Untimed: it starts the database.
        await archive.RunAsync("series");

        string[][] commands =
        [
            ["import", "in", "--dataset", "panel"],
            ["run", "many.toml"],
            ["get", "s7", "--as-of", "2002-06-30"],
            ["audit"],
        ];
        var costs = new List<(string, ProcessCost)>();
        foreach (var command in commands)
            costs.Add((command[0], await Timed.CommandAsync(archive, command)));

        var expectedEntries = vintages * (1L + Series * Horizons) + 1;
        if (await archive.PositionAsync() != expectedEntries)
            throw new InvalidOperationException("Some forecasts are missing.");

        return costs;
    }

    private static void WriteVintages(TestArchive archive, int vintages)
    {
        var random = new Random(1);
        var first = TimePeriod.Month(1960, 1);
        var names = Enumerable.Range(0, Series).Select(series => $"s{series}").ToArray();
        for (var vintage = 0; vintage < vintages; vintage++)
        {
            var text = new StringBuilder("date,").AppendJoin(',', names);
            for (var period = vintage; period < vintage + Periods; period++)
            {
                var values = names.Select(_ => $"{vintage}.{random.Next(10_000):D4}");
                text.Append($"\n{first.Plus(period)},").AppendJoin(',', values);
            }

            archive.Write($"in/panel-{first.Plus(vintage + Periods)}-15.csv", text.ToString());
        }
    }
}
