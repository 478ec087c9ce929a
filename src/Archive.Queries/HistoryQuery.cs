using Archive.Core;
using Archive.Queries.Contracts;

namespace Archive.Queries;

/// <summary>Lists what was said of one period: a row each time that it changed.</summary>
internal static class HistoryQuery
{
    public static Table Run(InformationSet everything, HistoryRequest request)
    {
        var series = SeriesSelection.One(everything, request.Series, request.Dataset);
        var known = everything.KnownOrRefuse(request.AsOf, series);
        var period = ResolvePeriod(known, series, request);

        var rows = new List<object?[]>();
        var notes = BasisNotes.For(known, series).ToList();
        var before = Cell.Absent;
        foreach (var snapshot in Snapshot.OfChanges(known, series, request.Shape))
        {
            var cell = snapshot.Cells.CellAt(period.Index);
            if (Cell.HasSameBits(cell, before))
                continue;

            before = cell;
            var vintage = snapshot.Vintage;
            var published = known.Describe(vintage.Published, series);
            rows.Add([published, snapshot.Cells[period], Cell.StateName(cell), vintage.Basis.Name(), vintage.Position]);
            if (snapshot.IsFirst && period < snapshot.Cells.LastWithValue)
            {
                notes.Add(
                    $"{period} was already in the archive's first vintage of {series}, "
                        + $"so the first row need not be its first release."
                );
            }
        }

        if (rows.Count == 0)
            notes.Add($"No vintage of {series} in the archive holds {period}.");

        return new Table("history", ["published", "value", "state", "basis", "position"], rows)
        {
            Title = $"{series} for {period}",
            Notes = notes,
        };
    }

    /// <summary>The series' period that holds the one asked for.</summary>
    private static TimePeriod ResolvePeriod(InformationSet known, SeriesId series, HistoryRequest request)
    {
        var frequency = request.Shape.Frequency ?? known.FrequencyOf(series)!.Value;
        var period = TimePeriod.Containing(request.Period.FirstDay, frequency);
        if (request.Period.Frequency > frequency)
        {
            throw new RefusalException(
                "period.frequency",
                $"{series} is {frequency.Name()}, and {request.Period} spans several of its periods.",
                $"Name one, such as {period}."
            );
        }

        return period;
    }
}
