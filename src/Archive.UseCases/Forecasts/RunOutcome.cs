using Archive.Core;
using Archive.Experiments;
using Archive.Store.Jobs;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>How an experiment stands after work on it: for each model or analysis, what it has and what is new since a position.</summary>
internal sealed record RunOutcome(string Experiment, int Added, Table Table, IReadOnlyList<ParkedJob> Parked)
{
    public static async Task<RunOutcome> OfAsync(Session session, string name, long since)
    {
        var records = await ExperimentRecords.LoadAsync(session, name);
        var results = records
            .Book.CurrentForecasts(records.Position)
            .Where(record => !record.Event.Provenance.IsSubmitted)
            .Select(record =>
                (
                    Name: record.Event.Model,
                    record.Position,
                    record.Event.Origin,
                    record.Event.Provenance.Basis,
                    record.Event.Result.Failure
                )
            )
            .Concat(
                records
                    .Book.Analyses(records.Position)
                    .Select(record =>
                        (
                            record.Event.Name,
                            record.Position,
                            record.Event.Origin,
                            record.Event.Provenance.Basis,
                            record.Event.Failure
                        )
                    )
            )
            .ToArray();
        var parked = await session.Ledger.Jobs.ParkedAsync(name);

        var rows = new List<object?[]>();
        var notes = new List<string>();
        foreach (var model in results.GroupBy(result => result.Name))
        {
            var failed = model.Where(result => result.Failure is not null).OrderBy(result => result.Origin).ToArray();
            rows.Add([
                name,
                model.Key,
                model.DistinctBy(result => result.Origin).Count(),
                model.Count() - failed.Length,
                failed.Length,
                model.Count(result => result.Position > since),
            ]);
            if (failed is [var first, ..])
                notes.Add(
                    $"{model.Key} failed {Counts.Of(failed.Length, "time")}, first at {records.Describe(first.Origin)}: {first.Failure}"
                );
        }
        if (results.Length == 0 && parked.Count == 0)
            notes.Add(
                "Nothing is owed yet: no origin has come at which a horizon is still unpublished. Compare 'origins' and 'horizons' with 'archive vintages'."
            );
        if (results.Any(result => result.Basis == Basis.Simulated))
            notes.Add("Pseudo-real-time: some inputs have simulated publication times.");
        if (parked is [var job, ..])
        {
            var what = job.Model is null ? "" : $" ({job.Model})";
            var isProgram = records.Experiment?.LocalOnlyModelNames.Contains(job.Model) == true;
            var retry = isProgram ? "archive run FILE --allow-external" : "archive retry";
            notes.Add(
                $"Parked, and not recorded: {Counts.Of(parked.Count, "job")}, the first at {records.Describe(job.Origin)}{what}: {job.Reason} See 'archive status', then '{retry}'."
            );
            notes.AddRange(WaitingNotes(records.Experiment, parked));
        }
        return new(
            name,
            results.Count(result => result.Position > since),
            new("run", ["experiment", "model", "origins", "recorded", "failed", "added"], rows) { Notes = notes },
            parked
        );
    }

    public override string ToString() =>
        $"{Experiment}: {Counts.Of(Added, "new record")}"
        + (Parked.Count > 0 ? $", and {Counts.Of(Parked.Count, "job")} parked (see 'archive status')." : ".");

    private static IEnumerable<string> WaitingNotes(Experiment? experiment, IReadOnlyList<ParkedJob> parked)
    {
        var parkedModels = parked.Select(job => job.Model).ToHashSet();
        foreach (var model in experiment?.Models ?? [])
        {
            var awaited = model.Dependencies.FirstOrDefault(dependency => parkedModels.Contains(dependency.Name));
            if (awaited is not null)
                yield return $"{model.Name} is built on {awaited.Name}, and waits for it from its first parked origin on.";
        }
    }
}
