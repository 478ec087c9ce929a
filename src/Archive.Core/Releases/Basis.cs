namespace Archive.Core;

/// <summary>How a publication time is known. The numbers are stored.</summary>
public enum Basis
{
    /// <summary>Given by the source or the user.</summary>
    Stated = 0,

    /// <summary>The time at which the data were seen: an upper bound.</summary>
    Observed = 1,

    /// <summary>Derived from a label such as 2020-05, erring late.</summary>
    Assumed = 2,

    /// <summary>Derived from a delay. Results built on it are pseudo-real-time.</summary>
    Simulated = 3,
}

/// <summary>How a basis is shown.</summary>
internal static class BasisNames
{
    public static string Name(this Basis basis) =>
        basis switch
        {
            Basis.Stated => "stated",
            Basis.Observed => "observed",
            Basis.Assumed => "assumed",
            _ => "simulated",
        };
}
