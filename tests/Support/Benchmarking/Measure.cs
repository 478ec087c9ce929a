using System.Diagnostics;
using Archive.Econometrics.Numerics;

namespace Archive.Testing;

/// <summary>Timing, peers in other languages, and the rows of the result table.</summary>
internal static class Measure
{
    /// <summary>Debian's Python, which sees the python3-* packages.</summary>
    public static string Python => File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    /// <summary>
    /// Median wall-clock seconds, after half a second of the same work, in which the runtime optimises the code and
    /// takes its memory.
    /// </summary>
    public static double Seconds(Action work, int repeats = 5)
    {
        var warmUntil = Environment.TickCount64 + 500;
        while (Environment.TickCount64 < warmUntil)
            work();

        return Median(Enumerable.Range(0, repeats).Select(_ => SecondsOnce(work)));
    }

    /// <summary>Wall-clock seconds of one run, with no warm-up.</summary>
    public static double SecondsOnce(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToArray();
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>
    /// Runs a script (a path from the checkout's root; .R or .py) on one thread and reads its "name value" lines.
    /// </summary>
    public static Dictionary<string, double> Peer(string script, params string[] arguments)
    {
        var program = script.EndsWith(".R", StringComparison.Ordinal) ? "Rscript" : Python;
        var start = new ProcessStartInfo(program, [Path.Combine(Repository.Root, script), .. arguments])
        {
            RedirectStandardOutput = true,
        };
        start.Environment["OMP_NUM_THREADS"] = "1";
        start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        // OpenBLAS chooses its own best kernels, whatever the machine's settings force on it.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");

        using var process = Process.Start(start);
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{script} ended with {process.ExitCode}.");

        var lines = output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return lines.ToDictionary(
            line => line[..line.LastIndexOf(' ')].Trim(),
            line => double.Parse(line[line.LastIndexOf(' ')..])
        );
    }

    /// <summary>
    /// What a second core is worth on this machine at this moment, to arithmetic that shares nothing. Two virtual cores
    /// may be one real one.
    /// </summary>
    public static void ReportSecondCore()
    {
        var matrices = Enumerable
            .Range(0, 2)
            .Select(_ => Matrix.Create(1000, 100, (row, column) => row + column))
            .ToArray();
        var twoThreads = Seconds(() => Parallelism.For(2, 2, Multiply));
        var oneThread = Seconds(() => Parallelism.For(2, 1, Multiply));
        Report("The machine's own gain: unrelated matrix products on two threads", twoThreads, "one thread", oneThread);

        void Multiply(int task)
        {
            for (var repeat = 0; repeat < 1000; repeat++)
                matrices[task].Gram();
        }
    }

    public static void Report(string measure, double ours, string peer, double theirs, string unit = "s") =>
        Console.WriteLine($"| {measure} | {ours:G3} {unit} | {peer} | {theirs:G3} {unit} | {theirs / ours:F2} |");

    /// <summary>A figure that has no peer, such as peak memory.</summary>
    public static void Report(string measure, double ours, string unit) =>
        Console.WriteLine($"| {measure} | {ours:G4} {unit} | | | |");
}
