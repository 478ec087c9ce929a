using Archive.Core;
using Archive.Experiments;
using Archive.Store.Jobs;
using Archive.UseCases.Sessions;
using NodaTime;

namespace Archive.UseCases.Forecasts;

/// <summary>How an experiment stands after work on it.</summary>
/// <param name="Added">The records that the work added.</param>
/// <param name="Table">For each model or analysis, what it has and what is new.</param>
internal sealed record RunOutcome(string Experiment, int Added, Table Table, IReadOnlyList<ParkedJob> Parked)
{
    private static readonly string[] Columns = ["experiment", "model", "origins", "recorded", "failed", "added"];

    public bool HasParkedJobs => Parked.Count > 0;

    /// <summary>A run passes when it leaves nothing parked.</summary>
    public CheckResult ToCheckResult() => new(new Report([Table]), Passed: !HasParkedJobs);

    public override string ToString()
    {
        var added = $"{Experiment}: {Counts.Of(Added, "new record")}";
        return HasParkedJobs
            ? $"{added}, and {Counts.Of(Parked.Count, "job")} parked (see 'archive status')."
            : $"{added}.";
    }

    /// <param name="since">The ledger's head before the work.</param>
    internal static async Task<RunOutcome> OfAsync(Session session, string name, long since)
    {
        var records = await ExperimentRecords.LoadAsync(session, name);
        var results = OwnResults(records);
        var parked = await session.Ledger.Jobs.ParkedAsync(name);

        var rows = results.GroupBy(result => result.Model).Select(model => ToRow(name, model, since));
        var table = new Table("run", Columns, [.. rows]) { Notes = [.. NotesOn(records, results, parked)] };
        return new RunOutcome(name, results.Count(result => result.Position > since), table, parked);
    }

    /// <summary>The current forecasts that were not submitted, and then the analyses.</summary>
    private static List<OwnResult> OwnResults(ExperimentRecords records)
    {
        var results = new List<OwnResult>();
        foreach (var (position, _, forecast) in records.Book.CurrentForecasts(records.Position))
        {
            if (!forecast.Provenance.IsSubmitted)
                results.Add(
                    new(forecast.Model, position, forecast.Origin, forecast.Provenance.Basis, forecast.Result.Failure)
                );
        }

        foreach (var (position, _, analysis) in records.Book.Analyses(records.Position))
            results.Add(new(analysis.Name, position, analysis.Origin, analysis.Provenance.Basis, analysis.Failure));

        return results;
    }

    private static object?[] ToRow(string experiment, IGrouping<string, OwnResult> results, long since)
    {
        var origins = results.DistinctBy(result => result.Origin).Count();
        var failed = results.Count(result => result.Failure is not null);
        var added = results.Count(result => result.Position > since);
        return [experiment, results.Key, origins, results.Count() - failed, failed, added];
    }

    private static IEnumerable<Sentence> NotesOn(
        ExperimentRecords records,
        List<OwnResult> results,
        IReadOnlyList<ParkedJob> parked
    )
    {
        foreach (var model in results.GroupBy(result => result.Model))
        {
            var failed = model.Where(result => result.Failure is not null).ToArray();
            if (failed.MinBy(result => result.Origin) is { } first)
                yield return $"{model.Key} failed {Counts.Of(failed.Length, "time")}, "
                    + $"first at {records.Describe(first.Origin)}: {first.Failure}";
        }

        var mayWaitForPrograms = records.Experiment?.HasLocalOnlyModels == true;
        if (results.Count == 0 && parked.Count == 0 && !mayWaitForPrograms)
            yield return "Nothing is owed yet: no origin has come at which a horizon is still unpublished. "
                + "Compare 'origins' and 'horizons' with 'archive vintages'.";

        if (results.Any(result => result.Basis == Basis.Simulated))
            yield return "Pseudo-real-time: some inputs have simulated publication times.";

        if (parked.Count == 0)
            yield break;

        yield return ParkedNote(records, parked);
        foreach (var note in WaitingNotes(records.Experiment, parked))
            yield return note;
    }

    private static Sentence ParkedNote(ExperimentRecords records, IReadOnlyList<ParkedJob> parked)
    {
        var first = parked[0];
        var model = first.Model is null ? "" : $" ({first.Model})";
        var isProgram = records.Experiment?.LocalOnlyModelNames.Contains(first.Model) == true;
        var next = isProgram
            ? "'archive run FILE --allow-external'. "
                + "To give up on it, take it and the models built on it out of the file"
            : "'archive retry'";
        return $"Parked, and not recorded: {Counts.Of(parked.Count, "job")}, "
            + $"the first at {records.Describe(first.Origin)}{model}: {first.Reason} "
            + $"See 'archive status', then {next}.";
    }

    private static IEnumerable<Sentence> WaitingNotes(Experiment? experiment, IReadOnlyList<ParkedJob> parked)
    {
        var parkedModels = parked.Select(job => job.Model).ToHashSet();
        foreach (var model in experiment?.Models ?? [])
        {
            var awaited = model.Dependencies.FirstOrDefault(dependency => parkedModels.Contains(dependency.Name));
            if (awaited is not null)
                yield return $"{model.Name} is built on {awaited.Name}, "
                    + $"and waits for it from its first parked origin on.";
        }
    }

    /// <summary>What a forecast and an analysis have in common.</summary>
    private sealed record OwnResult(string Model, long Position, Instant Origin, Basis Basis, string? Failure);
}
