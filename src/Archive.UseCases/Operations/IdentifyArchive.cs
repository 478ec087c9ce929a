using Archive.UseCases.Sessions;

namespace Archive.UseCases.Operations;

/// <summary>Tells one archive from any other.</summary>
internal static class IdentifyArchive
{
    /// <summary>Its id, in hexadecimal.</summary>
    public static Task<string> RunAsync(Session session) => session.Ledger.Jobs.IdentityAsync();
}
