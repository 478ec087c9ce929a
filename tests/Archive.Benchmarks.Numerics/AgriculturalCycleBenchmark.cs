using System.Diagnostics;
using System.Runtime.InteropServices;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Information;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Spectral;

namespace Archive.Benchmarks.Numerics;

/// <summary>
/// Maranhão and Castro's procedure at their size, beside numpy on the same simulated panel and with as many EM steps.
/// All on one thread. Selection uses the paper's rule, which takes the most steps and leaves the largest factor model.
/// </summary>
internal sealed class AgriculturalCycleBenchmark : IBenchmark
{
    private const int Rows = 152;
    private const int PaperSeries = 2571;
    private const int Factors = 4;
    private static readonly int[] Lags = [0, 1, 2, 3];

    public string Name => "agricultural-cycle";

    public Task RunAsync()
    {
        CompareAtPaperSize();
        MeasureSelectionScaling();
        return Task.CompletedTask;
    }

    private static void CompareAtPaperSize()
    {
        var (published, _) = SimulatePanel(PaperSeries);
        var backdating = default(Backdating);
        var selected = default(Matrix);
        var commonality = 0.0;
        void Backdate() => backdating = Backdating.Of(published, Factors);
        void SelectSeries() =>
            selected = backdating.Values.SelectColumns(SelectedColumns(published, backdating.Values));
        void Fit() => commonality = FitGdfm(selected);

        (string Name, double Seconds)[] stages =
        [
            ("backdating", Measure.Seconds(Backdate, 3)),
            ("selection", Measure.Seconds(SelectSeries, 3)),
            ("gdfm", Measure.Seconds(Fit, 3)),
        ];
        var peakMegabytes = PeakMegabytes();

        var peer = RunPeer(published, backdating.Iterations);
        Measure.Report(
            "Backdating, selection at four lags and GDFM, 2,571 x 152",
            stages.Sum(stage => stage.Seconds),
            "numpy",
            stages.Sum(stage => peer[stage.Name])
        );
        foreach (var (name, seconds) in stages)
            Measure.Report($"Of which {name}", seconds, "numpy", peer[name]);

        Measure.Report("Peak memory of the process", peakMegabytes, "numpy", peer["megabytes"], "MB");
        Measure.Report("Series selected", selected.Columns - 1, "numpy", peer["selected"], "");
        Measure.Report("Their mean commonality", commonality, "numpy", peer["commonality"], "");
    }

    private static void MeasureSelectionScaling()
    {
        foreach (var series in (int[])[3125, 6250, 12_500, 25_000])
        {
            var (gappy, whole) = SimulatePanel(series);
            var steps = 0;
            var seconds = Measure.Seconds(() => steps = SelectionSteps(gappy, whole).Count(), 1);
            Measure.Report($"Selection from {series:N0} series in {steps} steps", seconds, "s");
            Measure.Report("The same, per series and step", 1e9 * seconds / series / steps, "ns");
        }

        Measure.Report("Peak memory with 25,000 series", PeakMegabytes(), "MB");
    }

    private static double PeakMegabytes() => Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;

    /// <summary>The reference's column, then those selected.</summary>
    private static int[] SelectedColumns(Matrix published, Matrix filled)
    {
        var chosen = SelectionSteps(published, filled).Where(step => step.IsSelected);
        var columns = chosen.Select(step => step.Column + 1).Append(0);
        return [.. columns.Distinct().Order()];
    }

    private static IEnumerable<SelectionStep> SelectionSteps(Matrix published, Matrix filled) =>
        RelativeInformation
            .Select(
                filled.Column(0).ToArray(),
                published.Slice(.., 1..),
                filled.Slice(.., 1..),
                Lags,
                SelectionRule.Paper,
                0.05
            )
            .SelectMany(ordering => ordering.Steps);

    private static double FitGdfm(Matrix panel)
    {
        var factors = Math.Max(1, FactorCount.Of(panel, 10, new Rng(0)).Factors);
        var model = new Gdfm(new Standardised(panel), factors);
        var common = model.Common();
        for (var series = 0; series < panel.Columns; series++)
            Comovement.Of(common.Column(0), common.Column(series), 4);

        return model.Commonality.Average();
    }

    /// <summary>
    /// Four AR(1) factors under as much noise as signal. Six series in ten start late, by up to 25 years.
    /// </summary>
    private static (Matrix Published, Matrix Whole) SimulatePanel(int series)
    {
        var rng = new Rng(152);
        var factors = Matrix.Create(Rows, Factors, (_, _) => rng.NextNormal());
        for (var factor = 0; factor < Factors; factor++)
        for (var t = 1; t < Rows; t++)
            factors[t, factor] += 0.5 * factors[t - 1, factor];

        var loadings = Matrix.Create(Factors, series, (_, _) => rng.NextNormal());
        var noise = Matrix.Create(Rows, series, (_, _) => 2.3 * rng.NextNormal());
        var whole = factors * loadings + noise;

        var published = whole.Copy();
        for (var column = 1; column < series; column++)
        {
            var start = rng.NextDouble() < 0.6 ? rng.NextInt(100) : 0;
            published.Column(column)[..start].Fill(double.NaN);
        }

        return (published, whole);
    }

    private static Dictionary<string, double> RunPeer(Matrix published, int iterations)
    {
        var file = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(file, MemoryMarshal.AsBytes(published.Data.AsSpan()));
            return Measure.Peer(
                "tests/Archive.Benchmarks.Numerics/Peers/agricultural_cycle.py",
                file,
                $"{Rows}",
                $"{iterations}"
            );
        }
        finally
        {
            File.Delete(file);
        }
    }
}
