using Archive.Core;

namespace Archive.Formats.Drafts;

/// <summary>One cell of one vintage.</summary>
/// <param name="Vintage">The vintage's number in its <see cref="CellCollector"/>, or <see cref="Unstated"/>.</param>
/// <param name="Row">The grid's row.</param>
/// <param name="Value">A number, or a missing or withdrawn <see cref="Cell"/>.</param>
internal readonly record struct VintageCell(int Vintage, TimePeriod Period, int Row, double Value)
{
    /// <summary>The vintage of a cell whose file does not say when it was published.</summary>
    public const int Unstated = -1;
}
