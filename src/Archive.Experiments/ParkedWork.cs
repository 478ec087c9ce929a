using NodaTime;

namespace Archive.Experiments;

/// <summary>The work of one experiment that is not to be planned until someone asks for it again.</summary>
/// <param name="jobs">Each with the name of a model or an analysis, or with null for all at that origin.</param>
internal sealed class ParkedWork(IEnumerable<(Instant Origin, string? Name)> jobs)
{
    private readonly HashSet<(Instant Origin, string? Name)> _jobs = [.. jobs];

    public bool IsEmpty => _jobs.Count == 0;

    public bool Holds(Instant origin, string name) => _jobs.Contains((origin, name)) || _jobs.Contains((origin, null));
}
