using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>What each row of an SDMX-CSV file says, found by the ids of its columns.</summary>
internal sealed class SdmxTable
{
    public const string Value = "OBS_VALUE";

    private const string Time = "TIME_PERIOD";

    /// <summary>The month of a vintage, in the OECD's database of revisions.</summary>
    private const string Edition = "EDITION";

    private const string KnownActions = "MRDIA";
    private const char Merge = 'M';
    private const char Replace = 'R';
    private const char Delete = 'D';

    private static readonly string[] NoDimensions =
    [
        "",
        Time,
        Value,
        "DATAFLOW",
        "STRUCTURE",
        "STRUCTURE_ID",
        "STRUCTURE_NAME",
        "ACTION",
        "SERIES_KEY",
        "OBS_KEY",
        "KEY",
        "LAST UPDATE",
        "VALID_FROM",
        "VALID_TO",
        Edition,
        "OBS_STATUS",
        "OBS_CONF",
        "OBS_FLAG",
        "CONF_STATUS",
        "UNIT_MULT",
        "DECIMALS",
        "TIME_FORMAT",
        "TITLE",
    ];

    private readonly Grid _grid;
    private readonly string[] _ids;
    private readonly int[] _dimensions;

    private SdmxTable(Grid grid, int header, string[] ids)
    {
        _grid = grid;
        _ids = ids;
        _dimensions = FindDimensions(ids);
        Header = header;
        IsUpdate = ids.Find("ACTION", "STRUCTURE", "VALID_FROM") >= 0;
    }

    public int Header { get; }

    /// <summary>True when the file lists changes, so that what it leaves out stands.</summary>
    public bool IsUpdate { get; }

    public bool HasActions => _ids.Contains("ACTION");

    public bool HasVintages => _ids.Find("VALID_FROM", Edition) >= 0;

    public int ValueColumn => _ids.Find(Value);

    /// <summary>Null when that row is no SDMX header.</summary>
    public static SdmxTable? At(Grid grid, int header)
    {
        var ids = Array.ConvertAll(grid.Texts(header), name => name.Split(':', '[')[0].Trim().ToUpperInvariant());
        return ids.Contains(Time) && ids.Contains(Value) ? new SdmxTable(grid, header, ids) : null;
    }

    /// <summary>The dataflow's id without its agency and version: EXR for ECB:EXR(1.0).</summary>
    public string Dataflow(int row) => Code(row, "DATAFLOW", "STRUCTURE_ID").Split('(')[0].Split(':')[^1];

    public string Period(int row) => Code(row, Time);

    /// <summary>A deletion may be dated only by the end of the value's validity.</summary>
    public string Vintage(int row)
    {
        var isDatedByEnd = ActionOf(row) == Delete && Code(row, "VALID_FROM").Length == 0;
        return Code(row, isDatedByEnd ? "VALID_TO" : "VALID_FROM", Edition);
    }

    /// <summary>A row with no period and no value carries only attributes.</summary>
    public bool IsObservation(int row) =>
        Period(row).Length > 0 || Code(row, Value).Length > 0 || ActionOf(row) == Delete;

    /// <summary>Empty where the row has no codes. A row whose action cannot be carried out is refused here.</summary>
    public string SeriesKey(int row, bool withDataflow)
    {
        var stated = Code(row, "SERIES_KEY", "KEY");
        string[] codes = stated.Length > 0 ? [stated] : [.. _dimensions.Select(column => CodeAt(row, column))];
        CheckAction(row, codes);

        var parts = withDataflow ? codes.Prepend(Dataflow(row)) : codes;
        return string.Join('.', parts.Where(code => code is not ("" or "~")));
    }

    public void Describe(CollectedSeries series, int row)
    {
        series.Frequency ??= SeriesSheet.FrequencyNamed(Code(row, "FREQ"));
        series.Describe(Metadata.Title, _grid.Text(row, _ids.Find("TITLE")));
        series.Describe(Metadata.Units, _grid.Text(row, _ids.Find("UNIT_MEASURE", "UNIT")));
    }

    /// <summary>
    /// The <see cref="Cell"/> that the row's action makes of its number. Null where it leaves the value alone.
    /// </summary>
    public double? StatedCell(int row, double number)
    {
        var action = ActionOf(row);
        var isEmpty = Cell.IsAbsent(number);
        if (action == Delete)
        {
            var deletesAttribute = isEmpty && Code(row, "OBS_STATUS").Length > 0;
            return deletesAttribute ? null : Cell.Withdrawn;
        }

        return isEmpty && IsUpdate && action != Replace ? null : Cell.Of(number);
    }

    /// <summary>
    /// Dimensions come before the period and the value, and attributes after. Where every id is followed by its name,
    /// only the ids count.
    /// </summary>
    private static int[] FindDimensions(string[] ids)
    {
        var time = ids.Find(Time);
        var value = ids.Find(Value);
        var free = Enumerable.Range(0, ids.Length).Where(column => !NoDimensions.Contains(ids[column])).ToArray();
        var hasNames = ids.Contains("STRUCTURE_NAME") && value - time == 2;
        if (hasNames)
            free = Array.FindAll(free, column => (column - time) % 2 == 0);

        var before = Array.FindAll(free, column => column < Math.Max(time, value));
        return before.Length > 0 ? before : free;
    }

    private void CheckAction(int row, string[] codes)
    {
        var action = ActionOf(row);
        if (!KnownActions.Contains(action))
            throw BadAction(row, $"{Words.Quote(Code(row, "ACTION"))} is not an action.");

        if (action == Delete && (codes.Contains("") || Period(row).Length == 0))
            throw BadAction(row, "This row deletes by a wildcard, so it does not say which values go.");
    }

    private RefusalException BadAction(int row, string cause) =>
        new(
            "sdmx.action",
            cause,
            "Use I, A, M, R or D, and give each deletion its full key and period.",
            _grid.Place(row)
        );

    private char ActionOf(int row)
    {
        var action = Code(row, "ACTION");
        return action.Length > 0 ? char.ToUpperInvariant(action[0]) : Merge;
    }

    /// <summary>The code under the first of the ids that the file has; empty where it has none.</summary>
    private string Code(int row, params ReadOnlySpan<string> ids) => CodeAt(row, _ids.Find(ids));

    /// <summary>With labels, a cell is "code: name".</summary>
    private string CodeAt(int row, int column) => _grid.Text(row, column).Split(": ", 2)[0];
}
