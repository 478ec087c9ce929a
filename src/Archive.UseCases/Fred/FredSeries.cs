using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Sessions;
using NodaTime;

namespace Archive.UseCases.Fred;

/// <summary>A series as it stood at the end of a real-time period.</summary>
/// <param name="Id">Its bare name, where no other dataset has that.</param>
/// <param name="FirstDay">The start of its first period with a value; null where none has one.</param>
internal sealed record FredSeriesInfo(
    string Id,
    RealTimePeriod RealTime,
    string Title,
    LocalDate? FirstDay,
    LocalDate? LastDay,
    Frequency Frequency,
    Instant Updated,
    Metadata Metadata
);

/// <summary>A series as FRED would have it: one vintage a day, the day's last, on its dataset's clock.</summary>
internal sealed class FredSeries
{
    private readonly InformationSet _data;
    private readonly SeriesId _series;
    private readonly DateTimeZone _zone;

    internal FredSeries(InformationSet data, SeriesId series, Instant now)
    {
        _data = data;
        _series = series;
        _zone = data.ZoneOf(series.Dataset);
        Today = RealTimePeriod.Of(now.InZone(_zone).Date);
    }

    /// <summary>The real-time period of a request that gives none.</summary>
    public RealTimePeriod Today { get; }

    /// <summary>The days on which something was added, changed or withdrawn, oldest first.</summary>
    public IReadOnlyList<LocalDate> VintageDays =>
        field ??= [
            .. _data
                .Vintages(_series)
                .Where(vintage => vintage.Changes.Count > 0)
                .Select(vintage => vintage.Published.InZone(_zone).Date)
                .Distinct(),
        ];

    internal Frequency Frequency => _data.FrequencyOf(_series)!.Value;

    /// <summary>As the archive's own routes find one, but letter case counts only where it tells two apart.</summary>
    public static async Task<FredSeries> FindAsync(LedgerView ledger, string id, string? dataset)
    {
        var data = await ledger.DataAsync([]);
        return new(data, Resolve(data, id, dataset), ledger.Session.Now);
    }

    /// <exception cref="RefusalException">Its first vintage came after that day.</exception>
    public void RequireVintageBy(LocalDate day) => _data.KnownOrRefuse(Moment.EndOf(day), _series);

    public FredSeriesInfo Describe(RealTimePeriod realTime)
    {
        var known = _data.AsOf(Moment.EndOf(realTime.End), _series.Dataset);
        var metadata = known.MetadataOf(_series);
        var updated = known.Releases(_series).Last().Published;
        var rows = known.AsOf(updated).Find(_series)!.Rows();
        var periods = rows.Where(row => !double.IsNaN(row.Value)).Select(row => row.Period).ToList();
        return new(
            Id: _data.Match(_series.Name).Count == 1 ? _series.Name : _series.ToString(),
            realTime,
            Title: metadata[Metadata.Title] ?? _series.Name,
            FirstDay: periods.Count > 0 ? periods[0].FirstDay : null,
            LastDay: periods.Count > 0 ? periods[^1].FirstDay : null,
            known.FrequencyOf(_series)!.Value,
            updated,
            metadata
        );
    }

    /// <summary>The cells at the end of that day; none before the first vintage.</summary>
    /// <param name="shift">Days by which to move daily values forward before they are shaped, and back after.</param>
    internal Observations On(LocalDate day, Shape shape, int shift)
    {
        var known = _data.AsOf(Moment.EndOf(day), _series.Dataset);
        var cells = known.Find(_series);
        if (cells is null)
            return Observations.Empty(shape.Frequency ?? Frequency);

        var shaped = shape.Apply(Shift(cells, shift), known, _series);
        return Shift(shaped, -shift);
    }

    private static Observations Shift(Observations cells, int days) =>
        days == 0 ? cells : Observations.Adopt(cells.Frequency, cells.Start + days, cells.Cells.ToArray());

    private static SeriesId Resolve(InformationSet data, string id, string? dataset)
    {
        if (data.Match(id, dataset).Count > 0)
            return SeriesSelection.One(data, id, dataset);

        var alike = data.Series(dataset).Where(series => IsNamed(series, id)).ToArray();
        return alike.Length switch
        {
            0 => SeriesSelection.One(data, id, dataset),
            1 => alike[0],
            _ => throw SeriesNames.Ambiguous(id, alike),
        };
    }

    private static bool IsNamed(SeriesId series, string id) =>
        id.Equals(series.Name, StringComparison.OrdinalIgnoreCase)
        || id.Equals(series.ToString(), StringComparison.OrdinalIgnoreCase);
}
