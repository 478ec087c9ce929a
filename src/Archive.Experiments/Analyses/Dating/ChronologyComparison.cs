using Archive.Core;
using Archive.Econometrics.Dating;
using Archive.Experiments.Analyses.Support;

namespace Archive.Experiments.Analyses.Dating;

/// <summary>
/// One dating beside a known chronology, at the lower of their frequencies and over the periods that both cover.
/// </summary>
internal sealed class ChronologyComparison
{
    private readonly object _name;
    private readonly Frequency _frequency;
    private readonly int _firstIndex;
    private readonly int _lastIndex;
    private readonly PlacedTurn[] _own;
    private readonly PlacedTurn[] _known;
    private readonly TurnPair[] _pairs;

    public ChronologyComparison(DatedSeries dated, KnownChronology known)
    {
        var start = dated.Periods[0];
        var end = dated.Periods[^1];

        _name = dated.Name;
        _frequency = known.Turns.Select(turn => turn.Period.Frequency).Append(start.Frequency).Max();
        _firstIndex = Math.Max(IndexOf(start), IndexOf(known.Span?.First ?? start));
        _lastIndex = Math.Min(IndexOf(end), IndexOf(known.Span?.Last ?? end));
        _own = [.. dated.Turns.Select(turn => Place(dated.Periods[turn.Row], turn.IsPeak))];
        _known = [.. known.Turns.Select(turn => Place(turn.Period, turn.IsPeak))];
        _pairs = PairWithinAYear(Array.FindAll(_own, IsInSpan), Array.FindAll(_known, IsInSpan));
    }

    public static string[] PairColumns =>
        [DatingTables.KindColumn, PathTables.Period, PathTables.Series, KnownChronology.ReferenceColumn, "gap"];

    public static string[] AgreementColumns =>
        [PathTables.Series, "matched", "missed", "extra", "mean_absolute_gap", .. ConcordanceAnalysis.Columns];

    public IEnumerable<object?[]> PairRows()
    {
        foreach (var pair in _pairs)
            yield return [DatingTables.KindOf(pair.Turn.IsPeak), pair.Own?.Period, _name, pair.Known?.Period, pair.Gap];
    }

    public object?[] AgreementRow()
    {
        int[] gaps = [.. _pairs.Select(pair => pair.Gap).OfType<int>()];
        var missed = _pairs.Count(pair => pair.Own is null);
        var extra = _pairs.Count(pair => pair.Known is null);
        double? meanGap = gaps.Length == 0 ? null : gaps.Average(Math.Abs);
        var concordance = Concordance.Of(Phases(_own), Phases(_known));
        return [_name, gaps.Length, missed, extra, meanGap, .. ConcordanceAnalysis.Cells(concordance)];
    }

    private static TurningPoint[] Points(PlacedTurn[] turns) => Array.ConvertAll(turns, placed => placed.Turn);

    private int IndexOf(TimePeriod period) => TimePeriod.Containing(period.FirstDay, _frequency).Index;

    private PlacedTurn Place(TimePeriod period, bool isPeak) => new(period, new(IndexOf(period), isPeak));

    private bool IsInSpan(PlacedTurn placed) => placed.Turn.Row >= _firstIndex && placed.Turn.Row <= _lastIndex;

    private TurnPair[] PairWithinAYear(PlacedTurn[] own, PlacedTurn[] known)
    {
        var partners = Chronology.Match(Points(own), Points(known), _frequency.PerYear());
        var found = own.Select((turn, index) => new TurnPair(turn, known.ElementAtOrDefault(partners[index])));
        var missed = known.Where((_, index) => !partners.Contains(index)).Select(turn => new TurnPair(null, turn));
        return [.. found.Concat(missed).OrderBy(pair => pair.Turn.Row)];
    }

    /// <summary>
    /// One in a recession and zero otherwise, over the common span. Turns outside it set the phase at its ends.
    /// </summary>
    private double[] Phases(PlacedTurn[] turns)
    {
        if (_lastIndex < _firstIndex)
            return [];

        var length = turns.Select(placed => placed.Turn.Row).Append(_lastIndex).Max() + 1;
        var recessions = Chronology.Recessions(Points(turns), length);
        return recessions[_firstIndex..(_lastIndex + 1)];
    }

    /// <summary>
    /// A turn at its own period, and at the index of the period that holds it at the frequency of the comparison.
    /// </summary>
    private sealed record PlacedTurn(TimePeriod Period, TurningPoint Turn);

    /// <summary>A turn that found no partner has null on the other side.</summary>
    private sealed record TurnPair(PlacedTurn? Own, PlacedTurn? Known)
    {
        public TurningPoint Turn => (Own ?? Known)!.Turn;

        public int? Gap => Own?.Turn.Row - Known?.Turn.Row;
    }
}
