using Archive.Core;

namespace Archive.Experiments.Analyses.Dating;

/// <summary>A peak or a trough, by its period in the calendar rather than its row in a sample.</summary>
internal readonly record struct DatedTurn(TimePeriod Period, bool IsPeak);
