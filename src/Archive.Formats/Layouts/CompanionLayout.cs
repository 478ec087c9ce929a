using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// Files that come with data and are not observations. They are told apart so that nobody is left guessing, and so that their folder imports.
/// </summary>
internal sealed class CompanionLayout : ILayout
{
    public string Name => ImportedFile.NoFormat;

    public Action? Match(Sheet sheet)
    {
        var grid = sheet.Grid;
        var keys = Heading.Keys(sheet.Grid, 0);
        var list = grid.Envelope?.GetValueOrDefault(JsonGrid.ListName);
        if (keys.Contains("outputtype") || (keys.Contains("model") && keys.Contains("origin")))
            return () =>
                throw NoObservations.Because(
                    "It holds forecasts, not observations.",
                    grid.Place(0),
                    "Record them with 'archive submit'."
                );
        var isCalendar =
            list is "release_dates" or "vintage_dates"
            || (
                sheet.Table is null
                && keys.Find(ColumnNames.Vintage) >= 0
                && keys.Find(ColumnNames.Value) < 0
                && !grid.Texts(0).Any(name => PeriodText.IsPeriod(name))
            )
            || (
                grid.Filled(0).Count() == 1
                && Words.Fold(grid[0, 0]).StartsWith("deadlineandreleasedates", StringComparison.Ordinal)
            );
        if (isCalendar)
            return () =>
                throw NoObservations.Because("It lists release dates, and no periods with values.", grid.Place(0));
        return list is "releases" or "sources" or "categories" or "tags" or "rounds"
            ? () => throw NoObservations.Because($"It lists {list}, and no periods with values.", grid.Place(0))
            : null;
    }
}
