using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats;

/// <summary>What the user says about the files of one import. Whatever is null is found from each file.</summary>
internal sealed record ImportOptions
{
    public string? Dataset { get; init; }

    /// <summary>The publication time of a file that states none itself.</summary>
    public Moment? Published { get; init; }

    /// <summary>The name for the series of a file that holds one.</summary>
    public string? Series { get; init; }

    /// <summary>One of <see cref="ReleaseReader.Formats"/>.</summary>
    public string? Format { get; init; }

    /// <summary>True when what a file leaves out is not withdrawn.</summary>
    public bool Partial { get; init; }

    /// <summary>
    /// Days from a period's end to its simulated release, or the path of a file of delays for each series.
    /// </summary>
    public string? Delay { get; init; }

    public Frequency? Frequency { get; init; }

    public bool KeepSource { get; init; }

    /// <summary>
    /// The frequency that the archive has for a series, for files too short to tell. Called only on the thread that
    /// enumerates.
    /// </summary>
    public Func<SeriesId, Frequency?>? KnownFrequency { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>True when bare day numbers are those of a spreadsheet that counts from 1904.</summary>
    public bool DaysFrom1904 { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The name of a text encoding, such as <c>latin1</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The one sheet of a workbook to read, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>The path of a side file that describes the series.</summary>
    public string? Metadata { get; init; }
}
