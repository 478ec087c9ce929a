using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Forecasting;
using NodaTime;

namespace Archive.Experiments;

/// <param name="Detail">What differs, or why the record cannot be made again; null when identical.</param>
internal sealed record ReplayVerdict(string Id, string Verdict, string? Detail)
{
    public const string Identical = "identical";
    public const string Differs = "differs";
    public const string External = "external";

    /// <summary>The record holds a crash, as release 1.0 stored them, and the crash does not happen again.</summary>
    public const string Crashed = "crashed";

    /// <summary>The detail of a record whose inputs the ledger does not bear out.</summary>
    public const string OtherInputs = "The ledger's data as of the origin are not those that it was made from.";
}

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
        var origins = records
            .Select((record, index) => (Claim: Claim.Of(record), Index: index))
            .GroupBy(one => (one.Claim.Provenance.Registration, one.Claim.Provenance.InputsAt, one.Claim.Origin))
            .ToArray();
        var registered = new RegisteredExperiments(book);
        var verdicts = new ReplayVerdict[records.Count];
        var done = 0;
        var (across, within) = origins.Length >= threads ? (threads, 1) : (1, threads);
        Parallelism.For(origins.Length, across, at =>
        {
            var (registration, inputsAt, origin) = origins[at].Key;
            OriginRun? run = null;
            foreach (var (claim, index) in origins[at])
            {
                verdicts[index] = Judge(
                    records[index],
                    claim,
                    registered,
                    local,
                    experiment =>
                        run ??= new OriginRun(
                            experiment with
                            {
                                Programs = local?.Programs,
                            },
                            registration,
                            everything.At(inputsAt),
                            book,
                            origin,
                            within
                        ),
                    everything.At(inputsAt)
                );
            }
            var sofar = Interlocked.Add(ref done, origins[at].Count());
            progress?.Invoke(sofar);
        });
        return verdicts;
    }

    private static ReplayVerdict Judge(
        LedgerEvent record,
        Claim claim,
        RegisteredExperiments registered,
        Experiment? local,
        Func<Experiment, OriginRun> runOf,
        InformationSet inputs
    )
    {
        if (claim.Provenance.IsSubmitted)
            return new(claim.Id, ReplayVerdict.External, "It was made elsewhere and submitted.");
        string? difference;
        Provenance replayed;
        try
        {
            var experiment = registered.Behind(claim.Provenance);
            if (record is ForecastRecorded forecast)
            {
                var question = RegisteredExperiments.QuestionOf(experiment, forecast, inputs);
                if (
                    question.Model.Forecaster.IsLocalOnly
                    && local?.Models.Any(model =>
                        model.Forecaster.IsLocalOnly && model.Determinants.SequenceEqual(question.Model.Determinants)
                    ) != true
                )
                    return new(
                        claim.Id,
                        ReplayVerdict.External,
                        "It was made by a user's program, which runs only if --allow-external names a file that lists it."
                    );
                var again = runOf(experiment).Answer(question);
                replayed = again.Provenance;
                difference = Compare(forecast, again);
            }
            else
            {
                var again = runOf(experiment)
                    .Analyse(
                        experiment.Analyses.FirstOrDefault(spec => spec.Name == claim.Name)
                            ?? throw RegisteredExperiments.NotListed(claim.Name)
                    );
                replayed = again.Provenance;
                difference = Compare(claim.Provenance, again.Provenance)
                    ?? (again.SameBitsAs((AnalysisRecorded)record) ? null : again.Failure ?? "The tables differ.");
            }
        }
        catch (RefusalException refusal)
        {
            return new(claim.Id, ReplayVerdict.Differs, refusal.Message);
        }

        if (difference is null)
            return new(claim.Id, ReplayVerdict.Identical, null);

        // A model that no longer crashes reads further than it did, so its inputs cannot be compared.
        if (CrashReasons.Of(record) is { } crash && HasSameSettings(claim.Provenance, replayed))
            return new(
                claim.Id,
                ReplayVerdict.Crashed,
                $"The record holds no result, only a crash that does not happen again: {crash}"
            );

        return new(claim.Id, ReplayVerdict.Differs, difference);
    }

    private static bool HasSameSettings(Provenance recorded, Provenance again) =>
        recorded.Kind == again.Kind
        && recorded.Revision == again.Revision
        && recorded.Settings == again.Settings
        && recorded.Seed == again.Seed;

    private static string? Compare(ForecastRecorded recorded, ForecastRecorded again) =>
        Compare(recorded.Provenance, again.Provenance)
        ?? (
            again.Result.SameBitsAs(recorded.Result)
                ? null
                : $"The record has {Describe(recorded.Result)}, and the replay gives {Describe(again.Result)}."
        );

    private static string? Compare(Provenance recorded, Provenance again)
    {
        if (!HasSameSettings(recorded, again))
            return "Its kind, revision, settings or seed are not those of the registered experiment.";

        if (recorded.Inputs != again.Inputs)
            return ReplayVerdict.OtherInputs;

        if (recorded.Basis != again.Basis)
            return $"The record calls its publication times {recorded.Basis.Name()}, and they are {again.Basis.Name()}.";

        return null;
    }

    private static string Describe(ForecastResult result) =>
        result.Failure is { } failure
            ? $"a failure ({failure})"
            : string.Join(
                ' ',
                result
                    .Quantiles.Select(quantile => $"q{Table.Text(quantile.Level)}={Table.Text(quantile.Value)}")
                    .Prepend(Table.Text(result.Value))
            );

    private sealed record Claim(string Id, string Name, Instant Origin, Provenance Provenance)
    {
        public static Claim Of(LedgerEvent record) =>
            record switch
            {
                ForecastRecorded forecast => new(forecast.Id, forecast.Model, forecast.Origin, forecast.Provenance),
                AnalysisRecorded analysis => new(analysis.Id, analysis.Name, analysis.Origin, analysis.Provenance),
                _ => throw new ArgumentException($"{record.Kind} is not a result.", nameof(record)),
            };
    }
}
