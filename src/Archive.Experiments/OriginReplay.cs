using Archive.Core;
using Archive.Experiments.Definition;
using Archive.Experiments.Forecasting;
using NodaTime;

namespace Archive.Experiments;

/// <summary>Replays records that share a registration, a ledger position and an origin, one after another.</summary>
/// <param name="inputs">The ledger's data at that position.</param>
/// <param name="local">A local file whose programs may run.</param>
internal sealed class OriginReplay(
    RegisteredExperiments registered,
    InformationSet inputs,
    RecordBook book,
    Experiment? local,
    int threads
)
{
    private OriginRun? _run;

    public ReplayVerdict Judge(LedgerEvent record) =>
        record is ForecastRecorded forecast ? Judge(forecast) : Judge((AnalysisRecorded)record);

    private ReplayVerdict Judge(ForecastRecorded forecast) =>
        Judge(forecast.Id, forecast.Provenance, (id, experiment) => Replay(id, forecast, experiment));

    private ReplayVerdict Judge(AnalysisRecorded analysis) =>
        Judge(analysis.Id, analysis.Provenance, (id, experiment) => Replay(id, analysis, experiment));

    private ReplayVerdict Judge(string id, Provenance provenance, Func<string, Experiment, ReplayVerdict> replay)
    {
        if (provenance.IsSubmitted)
            return new(id, ReplayVerdict.External, "It was made elsewhere and submitted.");

        try
        {
            return replay(id, registered.ExperimentOf(provenance));
        }
        catch (RefusalException refusal)
        {
            return new(id, ReplayVerdict.Differs, refusal.Message);
        }
    }

    private ReplayVerdict Replay(string id, ForecastRecorded recorded, Experiment experiment)
    {
        var question = RegisteredExperiments.QuestionOf(experiment, recorded, inputs);
        if (question.Model.Forecaster.IsLocalOnly && !IsAllowedToRun(question.Model))
        {
            const string reason =
                "It was made by a user's program, which runs only if --allow-external names a file that lists it.";
            return new(id, ReplayVerdict.External, reason);
        }

        var again = RunOf(experiment, recorded.Provenance, recorded.Origin).Answer(question);
        var difference = Compare(recorded.Provenance, again.Provenance) ?? Compare(recorded.Result, again.Result);
        return VerdictOn(id, recorded, difference, HasSameSettings(recorded.Provenance, again.Provenance));
    }

    private ReplayVerdict Replay(string id, AnalysisRecorded recorded, Experiment experiment)
    {
        var run = RunOf(experiment, recorded.Provenance, recorded.Origin);
        var spec = experiment.Analyses.FirstOrDefault(spec => spec.Name == recorded.Name)
            ?? throw RegisteredExperiments.NotListed(recorded.Name);

        var again = run.Analyse(spec);
        var difference = Compare(recorded.Provenance, again.Provenance) ?? Compare(recorded, again);
        return VerdictOn(id, recorded, difference, HasSameSettings(recorded.Provenance, again.Provenance));
    }

    private bool IsAllowedToRun(ModelSpec program)
    {
        if (local is null)
            return false;

        var listed = local.Models.Where(model => model.Forecaster.IsLocalOnly);
        return listed.Any(model => model.Determinants.SequenceEqual(program.Determinants));
    }

    private OriginRun RunOf(Experiment experiment, Provenance provenance, Instant origin)
    {
        if (_run is null)
        {
            var withPrograms = experiment with { Programs = local?.Programs };
            _run = new OriginRun(withPrograms, provenance.Registration, inputs, book, origin, threads);
        }

        return _run;
    }

    private static ReplayVerdict VerdictOn(string id, LedgerEvent record, string? difference, bool hasSameSettings)
    {
        if (difference is null)
            return new(id, ReplayVerdict.Identical, null);

        // A model that no longer crashes reads further than it did, so its inputs cannot be compared.
        var crash = CrashReasons.Of(record);
        if (crash is not null && hasSameSettings)
            return new(
                id,
                ReplayVerdict.Crashed,
                $"The record holds no result, only a crash that does not happen again: {crash}"
            );

        return new(id, ReplayVerdict.Differs, difference);
    }

    private static bool HasSameSettings(Provenance recorded, Provenance again) =>
        recorded.Kind == again.Kind
        && recorded.Revision == again.Revision
        && recorded.Settings == again.Settings
        && recorded.Seed == again.Seed;

    private static string? Compare(Provenance recorded, Provenance again)
    {
        if (!HasSameSettings(recorded, again))
            return "Its kind, revision, settings or seed are not those of the registered experiment.";

        if (recorded.Inputs != again.Inputs)
            return ReplayVerdict.OtherInputs;

        if (recorded.Basis == again.Basis)
            return null;

        return $"The record calls its publication times {recorded.Basis.Name()}, and they are {again.Basis.Name()}.";
    }

    private static string? Compare(ForecastResult recorded, ForecastResult again) =>
        again.SameBitsAs(recorded)
            ? null
            : $"The record has {Describe(recorded)}, and the replay gives {Describe(again)}.";

    private static string? Compare(AnalysisRecorded recorded, AnalysisRecorded again) =>
        again.SameBitsAs(recorded) ? null : again.Failure ?? "The tables differ.";

    private static string Describe(ForecastResult result)
    {
        if (result.Failure is { } failure)
            return $"a failure ({failure})";

        var quantiles = result.Quantiles.Select(quantile =>
            $"q{Table.Text(quantile.Level)}={Table.Text(quantile.Value)}"
        );
        return string.Join(' ', quantiles.Prepend(Table.Text(result.Value)));
    }
}
