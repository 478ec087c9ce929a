using System.Diagnostics;
using System.Text;
using Archive.Core;
using Archive.Formats;

namespace Archive.Benchmarks;

/// <summary>
/// The readers alone, with nothing stored: FRED-MD against pandas, and ten times the input against the input.
/// </summary>
internal sealed class ReadingBenchmark : IBenchmark
{
    public string Name => "reading";

    public async Task RunAsync()
    {
        await using var scratch = TestArchive.Embedded();
        var folder = await Timed.UnpackFredMdAsync(scratch);
        var first = Read([folder]);
        Measure.Report(
            "Read and hash the 299 FRED-MD files, first time",
            first.Seconds,
            "pandas, one thread, scaled from every tenth file",
            Measure.Peer("tests/Archive.Benchmarks/Peers/reading.py", folder)["seconds"]
        );

        var file = ReleaseReader.Read([Path.Combine(folder, "2020-01.csv")], new()).Single();
        var vintage = file.Releases.Single().Series;
        string[] small = [scratch.Write("wide.csv", Wide(vintage, 1)), scratch.Write("long.csv", Long(vintage, 1))];

        // Once untimed, so that compiling is not charged to the smaller input.
        Read(small);
        Compare("One wide file of 10 FRED-MD vintages", [small[0]], [scratch.Write("wide-ten.csv", Wide(vintage, 10))]);
        Compare("One long file of 10 FRED-MD vintages", [small[1]], [scratch.Write("long-ten.csv", Long(vintage, 10))]);
        Compare("2,990 FRED-MD files", [folder], [.. Enumerable.Repeat(folder, 10)]);
    }

    private static void Compare(string what, string[] one, string[] ten)
    {
        var small = Read(one);
        var large = Read(ten);
        if (large.Cells != 10 * small.Cells)
            throw new InvalidOperationException($"{what} gave {large.Cells} cells, not ten times {small.Cells}.");
        Measure.Report(what, large.Seconds, "ten times a tenth of it", 10 * small.Seconds);
        Measure.Report($"{what}, peak heap", large.Megabytes, "a tenth of it", small.Megabytes, "MB");
    }

    private static ReadCost Read(string[] paths)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var peak = 0L;
        using var sampler = new Timer(
            _ => peak = Math.Max(peak, GC.GetTotalMemory(forceFullCollection: false)),
            null,
            0,
            5
        );

        var start = Stopwatch.GetTimestamp();
        var cells = ReleaseReader
            .Read(paths, new())
            .SelectMany(file => file.Releases)
            .SelectMany(release => release.Series)
            .Sum(series => (long)series.Observations.Cells.Length);
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        var growth = Math.Max(peak, GC.GetTotalMemory(forceFullCollection: false)) - before;
        return new(seconds, growth / 1e6, cells);
    }

    private static string Wide(IReadOnlyList<SeriesStatement> vintage, int copies)
    {
        var columns = Enumerable
            .Range(0, copies)
            .SelectMany(copy => vintage.Select(series => series with { Name = $"{series.Name} {(char)('a' + copy)}" }))
            .ToArray();
        var text = new StringBuilder("period,").AppendJoin(',', columns.Select(series => series.Name));
        for (var period = TimePeriod.Month(1959, 1); period <= TimePeriod.Month(2019, 12); period = period.Plus(1))
        {
            var cells = columns.Select(series => Table.Text(series.Observations[period]));
            text.Append($"\n{period},").AppendJoin(',', cells);
        }

        return text.ToString();
    }

    private static string Long(IReadOnlyList<SeriesStatement> vintage, int copies) =>
        "series,period,published,value\n"
        + string.Concat(
            from copy in Enumerable.Range(1, copies)
            from series in vintage
            from row in series.Observations.Rows()
            select $"{series.Name},{row.Period},2020-{copy:D2}-28,{Table.Text(row.Value)}\n"
        );

    private sealed record ReadCost(double Seconds, double Megabytes, long Cells);
}
