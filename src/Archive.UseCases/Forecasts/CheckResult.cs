using Archive.Core;

namespace Archive.UseCases.Forecasts;

/// <summary>The answer of a check, and whether it passed.</summary>
internal sealed record CheckResult(Report Report, bool Passed);
