using System.Collections.Concurrent;
using Archive.Core;

namespace Archive.Experiments;

/// <summary>Finds the experiment and the question behind a record, from the text that it was made from.</summary>
internal sealed class RegisteredExperiments(RecordBook book)
{
    private readonly ConcurrentDictionary<long, Experiment> _parsed = new();

    /// <summary>The experiment that a record was made from, with its registered engine and revisions.</summary>
    /// <exception cref="RefusalException">The ledger has no such text, or this version cannot read it.</exception>
    public Experiment ExperimentOf(Provenance provenance) => _parsed.GetOrAdd(provenance.Registration, Parse);

    /// <exception cref="RefusalException">The experiment does not ask what the record answers.</exception>
    public static ForecastQuestion QuestionOf(Experiment experiment, ForecastRecorded forecast, InformationSet inputs)
    {
        if (!experiment.Models.Any(model => model.Name == forecast.Model))
            throw NotListed(forecast.Model);

        // With no records, every question that the experiment asks is open.
        var asked = new Agenda(experiment, inputs, new RecordBook()).OpenQuestions(forecast.Origin);
        return asked.Find(question => Answers(forecast, question))
            ?? throw Inconsistent(
                $"At that origin the experiment asks for no forecast of {forecast.Target} for {forecast.Period} "
                    + $"at horizon {forecast.Horizon}."
            );
    }

    public static RefusalException NotListed(string name) =>
        Inconsistent($"The registered experiment does not list '{name}'.");

    private static bool Answers(ForecastRecorded forecast, ForecastQuestion question) =>
        question.Model.Name == forecast.Model
        && question.Target.Series.ToString() == forecast.Target
        && question.Target.Transform == forecast.Transform
        && question.Period == forecast.Period
        && question.Horizon == forecast.Horizon;

    private Experiment Parse(long position)
    {
        var registrations = book.Registrations(position);
        if (registrations.Count == 0 || registrations[^1].Position != position)
            throw Inconsistent($"The ledger has no experiment file at position {position}.");

        return ExperimentFile.Parse(registrations[^1].Event, $"the experiment at position {position}");
    }

    private static RefusalException Inconsistent(string cause) =>
        new("record.inconsistent", cause, "Check the ledger with 'archive audit'.");
}
