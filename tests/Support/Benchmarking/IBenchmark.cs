namespace Archive.Testing;

/// <summary>
/// One comparison with peers, all measured in the same run. Every implementation in the project is found and run by
/// name.
/// </summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>Measures, and prints each result with <see cref="Measure.Report"/>.</summary>
    Task RunAsync();
}
