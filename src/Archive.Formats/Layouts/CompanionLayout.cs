using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// Files that come with data and are not observations. They are told apart so that nobody is left guessing, and so that
/// their folder imports.
/// </summary>
internal sealed class CompanionLayout : ILayout
{
    public string Name => ImportedFile.NoFormat;

    public Action? Match(Sheet sheet)
    {
        var grid = sheet.Grid;
        var keys = Heading.Keys(grid, 0);
        var holdsForecasts = keys.Contains("outputtype") || (keys.Contains("model") && keys.Contains("origin"));
        if (holdsForecasts)
            return () =>
                throw NoObservations.Because(
                    "It holds forecasts, not observations.",
                    grid.Place(0),
                    "Record them with 'archive submit'."
                );

        var listName = grid.Envelope?.GetValueOrDefault(JsonGrid.ListName);
        if (listName is "release_dates" or "vintage_dates" || HasOnlyVintages(sheet, keys) || IsSpfCalendar(grid))
            return () => throw MerelyLists("release dates", grid);

        if (listName is "releases" or "sources" or "categories" or "tags" or "rounds")
            return () => throw MerelyLists(listName, grid);

        return null;
    }

    private static bool HasOnlyVintages(Sheet sheet, string[] keys)
    {
        if (sheet.Table is not null || keys.Find(ColumnNames.Vintage) < 0 || keys.Find(ColumnNames.Value) >= 0)
            return false;

        return !sheet.Grid.Texts(0).Any(name => PeriodText.IsPeriod(name));
    }

    /// <summary>The calendar of the Survey of Professional Forecasters is known by its title.</summary>
    private static bool IsSpfCalendar(Grid grid) =>
        grid.FilledColumns(0).Count() == 1
        && Words.Fold(grid[0, 0]).StartsWith("deadlineandreleasedates", StringComparison.Ordinal);

    private static RefusalException MerelyLists(string what, Grid grid) =>
        NoObservations.Because($"It lists {what}, and no periods with values.", grid.Place(0));
}
