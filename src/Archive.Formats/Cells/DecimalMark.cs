namespace Archive.Formats.Cells;

/// <summary>What stands before a number's fraction. The other mark may then group its thousands.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}
