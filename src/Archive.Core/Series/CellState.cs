namespace Archive.Core;

/// <summary>What a publisher said of one period of one series.</summary>
public enum CellState
{
    /// <summary>Nothing: the period is not part of this statement or vintage.</summary>
    Absent = 0,

    /// <summary>Published, with no number.</summary>
    Missing = 1,

    /// <summary>Published before, and taken back.</summary>
    Withdrawn = 2,

    /// <summary>Published with a number.</summary>
    Value = 3,
}
