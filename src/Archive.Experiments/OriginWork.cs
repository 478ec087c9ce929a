using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Forecasting;
using NodaTime;

namespace Archive.Experiments;

/// <summary>A model or an analysis that crashed, or whose program failed. It is no result, and not recorded.</summary>
internal sealed record Crash(string Name, string Reason);

/// <summary>What the work of one origin gave.</summary>
/// <param name="Records">Forecasts and analyses, with refusals that follow from the data, in the file's order.</param>
/// <param name="Crashes">The first crash of each model or analysis that had one.</param>
internal sealed record OriginResults(IReadOnlyList<LedgerEvent> Records, IReadOnlyList<Crash> Crashes);

/// <summary>Does the work of one origin.</summary>
internal static class OriginWork
{
    /// <summary>Does all that is ready and has no record at that origin.</summary>
    /// <param name="registration">The ledger position of the experiment's text.</param>
    /// <param name="parked">The models and analyses to leave alone.</param>
    public static OriginResults Run(
        Experiment experiment,
        long registration,
        InformationSet everything,
        RecordBook book,
        Instant origin,
        int threads,
        ParkedWork? parked = null
    )
    {
        var agenda = new Agenda(experiment, everything, book, parked);
        var run = new OriginRun(experiment, registration, everything, book, origin, threads);
        var jobs = new List<Job>();
        foreach (var question in agenda.ReadyQuestions(origin))
            jobs.Add(new(question.Model.Name, () => run.Answer(question)));

        foreach (var analysis in agenda.OpenAnalyses(origin))
            jobs.Add(new(analysis.Name, () => run.Analyse(analysis)));

        var records = new LedgerEvent?[jobs.Count];
        var crashes = new Crash?[jobs.Count];
        Parallelism.For(jobs.Count, threads, index => (records[index], crashes[index]) = Attempt(jobs[index]));
        return new([.. records.OfType<LedgerEvent>()], [.. crashes.OfType<Crash>().DistinctBy(crash => crash.Name)]);
    }

    private static (LedgerEvent? Record, Crash? Crash) Attempt(Job job)
    {
        try
        {
            var record = job.Run();
            return CrashReasons.Of(record) is { } reason ? (null, new(job.Name, reason)) : (record, null);
        }
        catch (OutOfMemoryException)
        {
            return (null, new(job.Name, "There was not enough memory. Use fewer threads, or a larger machine."));
        }
    }

    private sealed record Job(string Name, Func<LedgerEvent> Run);
}
