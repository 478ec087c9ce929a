using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Archive.Core;
using Archive.Experiments.Analyses;
using Archive.Experiments.Models;

namespace Archive.Experiments.Tests;

/// <summary>
/// The checks that every registered model and analysis must pass, at its default settings, on the toy economy.
/// A model gets a monthly and a quarterly target, and must forecast at least one of them.
/// </summary>
public sealed class Battery
{
    private const string LastOrigin = "2020-05-31";
    private const string ChildFlag = "ARCHIVE_BATTERY_CHILD";
    private const string AnalysisPrefix = "analysis ";

    private static readonly ConcurrentDictionary<string, Lazy<(Lab Lab, List<LedgerEvent> Records)>> Baselines = new();

    public static TheoryData<string> Models => [.. ModelKinds];

    public static TheoryData<string> Kinds => [.. AllKinds];

    private static IEnumerable<string> ModelKinds =>
        ModelRegistry.All.Current.Where(model => !model.IsLocalOnly).Select(model => model.Kind);

    private static IEnumerable<string> AllKinds =>
        ModelKinds.Concat(AnalysisRegistry.All.Current.Select(analysis => AnalysisPrefix + analysis.Kind));

    [Theory, MemberData(nameof(Models))]
    public void It_forecasts_and_explains_itself(string kind)
    {
        var (lab, records) = Baseline(kind);
        var own = records.OfType<ForecastRecorded>().Where(record => record.Origin == Lab.EndOf(LastOrigin)).ToList();
        Assert.True(
            own.Exists(record => record.Result.Failure is null),
            string.Join(" | ", own.Select(record => record.Result.Failure))
        );
        Assert.All(own, record =>
            Assert.DoesNotContain(Forecasting.CrashReasons.InternalError, record.Result.Failure ?? "")
        );
        var made = own.First(record => record.Result.Failure is null);
        Assert.InRange(made.Result.Value, -10, 10);
        Assert.All(lab.Explain(made).Tables, table =>
            Assert.All(table.Rows, row => Assert.Equal(table.Columns.Count, row.Length))
        );
    }

    [Fact]
    public void Every_analysis_runs_to_its_end() =>
        Assert.All(AllKinds.Except(ModelKinds), kind =>
            Assert.Null(Assert.IsType<AnalysisRecorded>(Assert.Single(Baseline(kind).Records)).Failure)
        );

    [Theory, MemberData(nameof(Kinds))]
    public void A_replay_on_two_threads_gives_the_same_bits(string kind)
    {
        var (lab, records) = Baseline(kind);
        Assert.All(lab.Replay(records.TakeLast(2), threads: 2), verdict =>
            Assert.True(verdict.Verdict == ReplayVerdict.Identical, verdict.Detail)
        );
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Altering_later_releases_and_the_load_order_changes_nothing(string kind) =>
        Assert.Equal(
            Fingerprint(Baseline(kind).Records),
            Fingerprint(Run(kind, ToyEconomy.Releases(alterAfter: LastOrigin).Reverse()).Records)
        );

    [Theory, MemberData(nameof(Kinds))]
    public void Too_little_data_gets_a_clear_refusal(string kind)
    {
        var text = Text(kind, $"[{LastOrigin}]");
        var records = Lab.With(ToyEconomy.Releases(months: 2))
            .RunAll(text)
            .Where(record => NameOf(record) == "subject")
            .ToList();
        Assert.NotEmpty(records);
        foreach (var record in records)
        {
            var failure = (record as ForecastRecorded)?.Result.Failure ?? (record as AnalysisRecorded)?.Failure;
            Assert.DoesNotContain(Forecasting.CrashReasons.InternalError, failure ?? "");
            // Only what estimates nothing can answer from two values.
            if (record is ForecastRecorded forecast && failure is null)
                Assert.True(
                    kind is "rw" or "indicator" || ExperimentFile.Parse(text, "").HasDependentWork,
                    $"{kind} forecast {forecast.Target} from two months of data."
                );
        }
    }

    [Fact]
    public void Every_kind_gives_the_same_bits_with_no_vector_instructions_and_another_C_library()
    {
        var start = new ProcessStartInfo(
            Path.Combine(AppContext.BaseDirectory, typeof(Battery).Assembly.GetName().Name!)
        )
        {
            RedirectStandardOutput = true,
        };
        start.Environment[ChildFlag] = "1";
        start.Environment["DOTNET_EnableHWIntrinsic"] = "0";
        start.Environment["GLIBC_TUNABLES"] = "glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4";
        using var child = Process.Start(start)!;
        string[] expected = ["accelerated: False", .. Fingerprints()];
        var lines = child.StandardOutput.ReadToEnd().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
        child.WaitForExit();
        Assert.Empty(expected.Except(lines));
    }

    /// <summary>The child process prints its results before the test runner starts, which is slow without vector instructions.</summary>
    [ModuleInitializer]
    internal static void AnswerIfChild()
    {
        if (Environment.GetEnvironmentVariable(ChildFlag) is null)
            return;
        Console.WriteLine($"accelerated: {Vector128.IsHardwareAccelerated}");
        foreach (var line in Fingerprints())
            Console.WriteLine(line);
        Environment.Exit(0);
    }

    private static IEnumerable<string> Fingerprints() =>
        AllKinds.Select(kind => $"{kind}: {Fingerprint(Baseline(kind).Records)}");

    private static (Lab Lab, List<LedgerEvent> Records) Baseline(string kind) =>
        Baselines.GetOrAdd(kind, _ => new(() => Run(kind, ToyEconomy.Releases()))).Value;

    private static (Lab Lab, List<LedgerEvent> Records) Run(string kind, IEnumerable<Release> releases)
    {
        var lab = Lab.With(releases);
        var text = Text(kind, $"[{LastOrigin}]");
        var records = lab.RunAll(
            ExperimentFile.Parse(text, "").HasDependentWork ? Text(kind, $"{{ to = {LastOrigin} }}") : text
        );
        return (lab, records.FindAll(record => NameOf(record) == "subject"));
    }

    /// <summary>Two benchmarks stand above the model, for those that are built on others.</summary>
    private static string Text(string kind, string origins) =>
        kind.StartsWith(AnalysisPrefix, StringComparison.Ordinal)
            ? ToyEconomy.Head(origins)
                + $"[[analysis]]\nkind = \"{kind[AnalysisPrefix.Length..]}\"\nname = \"subject\"\n"
                + Analyses.ToyAnalyses.Lines(kind[AnalysisPrefix.Length..])
            : ToyEconomy.Head(origins, "[\"y\", \"gdp\"]", "predictors = [\"x*\"]")
                + ToyEconomy.Model("rw")
                + ToyEconomy.Model("ar", "lags = 1")
                + ToyEconomy.Model(kind, "name = \"subject\"");

    private static string NameOf(LedgerEvent record) =>
        (record as ForecastRecorded)?.Model ?? ((AnalysisRecorded)record).Name;

    private static string Fingerprint(List<LedgerEvent> records)
    {
        var writer = new CanonicalWriter();
        foreach (var record in records)
        {
            if (record is ForecastRecorded forecast)
                forecast.Result.Write(writer.Text(forecast.Id));
            else if (record is AnalysisRecorded analysis)
                writer.Text(analysis.Id).Hash(ReportCodec.DigestOfCells(analysis.Report)).Text(analysis.Failure ?? "");
        }
        return $"{records.Count} records, {writer.ToDigest()}";
    }
}
