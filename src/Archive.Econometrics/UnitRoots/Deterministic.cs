namespace Archive.Econometrics.UnitRoots;

/// <summary>The deterministic terms of a unit-root regression. The value is their number.</summary>
internal enum Deterministic
{
    None,
    Constant,
    Trend,
}
