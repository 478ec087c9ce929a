namespace Archive.Formats.Cells;

/// <summary>How to read a date such as 03/04/2020.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}
