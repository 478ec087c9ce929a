using Archive.Core;
using Archive.Queries.Contracts;

namespace Archive.Queries;

/// <summary>The cells that differ between what was known at two moments.</summary>
internal static class DiffQuery
{
    public static Table Run(InformationSet everything, DiffRequest request) => Compare(everything, request).ToTable();

    public static DiffResult Compare(InformationSet everything, DiffRequest request)
    {
        OptionChecks.CheckRange(request.From, request.To);
        var asked = SeriesSelection.Of(everything, request.Series, request.Dataset);
        var changes = new List<ValueChange>();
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
                changes.Add(new(series, change.Period, before[change.Period], after[change.Period], KindOf(change)));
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
        if (changes.Count == 0)
            notes.Add("Nothing changed.");
        return new DiffResult(request.Before, request.After, changes, notes);
    }

    private static ChangeKind KindOf(Change change)
    {
        if (change.IsNew)
            return ChangeKind.New;

        return change.IsWithdrawal ? ChangeKind.Withdrawn : ChangeKind.Revised;
    }
}
