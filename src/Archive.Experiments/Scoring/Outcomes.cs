using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using NodaTime;

namespace Archive.Experiments.Scoring;

/// <summary>What one quantity turned out to be, by one choice of truth.</summary>
internal sealed class Outcomes
{
    private readonly InformationSet _known;
    private readonly SeriesId _series;
    private readonly Shape _shape;
    private readonly Dictionary<TimePeriod, Released> _byPeriod;
    private readonly Dictionary<Instant, Observations?> _byOrigin = [];

    public Outcomes(InformationSet known, SeriesId series, Shape shape, ReleaseChoice truth)
    {
        _known = known;
        _series = series;
        _shape = shape;
        _byPeriod = truth.Pick(known, series, shape).ToDictionary(outcome => outcome.Period);
        Start = known.Releases(series).Select(release => release.Published).FirstOrDefault(Instant.MaxValue);
    }

    public DateTimeZone Zone => _known.ZoneOf(_series.Dataset);

    /// <summary>
    /// When the archive's first vintage of the series was published; the end of time if there is none.
    /// </summary>
    public Instant Start { get; }

    public bool IsPseudoRealTime => BasisNotes.For(_known, _series).Any();

    public static Outcomes For(InformationSet everything, Quantity quantity, ReleaseChoice truth, Moment? asOf = null)
    {
        // A target that is no one series gets a name that nothing has, and so no outcomes.
        var matches = everything.Match(quantity.Target);
        var series = matches.Count == 1 ? matches[0] : new SeriesId("", quantity.Target);
        var known = everything.Known(asOf, series);
        return new Outcomes(known, series, Shape.Of(quantity.Transform, quantity.Frequency.Name()), truth);
    }

    /// <summary>Null while the chosen release is not out.</summary>
    public Released? Of(TimePeriod period) => _byPeriod.TryGetValue(period, out var outcome) ? outcome : null;

    /// <summary>True when, at that origin, the period before had been published and this one had not.</summary>
    public bool IsNextToCome(TimePeriod period, Instant origin) =>
        Of(period.Plus(-1))?.FirstSeen <= origin && origin < Of(period)?.FirstSeen;

    /// <summary>The newest value before the period that was known at the origin; NaN where there was none.</summary>
    public double LastKnown(TimePeriod period, Instant origin) => NewestKnown(period, origin)?.Value ?? double.NaN;

    /// <summary>As <see cref="LastKnown"/>, with the period that the value is of.</summary>
    public (TimePeriod Period, double Value)? NewestKnown(TimePeriod period, Instant origin)
    {
        var cells = CellsKnownAt(origin);
        if (cells is null)
            return null;

        for (var index = Math.Min(period.Index, cells.End) - 1; index >= cells.Start; index--)
        {
            var value = cells.CellAt(index);
            if (!double.IsNaN(value))
                return (new TimePeriod(cells.Frequency, index), value);
        }

        return null;
    }

    private Observations? CellsKnownAt(Instant origin)
    {
        if (!_byOrigin.TryGetValue(origin, out var cells))
        {
            cells = _shape.Read(_known.AsOf(origin), _series);
            _byOrigin[origin] = cells;
        }

        return cells;
    }
}
