using System.Globalization;

namespace Archive.Core;

/// <summary>
/// An answer with named columns, which any face can show. A cell is null, a string, a bool, an int, a long, a double
/// (NaN prints as empty), a <see cref="TimePeriod"/>, a <see cref="Moment"/> or a <see cref="SeriesId"/>.
/// </summary>
/// <param name="Name">
/// A short stable name in lower case with hyphens, by which a table is picked out of a report.
/// </param>
internal sealed record Table(string Name, IReadOnlyList<string> Columns, IReadOnlyList<object?[]> Rows)
{
    /// <summary>A heading for people.</summary>
    public Sentence? Title { get; init; }

    /// <summary>What a reader must know of it, a sentence each. The command line prints them on stderr.</summary>
    public IReadOnlyList<Sentence> Notes { get; init; } = [];

    /// <summary>A cell as CSV has it: doubles in the shortest digits that read back to the same bits.</summary>
    public static string Text(object? cell) =>
        cell switch
        {
            null or double.NaN => "",
            bool flag => flag ? "true" : "false",
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            _ => cell.ToString() ?? "",
        };
}

/// <summary>Several tables that answer one question. The first is the one that a pipe gets.</summary>
internal sealed record Report(IReadOnlyList<Table> Tables);
