namespace Archive.Econometrics.Distributions;

/// <summary>The values beyond which a test rejects at the three usual levels.</summary>
internal readonly record struct CriticalValues(double OnePercent, double FivePercent, double TenPercent);
