namespace Archive.Benchmarks;

/// <summary>The wall-clock time and peak memory of a process.</summary>
internal sealed record ProcessCost(double Seconds, double Megabytes);
