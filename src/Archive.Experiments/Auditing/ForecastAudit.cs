using Archive.Core;
using Archive.Experiments.Scoring;
using NodaTime;

namespace Archive.Experiments.Auditing;

/// <summary>Says of one experiment's forecasts how far each can be taken as made in real time.</summary>
/// <param name="everything">Pinned to the position of the audit.</param>
internal sealed class ForecastAudit(InformationSet everything, RecordBook book)
{
    /// <summary>Our own forecast for the end of a day is made on the next.</summary>
    private static readonly Duration LiveWithin = Duration.FromDays(1);

    private readonly RegisteredExperiments _registered = new(book);
    private readonly Dictionary<SeriesId, Dictionary<TimePeriod, Instant>> _firstReleases = [];
    private readonly Dictionary<(string Target, TimePeriod Period), Instant?> _outcomeTimes = [];

    /// <summary>A finding for each record, origin by origin.</summary>
    /// <param name="replays">The verdicts, by id, of those that were replayed.</param>
    public IEnumerable<Finding> Of(
        IEnumerable<Recorded<ForecastRecorded>> records,
        IReadOnlyDictionary<string, ReplayVerdict>? replays = null
    )
    {
        foreach (var origin in records.GroupBy(record => record.Event.Origin).OrderBy(origin => origin.Key))
        {
            var answers = book.Forecasts(origin.Key, everything.Position).ToLookup(record => record.Event.Question);
            var audits = new Dictionary<(long Registration, long InputsAt), InputAudit?>();
            foreach (var record in origin)
            {
                var forecast = record.Event;
                var key = (forecast.Provenance.Registration, forecast.Provenance.InputsAt);
                if (!audits.TryGetValue(key, out var audit))
                {
                    audit = InputAuditFor(forecast);
                    audits[key] = audit;
                }

                yield return Examine(
                    record,
                    audit,
                    answers[forecast.Question],
                    replays?.GetValueOrDefault(forecast.Id)
                );
            }
        }
    }

    /// <param name="answers">All records of the same model, origin, target and period, in the ledger's order.</param>
    private Finding Examine(
        Recorded<ForecastRecorded> record,
        InputAudit? audit,
        IEnumerable<Recorded<ForecastRecorded>> answers,
        ReplayVerdict? replay
    )
    {
        var forecast = record.Event;
        var isLate = record.IsLate(everything);
        var outcomeKnown = OutcomeTime(forecast) <= record.RecordedAt;
        var isPrompt = forecast.Provenance.IsSubmitted ? !isLate : record.RecordedAt - forecast.Origin <= LiveWithin;
        var inputs = audit?.Of(forecast) ?? InputFinding.Unknown;
        return new Finding(
            record,
            SettleByReplay(inputs, replay),
            IsLive: isPrompt && !outcomeKnown,
            isLate,
            outcomeKnown,
            Replaces: answers.LastOrDefault(other => other.Position < record.Position)?.Event.Id,
            ReplacedBy: answers.FirstOrDefault(other => other.Position > record.Position)?.Event.Id,
            replay
        );
    }

    private static InputFinding SettleByReplay(InputFinding inputs, ReplayVerdict? replay)
    {
        if (inputs.ByOrigin != InputsByOrigin.Unproved || replay is null)
            return inputs;

        if (replay.Verdict == ReplayVerdict.Identical)
            return inputs with { ByOrigin = InputsByOrigin.Yes };

        if (replay.Detail == ReplayVerdict.OtherInputs)
            return inputs with { ByOrigin = InputsByOrigin.No };

        return inputs;
    }

    private InputAudit? InputAuditFor(ForecastRecorded forecast)
    {
        if (forecast.Provenance.IsSubmitted)
            return null;

        try
        {
            var experiment = _registered.ExperimentOf(forecast.Provenance);
            return new InputAudit(experiment, everything, forecast.Provenance.InputsAt, forecast.Origin);
        }
        catch (RefusalException)
        {
            // A replay fails on it, and says why.
            return null;
        }
    }

    /// <summary>When the period was first published; null if it has not been, or the target is no one series.</summary>
    private Instant? OutcomeTime(ForecastRecorded forecast)
    {
        var key = (forecast.Target, forecast.Period);
        if (!_outcomeTimes.TryGetValue(key, out var time))
        {
            var targets = everything.Match(forecast.Target);
            time = targets.Count == 1 ? FirstPublished(targets[0], forecast.Period) : null;
            _outcomeTimes[key] = time;
        }

        return time;
    }

    /// <summary>For a period of another frequency than the series', when the series first reached its end.</summary>
    private Instant? FirstPublished(SeriesId series, TimePeriod period)
    {
        var firstReleases = FirstReleases(series);
        if (firstReleases.TryGetValue(period, out var published))
            return published;

        if (everything.FrequencyOf(series) == period.Frequency)
            return null;

        var reachingItsEnd = firstReleases.Where(release => release.Key.LastDay >= period.LastDay);
        return reachingItsEnd.Min(release => (Instant?)release.Value);
    }

    private Dictionary<TimePeriod, Instant> FirstReleases(SeriesId series)
    {
        if (_firstReleases.TryGetValue(series, out var firstReleases))
            return firstReleases;

        firstReleases = [];
        foreach (var vintage in everything.Vintages(series))
        {
            foreach (var change in vintage.Changes.Where(change => change.State == CellState.Value))
                firstReleases.TryAdd(change.Period, vintage.Published);
        }

        _firstReleases[series] = firstReleases;
        return firstReleases;
    }
}
