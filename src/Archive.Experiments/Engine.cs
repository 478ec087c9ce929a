using Archive.Core;
using Archive.Econometrics.Numerics;
using NodaTime;

namespace Archive.Experiments;

/// <summary>Does the work of one origin.</summary>
internal static class Engine
{
    /// <summary>The records that are ready and still owed at that origin, failures included, in an order that the file fixes.</summary>
    /// <param name="registration">The ledger position of the experiment's text.</param>
    public static IReadOnlyList<LedgerEvent> Work(Experiment experiment, long registration, InformationSet everything, RecordBook book,
        Instant origin, int threads)
    {
        var agenda = new Agenda(experiment, everything, book);
        var run = new OriginRun(experiment, registration, everything, book, origin, threads);
        Func<LedgerEvent>[] jobs =
        [
            .. agenda.Ready(origin).Select(question => (Func<LedgerEvent>)(() => run.Answer(question))),
            .. agenda.OpenAnalyses(origin).Select(analysis => (Func<LedgerEvent>)(() => run.Analyse(analysis))),
        ];
        var records = new LedgerEvent[jobs.Length];
        Parallelism.For(jobs.Length, threads, job => records[job] = jobs[job]());
        return records;
    }
}
