using System.Collections.Concurrent;
using Archive.Core;

namespace Archive.Experiments;

/// <summary>Finds the experiment and the question behind a record, from the text that it was made from.</summary>
internal sealed class RegisteredExperiments(RecordBook book)
{
    private readonly ConcurrentDictionary<(long Registration, string Name, int Revision), Experiment> _parsed = new();

    /// <summary>The experiment as it was registered, with that model or analysis at its recorded revision.</summary>
    /// <exception cref="RefusalException">The ledger has no such text, or this version cannot read it.</exception>
    public Experiment Behind(string name, Provenance provenance) => _parsed.GetOrAdd((provenance.Registration, name, provenance.Revision), key =>
        book.Registrations(key.Registration) is [.., var registered] && registered.Position == key.Registration
            ? ExperimentFile.Parse(registered.Event.Text, $"the experiment at position {key.Registration}",
                new Dictionary<string, int> { [name] = key.Revision })
            : throw Inconsistent($"The ledger has no experiment file at position {key.Registration}."));

    /// <exception cref="RefusalException">The experiment does not ask what the record answers.</exception>
    public static Question QuestionOf(Experiment experiment, ForecastRecorded forecast, InformationSet inputs)
    {
        var model = experiment.Models.FirstOrDefault(spec => spec.Name == forecast.Model) ?? throw NotListed(forecast.Model);
        return new Agenda(experiment, inputs, new RecordBook()).Open(forecast.Origin).Find(question => question.Model.Name == model.Name &&
            (question.Target.Series.ToString(), question.Target.Transform, question.Period, question.Horizon) == (forecast.Target, forecast.Transform,
                forecast.Period, forecast.Horizon))
            ?? throw Inconsistent(
                $"At that origin the experiment asks for no forecast of {forecast.Target} for {forecast.Period} at horizon {forecast.Horizon}.");
    }

    public static RefusalException NotListed(string name) => Inconsistent($"The registered experiment does not list '{name}'.");

    private static RefusalException Inconsistent(string cause) => new("record.inconsistent", cause, "Check the ledger with 'archive audit'.");
}
