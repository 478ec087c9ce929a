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
    private readonly Dictionary<(string Target, TimePeriod), Instant?> _outcomeTimes = [];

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
            var audits = new Dictionary<(long, long), InputAudit?>();
            foreach (var record in origin)
            {
                var forecast = record.Event;
                var provenance = record.Event.Provenance;
                if (!audits.TryGetValue((provenance.Registration, provenance.InputsAt), out var audit))
                    audits[(provenance.Registration, provenance.InputsAt)] = audit = InputsBehind(forecast);
                var replay = replays?.GetValueOrDefault(forecast.Id);
                var isLate = record.IsLate(everything);
                var outcomeKnown = OutcomeTime(forecast) <= record.RecordedAt;
                var rivals = answers[forecast.Question];
                yield return new(
                    record,
                    Settled(audit?.Of(forecast) ?? InputFinding.Unknown, replay),
                    !outcomeKnown
                        && (provenance.IsSubmitted ? !isLate : record.RecordedAt - forecast.Origin <= LiveWithin),
                    isLate,
                    outcomeKnown,
                    rivals.LastOrDefault(rival => rival.Position < record.Position)?.Event.Id,
                    rivals.FirstOrDefault(rival => rival.Position > record.Position)?.Event.Id,
                    replay
                );
            }
        }
    }

    private static InputFinding Settled(InputFinding inputs, ReplayVerdict? replay) =>
        (inputs.ByOrigin, replay) switch
        {
            (InputsByOrigin.Unproved, { Verdict: ReplayVerdict.Identical }) => inputs with
            {
                ByOrigin = InputsByOrigin.Yes,
            },
            (InputsByOrigin.Unproved, { Detail: ReplayVerdict.OtherInputs }) => inputs with
            {
                ByOrigin = InputsByOrigin.No,
            },
            _ => inputs,
        };

    private InputAudit? InputsBehind(ForecastRecorded forecast)
    {
        try
        {
            return forecast.Provenance.IsSubmitted
                ? null
                : new(
                    _registered.Behind(forecast.Provenance),
                    everything,
                    forecast.Provenance.InputsAt,
                    forecast.Origin
                );
        }
        catch (RefusalException)
        {
            // A replay fails on it, and says why.
            return null;
        }
    }

    private Instant? OutcomeTime(ForecastRecorded forecast) =>
        _outcomeTimes.TryGetValue((forecast.Target, forecast.Period), out var time)
            ? time
            : _outcomeTimes[(forecast.Target, forecast.Period)] = everything.Match(forecast.Target) is [var target]
                ? FirstPublished(target, forecast.Period)
                : null;

    /// <summary>For a period of another frequency than the series', when the series first reached its end.</summary>
    private Instant? FirstPublished(SeriesId series, TimePeriod period)
    {
        if (!_firstReleases.TryGetValue(series, out var firsts))
        {
            _firstReleases[series] = firsts = everything
                .Vintages(series)
                .SelectMany(vintage =>
                    vintage
                        .Changes.Where(change => change.State == CellState.Value)
                        .Select(change => (change.Period, vintage.Published))
                )
                .DistinctBy(first => first.Period)
                .ToDictionary();
        }
        return firsts.TryGetValue(period, out var published) ? published
            : everything.FrequencyOf(series) == period.Frequency ? null
            : firsts.Where(first => first.Key.LastDay >= period.LastDay).Min(first => (Instant?)first.Value);
    }
}
