namespace Archive.Econometrics.Library;

/// <summary>
/// The deterministic terms of a cointegrated system. A restricted term enters only the cointegrating relations, as a
/// break's shift does.
/// </summary>
public enum TrendTerms
{
    /// <summary>No constant and no trend.</summary>
    None,

    /// <summary>A constant in the relations, so the levels do not drift.</summary>
    RestrictedConstant,

    /// <summary>A free constant, so the levels may drift.</summary>
    Constant,

    /// <summary>A free constant, and a trend in the relations.</summary>
    RestrictedTrend,

    /// <summary>A free constant and a free trend.</summary>
    Trend,

    /// <summary>
    /// As <see cref="RestrictedTrend"/>, but each break changes the trend's slope as well as its level.
    /// </summary>
    BrokenTrend,
}
