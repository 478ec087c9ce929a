using Archive.Core;
using Archive.Queries.Contracts;

namespace Archive.Queries;

/// <summary>The cells that differ between what was known at two moments.</summary>
internal static class DiffQuery
{
    public static DiffResult Compare(InformationSet everything, DiffRequest request)
    {
        OptionChecks.CheckRange(request.From, request.To);
        var asked = SeriesSelection.Of(everything, request.Series, request.Dataset);

        var changes = new List<ValueChange>();
        var begunBetween = new List<SeriesId>();
        var anyHasBegun = false;
        foreach (var series in asked)
        {
            var before = Read(everything, series, request.Before, request);
            var after = Read(everything, series, request.After, request);
            var either = before ?? after;
            if (either is null)
                continue;

            anyHasBegun = true;
            if (before is null || after is null)
                begunBetween.Add(series);

            before ??= Observations.Empty(either.Frequency);
            after ??= Observations.Empty(either.Frequency);
            AddChanges(changes, series, before, after);
        }

        if (!anyHasBegun)
            throw SeriesSelection.TooEarly(everything, asked, request.After);

        var notes = BasisNotes.For(everything, asked).ToList();
        if (begunBetween.Count > 0)
            notes.Add(BegunBetweenNote(begunBetween));

        if (changes.Count == 0)
            notes.Add("Nothing changed.");

        return new DiffResult(request.Before, request.After, changes, notes);
    }

    private static Observations? Read(InformationSet everything, SeriesId series, Moment moment, DiffRequest request) =>
        request.Shape.Read(everything.Known(moment, series), series)?.Between(request.From, request.To);

    private static void AddChanges(List<ValueChange> changes, SeriesId series, Observations before, Observations after)
    {
        foreach (var index in Differences.All(before, after))
        {
            var period = new TimePeriod(before.Frequency, index);
            var kind = KindOf(new Change(period, before.CellAt(index), after.CellAt(index)));
            changes.Add(new ValueChange(series, period, before[period], after[period], kind));
        }
    }

    private static ChangeKind KindOf(Change change)
    {
        if (change.IsNew)
            return ChangeKind.New;

        return change.IsWithdrawal ? ChangeKind.Withdrawn : ChangeKind.Revised;
    }

    private static Sentence BegunBetweenNote(List<SeriesId> series)
    {
        var others = series.Count > 1 ? $" and of {series.Count - 1} more" : "";
        return $"The archive's first vintage of {series[0]}{others} lies between the two moments, "
            + $"so every period differs.";
    }
}
