using Archive.Core;
using Archive.Store.Connections;

namespace Archive.UseCases.Operations;

/// <summary>Tells the failures that are nobody's bug from the rest.</summary>
internal static class ClassifyFailure
{
    /// <summary>The outage behind a failure, in words for the user; null when it is something else.</summary>
    public static ServiceUnavailableException? AsOutage(Exception failure) => Outages.Describe(failure);

    /// <summary>True when stored bytes cannot be read, or a projection is gone or at odds with the events.</summary>
    public static bool IsDamage(Exception failure) => Outages.IsDamage(failure);
}
