using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Archive.Core;
using Archive.Experiments.Analyses;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Models;

namespace Archive.Experiments.Tests;

/// <summary>
/// The checks that every registered model and analysis must pass, at its default settings, on the toy economy.
/// A model gets a monthly and a quarterly target, and must forecast at least one of them. These checks compare a build
/// with itself, so they pass when a change moves the bits: only the stored fixtures, replayed end to end, hold those.
/// </summary>
public sealed class Battery
{
    private const string LastOrigin = "2020-05-31";
    private const string ChildFlag = "ARCHIVE_BATTERY_CHILD";
    private const string AnalysisPrefix = "analysis ";

    /// <summary>The name in the experiment of the model or analysis under test.</summary>
    private const string Subject = "subject";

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
        var failures = own.ConvertAll(record => record.Result.Failure);

        var made = own.Find(record => record.Result.Failure is null);
        Assert.True(made is not null, string.Join(" | ", failures));
        Assert.All(failures, failure => Assert.DoesNotContain(CrashReasons.InternalError, failure ?? ""));
        Assert.InRange(made.Result.Value, -10, 10);

        var tables = lab.Explain(made).Tables;
        Assert.Contains(tables, table => table.Rows.Count > 0);
        foreach (var table in tables)
            Assert.All(table.Rows, row => Assert.Equal(table.Columns.Count, row.Length));
    }

    [Fact]
    public void Every_analysis_runs_to_its_end()
    {
        var kinds = AllKinds.Except(ModelKinds).ToList();

        Assert.NotEmpty(kinds);
        Assert.All(kinds, kind =>
        {
            var record = Assert.Single(Baseline(kind).Records);
            Assert.Null(Assert.IsType<AnalysisRecorded>(record).Failure);
        });
    }

    [Theory, MemberData(nameof(Kinds))]
    public void A_replay_on_two_threads_gives_the_same_bits(string kind)
    {
        var (lab, records) = Baseline(kind);

        lab.AssertReplaysIdentically(records.TakeLast(2), threads: 2);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Altering_later_releases_and_the_load_order_changes_nothing(string kind)
    {
        var altered = ToyEconomy.Releases(alterAfter: LastOrigin).Reverse();

        var (_, records) = Run(kind, altered);

        Assert.NotEmpty(records);
        Assert.Equal(Fingerprint(Baseline(kind).Records), Fingerprint(records));
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Too_little_data_gets_a_clear_refusal(string kind)
    {
        var lab = Lab.With(ToyEconomy.Releases(months: 2));
        var estimatesNothing = kind is "rw" or "indicator" || IsBuiltOnOthers(kind);

        var records = lab.RunAll(ExperimentText(kind, $"[{LastOrigin}]")).FindAll(IsOfSubject);

        Assert.NotEmpty(records);
        foreach (var record in records)
        {
            var failure = FailureOf(record);
            Assert.DoesNotContain(CrashReasons.InternalError, failure ?? "");
            if (record is ForecastRecorded forecast && failure is null)
                Assert.True(estimatesNothing, $"{kind} forecast {forecast.Target} from two months of data.");
        }
    }

    [Fact]
    public void Every_kind_gives_the_same_bits_with_no_vector_instructions_and_another_C_library()
    {
        var program = Path.Combine(AppContext.BaseDirectory, typeof(Battery).Assembly.GetName().Name!);
        var start = new ProcessStartInfo(program) { RedirectStandardOutput = true };
        start.Environment[ChildFlag] = "1";
        start.Environment["DOTNET_EnableHWIntrinsic"] = "0";
        start.Environment["GLIBC_TUNABLES"] = "glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4";

        using var child = Process.Start(start)!;
        string[] expected = ["accelerated: False", .. Fingerprints()];
        var lines = child.StandardOutput.ReadToEnd().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
        child.WaitForExit();

        Assert.Empty(expected.Except(lines));
    }

    /// <summary>
    /// The child process prints its results before the test runner starts, which is slow without vector instructions.
    /// </summary>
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
        // A model that is built on others needs their earlier forecasts too.
        var origins = IsBuiltOnOthers(kind) ? $"{{ to = {LastOrigin} }}" : $"[{LastOrigin}]";
        var lab = Lab.With(releases);
        var records = lab.RunAll(ExperimentText(kind, origins));
        return (lab, records.FindAll(IsOfSubject));
    }

    private static bool IsBuiltOnOthers(string kind) =>
        ExperimentFile.Parse(ExperimentText(kind, $"[{LastOrigin}]"), "").HasDependentWork;

    private static string ExperimentText(string kind, string origins)
    {
        if (kind.StartsWith(AnalysisPrefix, StringComparison.Ordinal))
        {
            var analysis = kind[AnalysisPrefix.Length..];
            return ToyEconomy.Head(origins)
                + $"[[analysis]]\nkind = \"{analysis}\"\nname = \"{Subject}\"\n"
                + Analyses.ToyAnalyses.Lines(analysis);
        }

        // Two benchmarks stand above the model, for those that are built on others.
        return ToyEconomy.Head(origins, "[\"y\", \"gdp\"]", "predictors = [\"x*\"]")
            + ToyEconomy.Model("rw")
            + ToyEconomy.Model("ar", "lags = 1")
            + ToyEconomy.Model(kind, $"name = \"{Subject}\"");
    }

    private static bool IsOfSubject(LedgerEvent record) =>
        record is ForecastRecorded { Model: Subject } or AnalysisRecorded { Name: Subject };

    private static string? FailureOf(LedgerEvent record) =>
        record is ForecastRecorded forecast ? forecast.Result.Failure : ((AnalysisRecorded)record).Failure;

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
