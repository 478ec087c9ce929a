using Archive.Core;

namespace Archive.Queries;

internal sealed record DiffRequest(Moment Before, Moment After)
{
    /// <summary>Names or patterns. With none, all of <see cref="Dataset"/>, or the whole archive.</summary>
    public IReadOnlyList<string> Series { get; init; } = [];

    public string? Dataset { get; init; }

    public TimePeriod? From { get; init; }

    public TimePeriod? To { get; init; }

    public Shape Shape { get; init; } = Shape.AsPublished;
}

/// <summary>The cells that differ between what was known at two moments.</summary>
internal static class DiffQuery
{
    public static Table Run(InformationSet everything, DiffRequest request)
    {
        OptionChecks.CheckRange(request.From, request.To);
        var asked = SeriesSelection.Of(everything, request.Series, request.Dataset);
        var rows = new List<object?[]>();
        var begun = 0;
        var onOneSide = new List<SeriesId>();
        foreach (var series in asked)
        {
            var before = Read(request.Before);
            var after = Read(request.After);
            if ((before ?? after)?.Frequency is not { } frequency)
                continue;
            begun++;
            if (before is null || after is null)
                onOneSide.Add(series);
            (before, after) = (before ?? Observations.Empty(frequency), after ?? Observations.Empty(frequency));
            foreach (var index in Differences.All(before, after))
            {
                var change = new Change(new(frequency, index), before.CellAt(index), after.CellAt(index));
                var was = before[change.Period];
                var now = after[change.Period];
                rows.Add([
                    series,
                    change.Period,
                    was,
                    now,
                    now - was,
                    change.IsNew ? "new"
                    : change.IsWithdrawal ? "withdrawn"
                    : "revised",
                ]);
            }

            Observations? Read(Moment moment) =>
                request.Shape.Read(everything.Known(moment, series), series)?.Between(request.From, request.To);
        }
        if (begun == 0)
            throw SeriesSelection.TooEarly(everything, asked, request.After);
        var notes = BasisNotes.For(everything, asked).ToList();
        if (onOneSide.Count > 0)
            notes.Add(
                $"The archive's first vintage of {onOneSide[0]}{(onOneSide.Count > 1 ? $" and of {onOneSide.Count - 1} more" : "")} lies between the two moments, so every period differs."
            );
        if (rows.Count == 0)
            notes.Add("Nothing changed.");
        return new("diff", ["series", "period", "before", "after", "change", "kind"], rows)
        {
            Title = $"From {request.Before} to {request.After}",
            Notes = notes,
        };
    }
}
