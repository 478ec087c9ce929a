using Archive.Core;
using Archive.Econometrics.Numerics;
using NodaTime;

namespace Archive.Experiments;

/// <summary>Makes records again from the ledger as it stood, and compares their bits.</summary>
internal static class Replayer
{
    /// <summary>A verdict for each of one experiment's forecasts and analyses, in their order.</summary>
    /// <param name="progress">Told, from any thread, how many records are done so far.</param>
    /// <param name="local">A local file whose programs may run. Without it none does, whatever the ledger says.</param>
    public static IReadOnlyList<ReplayVerdict> Replay(
        InformationSet everything,
        RecordBook book,
        IReadOnlyList<LedgerEvent> records,
        int threads,
        Action<int>? progress = null,
        Experiment? local = null
    )
    {
        var runs = Enumerable.Range(0, records.Count).GroupBy(index => RunKey.Of(records[index])).ToArray();
        var registered = new RegisteredExperiments(book);
        var verdicts = new ReplayVerdict[records.Count];
        var done = 0;

        // The threads share out the runs where there are enough, and otherwise the work inside each.
        var hasEnoughRuns = runs.Length >= threads;
        var threadsPerRun = hasEnoughRuns ? 1 : threads;
        Parallelism.For(runs.Length, hasEnoughRuns ? threads : 1, run => ReplayRun(runs[run]));
        return verdicts;

        void ReplayRun(IGrouping<RunKey, int> run)
        {
            var replay = new OriginReplay(registered, everything.At(run.Key.InputsAt), book, local, threadsPerRun);
            foreach (var index in run)
                verdicts[index] = replay.Judge(records[index]);

            var doneSoFar = Interlocked.Add(ref done, run.Count());
            progress?.Invoke(doneSoFar);
        }
    }

    /// <summary>What records have in common when they were made together, and so can share their work again.</summary>
    private readonly record struct RunKey(long Registration, long InputsAt, Instant Origin)
    {
        public static RunKey Of(LedgerEvent record) =>
            record switch
            {
                ForecastRecorded forecast => Of(forecast.Provenance, forecast.Origin),
                AnalysisRecorded analysis => Of(analysis.Provenance, analysis.Origin),
                _ => throw new ArgumentException($"{record.Kind} is not a result.", nameof(record)),
            };

        private static RunKey Of(Provenance provenance, Instant origin) =>
            new(provenance.Registration, provenance.InputsAt, origin);
    }
}
