using System.Runtime;
using Archive.Cli.Commands;
using Archive.UseCases.Sessions;

namespace Archive.Cli;

/// <summary>
/// Has the runtime compile, on a second core, the methods that the same command needed the last time. It notes them
/// in a small file in the archive's home.
/// </summary>
internal static class StartUp
{
    public static void EnableStartupProfile(string[] arguments)
    {
        if (arguments.Length == 0 || !CommandRegistry.Has(arguments[0]))
            return;

        // Only a home that holds an embedded archive is written to.
        var home = ArchiveSettings.HomeFromEnvironment;
        if (!Directory.Exists(Path.Combine(home, "postgres")))
            return;

        try
        {
            var profiles = Directory.CreateDirectory(Path.Combine(home, "start-up"));
            ProfileOptimization.SetProfileRoot(profiles.FullName);
            ProfileOptimization.StartProfile(arguments[0]);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The command only starts more slowly.
        }
    }
}
