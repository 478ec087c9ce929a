using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>Decides what the ledger must add so that an experiment stands as its file has it.</summary>
internal static class ExperimentRegistration
{
    /// <summary>Nothing where that very text is the one last registered.</summary>
    /// <exception cref="RefusalException">The file changes what has records, or takes a submitted name.</exception>
    public static IEnumerable<LedgerEvent> Decide(Session session, Experiment file, RecordBook book)
    {
        var registrations = book.Registrations(long.MaxValue);
        var last = registrations.Count > 0 ? registrations[^1] : null;
        if (last?.Event.Text == file.Text)
            return [];

        RequireFreeModelNames(file, book);

        var experiment = last is null ? file : Extend(session.Experiments.Parse(last), file, book);
        return [new ExperimentRegistered(experiment.Name, experiment.Text, experiment.Arithmetic)];
    }

    private static void RequireFreeModelNames(Experiment file, RecordBook book)
    {
        var forecasts = book.Forecasts(long.MaxValue).Select(record => record.Event);
        var taken = forecasts.FirstOrDefault(forecast =>
            forecast.Provenance.IsSubmitted && file.ModelNames.Contains(forecast.Model)
        );
        if (taken is not null)
            throw new RefusalException(
                "model.taken",
                $"'{file.Name}' already has submitted forecasts of a model '{taken.Model}'.",
                "Give this model another name.",
                file.PlaceOf("name")
            );
    }

    private static Experiment Extend(Experiment registered, Experiment file, RecordBook book)
    {
        var extended = ExperimentFile.Continue(file, registered);
        var withRecords = book.Forecasts(long.MaxValue).Select(record => record.Event.Model).ToHashSet();
        RequireNoRetiredName(extended, registered, withRecords);

        // A failing script would stay parked for good, unless it can be taken out, or mended while it has no record.
        var onPrograms = registered.Models.Where(model => model.RestsOnProgram).Select(model => model.Name);
        var replaceable = onPrograms.Where(name => !withRecords.Contains(name) || !extended.ModelNames.Contains(name));
        extended.CheckExtends(registered, [.. replaceable]);
        return extended;
    }

    /// <summary>The records of a model that was taken out stand, so its name cannot serve another.</summary>
    private static void RequireNoRetiredName(Experiment file, Experiment registered, HashSet<string> withRecords)
    {
        var added = file.Models.ExceptBy(registered.ModelNames, model => model.Name);
        var retired = added.FirstOrDefault(model => withRecords.Contains(model.Name));
        if (retired is null)
            return;

        var cause = $"'{file.Name}' has forecasts of an earlier model '{retired.Name}', which was taken out.";
        throw new RefusalException("model.taken", cause, "Give this model another name.", retired.Place);
    }
}
