using System.ComponentModel;
using System.Diagnostics;

namespace Archive.Store.Embedded;

internal sealed record ProgramResult(bool Succeeded, string Output);

/// <summary>Finds and runs the machine's programs.</summary>
internal static class Programs
{
    public static IEnumerable<string> SearchPath =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );

    public static string? Find(string name) =>
        SearchPath.Select(folder => Path.Combine(folder, name)).FirstOrDefault(IsRunnable);

    /// <summary>As <see cref="Find"/>, also looking where the base system keeps its programs.</summary>
    public static string? FindSystem(string name) =>
        Find(name) ?? Array.Find([$"/usr/bin/{name}", $"/bin/{name}", $"/usr/sbin/{name}"], IsRunnable);

    /// <summary>False also for a link that leads nowhere, as a removed package leaves behind.</summary>
    public static bool IsRunnable(string path)
    {
        try
        {
            return File.Exists(path)
                && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & UnixFileMode.UserExecute) != 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>
    /// Runs to the end with none of our streams, so that a server left running holds no pipe of the user's open.
    /// </summary>
    public static async Task<ProgramResult> RunAsync(
        string program,
        IEnumerable<string> arguments,
        string? user = null,
        string folder = "/"
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
            UserName = user ?? "",
        };
        var postgresSettings = start.Environment.Keys.Where(name => name.StartsWith("PG", StringComparison.Ordinal));
        foreach (var name in postgresSettings.ToArray())
            start.Environment.Remove(name);

        start.Environment["LC_ALL"] = "C";
        using var process = new Process { StartInfo = start };
        try
        {
            process.Start();
        }
        catch (Win32Exception failure)
        {
            return new(false, failure.Message);
        }

        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();

        var succeeded = process.ExitCode == 0;
        var text = succeeded ? await output : await errors + await output;
        return new(succeeded, text.Trim().ReplaceLineEndings(" "));
    }
}
