using System.Text;
using Archive.Core;

namespace Archive.Store.Embedded;

/// <summary>
/// The private PostgreSQL under an archive's home. It has no TCP port and asks for no password: its socket lies in a folder
/// that only its owner can enter. It is started on demand and runs until it is stopped.
/// </summary>
internal sealed class EmbeddedServer(string home, Action<string> say)
{
    private const string Socket = ".s.PGSQL.5432";

    // macOS allows 103 bytes, Linux 107.
    private const int LongestSocketPath = 103;

    // In a socket's path these would mean something to the shell, to PostgreSQL's list of folders or to a connection string.
    private const string NeedsQuoting = ",'\"\\$`:";

    /// <summary>Holds the cluster, its log and, where the path is short enough, its socket.</summary>
    public string Folder { get; } = Path.Combine(Path.GetFullPath(home), "postgres");

    public string LogFile => Path.Combine(Folder, "server.log");

    /// <summary>The cluster's major version; null before it exists.</summary>
    public int? Version =>
        int.TryParse(ReadLine(Path.Combine(Folder, "data", "PG_VERSION"), 0), out var major) ? major : null;

    private string PidFile => Path.Combine(Folder, "data", "postmaster.pid");

    private bool SocketFitsInFolder =>
        Encoding.UTF8.GetByteCount(Folder) + 1 + Socket.Length <= LongestSocketPath
        && !Folder.Any(NeedsQuoting.Contains);

    /// <summary>Where it listens, if it has left a socket.</summary>
    public string? ConnectionString()
    {
        var folder = SocketFitsInFolder ? Folder : ReadLine(PidFile, 4);
        return string.IsNullOrEmpty(folder) || !Path.Exists(Path.Combine(folder, Socket)) || !Folders.IsPrivate(folder)
            ? null
            : $"Host='{folder}';Port=5432;Username=archive;Database=postgres;Application Name=archive {Environment.ProcessId};Command Timeout=0;SSL Mode=Disable;GSS Encryption Mode=Disable";
    }

    /// <summary>Creates the cluster if there is none, starts it unless it runs, and returns its connection string.</summary>
    public async Task<string> StartAsync()
    {
        using var exclusive = await LockAsync();
        var programs = await PostgresPrograms.ObtainAsync(Version, say);
        var account = await ServerAccount.ForAsync(Folder);
        if (Version is null)
            await CreateAsync(programs, account);

        // Backends of a server that was killed, or one that is stopping or recovering, hold the cluster for a moment longer.
        var failure = "";
        for (var attempt = 0; attempt < 600; attempt++)
        {
            var isRunning = await IsRunningAsync(programs, account);
            if (isRunning && ReadLine(PidFile, 7)?.Trim() == "ready" && ConnectionString() is { } connectionString)
                return connectionString;
            if (!isRunning && await LaunchAsync(programs, account) is { Succeeded: false } launch)
            {
                failure = File.Exists(LogFile) ? string.Join(' ', File.ReadLines(LogFile).TakeLast(3)) : launch.Output;
                if (attempt >= 10)
                    break;
            }
            await Task.Delay(isRunning || failure != "" ? 200 : 0);
        }
        throw new ServiceUnavailableException(
            $"The embedded PostgreSQL did not start. {failure} Its log is {LogFile}."
        );
    }

    /// <summary>False when it was not running.</summary>
    public async Task<bool> StopAsync()
    {
        if (!File.Exists(PidFile))
            return false;
        using var exclusive = await LockAsync();
        var programs = await PostgresPrograms.ObtainAsync(Version, say);
        var account = await ServerAccount.ForAsync(Folder);
        if (!await IsRunningAsync(programs, account))
            return false;
        var socketFolder = ReadLine(PidFile, 4);
        var stop = await account.RunAsync(programs.Control, "stop", "-D", account.PathOf("data"), "-m", "fast", "-w");
        if (!stop.Succeeded)
            throw new ServiceUnavailableException($"The embedded PostgreSQL did not stop. {stop.Output}");
        if (
            !SocketFitsInFolder
            && Directory.Exists(socketFolder)
            && !Directory.EnumerateFileSystemEntries(socketFolder).Any()
        )
            Directory.Delete(socketFolder);
        return true;
    }

    private async Task CreateAsync(PostgresPrograms programs, ServerAccount account)
    {
        say($"Creating an archive in {Path.GetDirectoryName(Folder)}.");
        // Made under another name, so that an interrupted start leaves no half-made cluster.
        var draft = Path.Combine(Folder, "data.new");
        if (Directory.Exists(draft))
            Directory.Delete(draft, recursive: true);
        var init = await account.RunAsync(
            programs.Init,
            "-D",
            account.PathOf("data.new"),
            "-U",
            "archive",
            "-A",
            "trust",
            "-E",
            "UTF8",
            "--locale=C",
            "--data-checksums"
        );
        if (!init.Succeeded)
            throw new ServiceUnavailableException(
                $"The embedded PostgreSQL could not be created in {Folder}. {init.Output}"
            );
        await File.AppendAllTextAsync(
            Path.Combine(draft, "postgresql.conf"),
            "\n# Archive\nlisten_addresses = ''\nport = 5432\njit = off\nwork_mem = 32MB\nlog_checkpoints = off\n"
        );
        Directory.Move(draft, Path.Combine(Folder, "data"));
    }

    private async Task<ProgramResult> LaunchAsync(PostgresPrograms programs, ServerAccount account)
    {
        // Where the server is gone but its id is still taken, PostgreSQL would believe the files that it left. Otherwise it deals with them itself.
        if (await IsIdTakenAsync(programs, account))
        {
            File.Delete(PidFile);
            File.Delete(Path.Combine(Folder, Socket + ".lock"));
        }
        var socketFolder = SocketFitsInFolder ? account.PathOf("") : await account.CreateShortFolderAsync();
        return await account.RunAsync(
            programs.Control,
            "start",
            "-D",
            account.PathOf("data"),
            "-l",
            account.PathOf("server.log"),
            "-w",
            "-t",
            "600",
            "-o",
            $"-k '\"{socketFolder}\"'"
        );
    }

    private async Task<bool> IsRunningAsync(PostgresPrograms programs, ServerAccount account)
    {
        if (!await IsIdTakenAsync(programs, account))
            return false;
        // Linux can tell whether it is a living PostgreSQL that has the id.
        var status = ReadLine($"/proc/{ReadLine(PidFile, 0)}/stat", 0);
        return status is null
            || (
                status.Contains("(post", StringComparison.Ordinal) && !status.Contains(") Z ", StringComparison.Ordinal)
            );
    }

    private async Task<bool> IsIdTakenAsync(PostgresPrograms programs, ServerAccount account) =>
        File.Exists(PidFile)
        && (await account.RunAsync(programs.Control, "status", "-D", account.PathOf("data"))).Succeeded;

    private async Task<FileStream> LockAsync()
    {
        if (OperatingSystem.IsWindows())
            throw new RefusalException(
                "embedded.platform",
                "The embedded PostgreSQL runs on Linux and macOS.",
                "Set ARCHIVE_DATABASE to a PostgreSQL server, or use WSL."
            );
        try
        {
            Directory.CreateDirectory(home);
            return await Folders.LockAsync(Path.Combine(home, "start.lock"));
        }
        catch (Exception failure) when (failure is UnauthorizedAccessException or IOException)
        {
            throw new RefusalException(
                "embedded.home",
                $"The folder {home} cannot be used ({failure.Message}).",
                "Set ARCHIVE_HOME to a folder that you can write to."
            );
        }
    }

    private static string? ReadLine(string path, int index)
    {
        try
        {
            return File.ReadLines(path).ElementAtOrDefault(index);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
