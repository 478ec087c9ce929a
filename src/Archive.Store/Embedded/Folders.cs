namespace Archive.Store.Embedded;

/// <summary>Where the embedded archive keeps things, and how commands take turns with them.</summary>
internal static class Folders
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>The user's data folder; for root, one that PostgreSQL's account can reach.</summary>
    public static string DefaultHome => IsRoot ? "/var/lib/archive" : Path.Combine(UserData, "archive");

    /// <summary>Downloaded PostgreSQL programs, shared by all of a user's archives.</summary>
    public static string Programs
    {
        get
        {
            var chosen = Environment.GetEnvironmentVariable("ARCHIVE_PROGRAMS");
            if (!string.IsNullOrEmpty(chosen))
                return Path.GetFullPath(chosen);

            return IsRoot ? "/var/lib/archive-programs" : Path.Combine(UserData, "archive-programs");
        }
    }

    public static bool IsRoot => !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess;

    private static string UserData =>
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );

    public static bool IsPrivate(string folder) =>
        OperatingSystem.IsWindows() || (File.GetUnixFileMode(folder) & ~UnixFileMode.SetGroup) == OwnerOnly;

    public static void CreatePrivate(string folder)
    {
        Directory.CreateDirectory(folder);
        if (!OperatingSystem.IsWindows() && !IsPrivate(folder))
            File.SetUnixFileMode(folder, OwnerOnly);
    }

    /// <summary>Waits for the file's lock, which is held until the stream is closed or the process ends.</summary>
    public static async Task<FileStream> LockAsync(string path)
    {
        while (true)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException held) when (held.HResult is 11 or 35) // EWOULDBLOCK on Linux and on macOS
            {
                await Task.Delay(50);
            }
        }
    }
}
