using System.Runtime;
using Archive.Cli.Commands;
using Archive.UseCases.Sessions;

namespace Archive.Cli;

/// <summary>
/// Has the runtime compile, on a second core, the methods that the same command needed the last time. It notes them in a small file in the archive's home.
/// </summary>
internal static class StartUp
{
    public static void EnableStartupProfile(string[] arguments)
    {
        if (
            arguments is not [var name, ..]
            || !CommandRegistry.Has(name)
            || !Directory.Exists(Path.Combine(ArchiveSettings.HomeFromEnvironment, "postgres"))
        )
            return;
        try
        {
            ProfileOptimization.SetProfileRoot(
                Directory.CreateDirectory(Path.Combine(ArchiveSettings.HomeFromEnvironment, "start-up")).FullName
            );
            ProfileOptimization.StartProfile(name);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The command only starts more slowly.
        }
    }
}
