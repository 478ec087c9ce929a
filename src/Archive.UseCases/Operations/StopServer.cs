using Archive.Store.Embedded;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Operations;

/// <summary>Stops the embedded PostgreSQL, which the next command starts again.</summary>
internal static class StopServer
{
    /// <summary>False when it was not running.</summary>
    public static Task<bool> RunAsync(ArchiveSettings settings, Feedback feedback) =>
        new EmbeddedServer(settings.Home, feedback.Inform).StopAsync();
}
