using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;
using NodaTime;

namespace Archive.Formats.Layouts;

/// <summary>
/// Periods down the side and a column for each vintage: ALFRED's wide form, the Philadelphia Fed's workbooks, the ONS's
/// and other triangles.
/// </summary>
internal sealed partial class VintageColumnsLayout(string name, VintageStyle style) : ILayout
{
    public string Name => name;

    public Action? Match(Sheet sheet)
    {
        if (sheet.Table is not { } table)
            return null;

        var columns = table.OtherColumns.Where(column => table.Names[column].Length > 0).ToArray();
        var headers = Array.ConvertAll(columns, column => VintageHeader.Parse(table.Names[column]));
        var matches =
            ShowOwnStyle(table, headers) || (sheet.IsNamed(this) && headers.Any(header => header is not null));
        return matches ? () => Read(table, columns, headers, sheet.Draft) : null;
    }

    private bool ShowOwnStyle(DatedTable table, VintageHeader?[] headers)
    {
        var inStyle = headers.Count(header => header?.Style == style);
        if (inStyle <= headers.Length / 2)
            return false;

        if (inStyle > 1 || style == VintageStyle.Alfred)
            return true;

        // A lone name that ends in a period may be a series' own, so it needs another sign.
        if (headers.All(header => header?.Series.Length == 0))
            return true;

        return style == VintageStyle.Philadelphia && table.Labels[0].Length > 4 && table.Labels[0][4] == ':';
    }

    private void Read(DatedTable table, int[] named, VintageHeader?[] headers, Draft draft)
    {
        if (style == VintageStyle.Alfred)
            draft.SuggestDataset("alfred");

        var columns = VintageColumn.FindAll(table, named, headers, draft.Notes);
        var indexes = Array.ConvertAll(columns, column => column.Index);
        var published = ReadPublications(table, columns, draft);
        var isAmerican = style != VintageStyle.Plain;
        var cells = table.Numbers(indexes, isAmerican ? DecimalMark.Point : null);
        var axis = new PeriodAxis(draft, table, table.Periods(isAmerican ? DateOrder.MonthFirst : null));

        var hasValues = Enumerable.Range(0, columns.Length).ToLookup(i => cells[i].Any(double.IsFinite));
        foreach (var series in hasValues[true].GroupBy(i => SeriesName(table, columns[i].Header, draft)))
        {
            var frequency = axis.FrequencyOf(series.Key, [.. series.Select(i => cells[i])]);
            var vintages = new List<SeriesVintage>();
            foreach (var i in series)
            {
                var when = columns[i].Header.Adjusted(published[i]);
                vintages.Add(new SeriesVintage(when, axis.LayOut(series.Key, cells[i], frequency, isShared: true)));
            }

            SeparateTies(vintages, draft);
            AddSeries(table, series.Key, vintages, draft);
        }

        var empty = hasValues[false].Select(i => table.Names[indexes[i]]).ToArray();
        if (empty.Length > 0)
            draft.Notes.Add($"Vintages with no values were passed over: {Words.QuoteSome(empty)}.");

        draft.Notes.Add($"Each column is a vintage{DescribeAssumption(published)}.");
        ValueColumns.NoteUnused(table, indexes, draft);
    }

    private Publication[] ReadPublications(DatedTable table, VintageColumn[] columns, Draft draft)
    {
        var labels = Array.ConvertAll(columns, column => column.Header.Label);
        var published = draft.Cells.Vintages(labels, _ => table.HeaderPlace);
        var isFromReviser = style == VintageStyle.Plain && table.Keys[table.PeriodColumn] == "time";
        return isFromReviser ? draft.Cells.ResolveLabels(published, period => period.FirstDay) : published;
    }

    private void AddSeries(DatedTable table, string series, List<SeriesVintage> vintages, Draft draft)
    {
        var inTimeOrder = vintages.OrderBy(vintage => vintage.Published.When.In(DateTimeZone.Utc)).ToArray();
        var saysOnlyChanges = table.Grid.Envelope?.GetValueOrDefault("output_type") == "3";
        var areChanges = saysOnlyChanges || (style == VintageStyle.Alfred && HoldOnlyChanges(inTimeOrder));
        if (areChanges)
            draft.Notes.Add("Its columns hold only new and revised values, so an empty cell changes nothing.");

        var coverage = areChanges ? Coverage.Partial : Coverage.NamedSeries;
        foreach (var (published, cells) in inTimeOrder)
            draft.Add(published, coverage, series, areChanges ? WithoutGaps(cells) : cells, Metadata.None);
    }

    private string DescribeAssumption(Publication[] published)
    {
        if (published.All(publication => publication.Basis == Basis.Stated))
            return "";

        return style == VintageStyle.Philadelphia
            ? ", assumed published on the last day of its month, or on the 15th of its quarter's middle month"
            : ", assumed published on the last day of the period that names it";
    }

    /// <summary>
    /// The header's own name, else the code in a title's brackets, as the ONS gives it, else the file's.
    /// </summary>
    private static string SeriesName(DatedTable table, VintageHeader header, Draft draft)
    {
        if (header.Series.Length > 0)
            return header.Series;

        if (table.HeaderRow > 0 && CodeInTitle().Match(table.Grid.Text(0, 0)) is { Success: true } code)
            return code.Groups[1].Value;

        return draft.FallbackName;
    }

    /// <summary>Two vintages under one month's label keep their order, a second apart.</summary>
    private static void SeparateTies(List<SeriesVintage> vintages, Draft draft)
    {
        foreach (var tied in Enumerable.Range(0, vintages.Count).ToLookup(i => vintages[i].Published))
        {
            var shared = tied.Key;
            if (shared.Basis != Basis.Assumed || tied.Count() == 1)
                continue;

            draft.Notes.Add(
                $"{tied.Count()} vintages are labelled alike and fall on {shared.When}; "
                    + "they were kept in their order, a second apart."
            );

            // The last keeps the day's end, and the others count back from its last second.
            var lastSecond = shared.When.Day.At(new LocalTime(23, 59, 59));
            foreach (var (seconds, i) in tied.Reverse().Skip(1).Index())
            {
                var when = Moment.Local(lastSecond.PlusSeconds(-seconds));
                vintages[i] = vintages[i] with { Published = new Publication(when, shared.Basis) };
            }
        }
    }

    /// <summary>
    /// ALFRED's "new and revised only": no column repeats the one before, and most start later than the first.
    /// </summary>
    private static bool HoldOnlyChanges(SeriesVintage[] vintages)
    {
        if (vintages.Length < 3)
            return false;

        var startingLater = vintages.Count(vintage => vintage.Cells.Start > vintages[0].Cells.Start);
        return startingLater > vintages.Length / 2
            && !vintages.Zip(vintages.Skip(1)).Any(pair => RepeatsAValue(pair.First.Cells, pair.Second.Cells));
    }

    private static bool RepeatsAValue(Observations earlier, Observations later) =>
        later.Rows().Any(row => row.Value == earlier[row.Period]);

    private static Observations WithoutGaps(Observations observations)
    {
        var cells = Array.ConvertAll(observations.Cells.ToArray(), cell => double.IsNaN(cell) ? Cell.Absent : cell);
        return Observations.Adopt(observations.Frequency, observations.Start, cells);
    }

    [GeneratedRegex(@"\(([A-Z][A-Z0-9]{3})\)")]
    private static partial Regex CodeInTitle();

    private readonly record struct SeriesVintage(Publication Published, Observations Cells);
}
