using Archive.Core;
using NodaTime;

namespace Archive.Experiments.Tests;

/// <summary>An archive in memory, on which experiments run as the workers would run them.</summary>
internal sealed class Lab
{
    public static readonly Instant Now = Instant.FromUtc(2030, 1, 1, 0, 0);

    public MemoryLedger Ledger { get; } = new();

    /// <summary>The records of the one experiment that it holds.</summary>
    public RecordBook Book { get; } = new();

    public InformationSet Everything => Ledger.Everything;

    /// <summary>The rounds that the last run took.</summary>
    public int Rounds { get; private set; }

    public static Instant EndOf(string day) => Moment.Parse(day).In(DateTimeZone.Utc);

    public static SeriesStatement Series(string name, string first, params double[] values) =>
        new(name, Observations.Of(TimePeriod.Parse(first), values));

    public static Lab With(IEnumerable<Release> releases)
    {
        var lab = new Lab();
        foreach (var release in releases)
            lab.Ledger.Record(release);
        return lab;
    }

    public static Release Release(
        string dataset,
        string published,
        IEnumerable<SeriesStatement> series,
        Coverage coverage = Coverage.NamedSeries,
        Basis basis = Basis.Stated
    ) =>
        new(
            dataset,
            new Publication(Moment.Parse(published), basis),
            coverage,
            [.. series],
            new SourceFile("test", default)
        );

    public Lab Publish(string dataset, string published, params SeriesStatement[] series)
    {
        Ledger.Record(Release(dataset, published, series));
        return this;
    }

    /// <summary>Registers the text and records all that it owes. Returns the new forecasts.</summary>
    public List<ForecastRecorded> Run(string text, int threads = 1) =>
        [.. RunAll(text, threads).OfType<ForecastRecorded>()];

    /// <summary>As <see cref="Run"/>, with the analyses.</summary>
    public List<LedgerEvent> RunAll(string text, int threads = 1)
    {
        var experiment = ExperimentFile.Parse(text, "test.toml");
        experiment.Check(Everything);
        var registration = Append(new ExperimentRegistered(experiment.Name, text, experiment.Arithmetic));

        var records = new List<LedgerEvent>();
        Rounds = 0;
        while (true)
        {
            var origins = Planner.PendingOrigins(experiment, Everything, Book, Now);
            if (origins.Count == 0)
                return records;

            // Origins are worked newest first, since no result may depend on the schedule, and returned oldest first.
            var roundStart = records.Count;
            foreach (var origin in origins.Reverse())
                records.InsertRange(roundStart, RunOrigin(experiment, registration, origin, threads));

            Rounds++;
        }
    }

    public IReadOnlyList<ReplayVerdict> Replay(IEnumerable<LedgerEvent> records, int threads = 1) =>
        Replayer.Replay(Everything, Book, [.. records], threads);

    public void AssertReplaysIdentically(IEnumerable<LedgerEvent> records, int threads = 1)
    {
        var verdicts = Replay(records, threads);

        Assert.NotEmpty(verdicts);
        Assert.All(verdicts, verdict => Assert.True(verdict.Verdict == ReplayVerdict.Identical, verdict.Detail));
    }

    public Report Explain(ForecastRecorded forecast) => Explainer.Explain(Everything, Book, forecast, threads: 1);

    public long Append(LedgerEvent happened)
    {
        Ledger.Apply(Ledger.Position + 1, happened);
        Book.Add(Ledger.Position, Now, happened);
        return Ledger.Position;
    }

    private IReadOnlyList<LedgerEvent> RunOrigin(Experiment experiment, long registration, Instant origin, int threads)
    {
        var results = OriginWork.Run(experiment, registration, Everything, Book, origin, threads);
        Assert.Empty(results.Crashes);
        Assert.NotEmpty(results.Records);

        foreach (var record in results.Records)
        {
            Assert.False(Book.Answers(record));
            Append(record);
        }

        return results.Records;
    }
}
