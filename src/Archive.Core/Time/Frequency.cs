namespace Archive.Core;

/// <summary>How long a period is, from the shortest to the longest. The numbers are stored.</summary>
public enum Frequency
{
    /// <summary>Calendar or business days.</summary>
    Daily = 0,

    /// <summary>Weeks, each named by the day that its publisher gave it.</summary>
    Weekly = 1,

    /// <summary>Calendar months.</summary>
    Monthly = 2,

    /// <summary>Calendar quarters.</summary>
    Quarterly = 3,

    /// <summary>Halves of a calendar year.</summary>
    Semiannual = 4,

    /// <summary>Calendar years.</summary>
    Annual = 5,
}
