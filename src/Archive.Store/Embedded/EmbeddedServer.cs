using Archive.Core;

namespace Archive.Store.Embedded;

/// <summary>
/// The private PostgreSQL under an archive's home. It has no TCP port and asks for no password: its socket lies in a
/// folder that only its owner can enter. It is started on demand and runs until it is stopped.
/// </summary>
internal sealed class EmbeddedServer(string home, Action<string> inform)
{
    private const int MaxStartAttempts = 600;
    private const int MaxAttemptsAfterFailure = 10;
    private const int PollMilliseconds = 200;

    /// <summary>Holds the cluster, its log and, where the path is short enough, its socket.</summary>
    public string Folder { get; } = Path.Combine(Path.GetFullPath(home), "postgres");

    public string LogFile => Path.Combine(Folder, "server.log");

    /// <summary>The cluster's major version; null before it exists.</summary>
    public int? Version => Files.MajorVersion;

    private ClusterFiles Files => new(Folder);

    /// <summary>Where it listens, if it has left a socket.</summary>
    public string? ConnectionString()
    {
        var socketFolder = Files.SocketFitsInFolder ? Folder : Files.StatedSocketFolder;
        if (string.IsNullOrEmpty(socketFolder))
            return null;

        if (!Path.Exists(Path.Combine(socketFolder, ClusterFiles.Socket)) || !Folders.IsPrivate(socketFolder))
            return null;

        return $"Host='{socketFolder}';Port=5432;Username=archive;Database=postgres;"
            + $"Application Name=archive {Environment.ProcessId};"
            + "Command Timeout=0;SSL Mode=Disable;GSS Encryption Mode=Disable";
    }

    /// <summary>
    /// Creates the cluster if there is none, starts it unless it runs, and returns its connection string.
    /// </summary>
    public async Task<string> StartAsync()
    {
        using var exclusive = await LockAsync();
        var programs = await PostgresPrograms.ObtainAsync(Version, inform);
        var account = await ServerAccount.ForAsync(Folder);
        if (Version is null)
            await CreateAsync(programs, account);

        // Backends of a server that was killed, or one that is stopping or recovering, hold the cluster for a moment
        // longer.
        var failure = "";
        for (var attempt = 0; attempt < MaxStartAttempts; attempt++)
        {
            if (await IsRunningAsync(programs, account))
            {
                if (Files.SaysReady && ConnectionString() is { } connectionString)
                    return connectionString;

                await Task.Delay(PollMilliseconds);
                continue;
            }

            var launch = await LaunchAsync(programs, account);
            if (launch.Succeeded)
                continue;

            failure = File.Exists(LogFile) ? string.Join(' ', File.ReadLines(LogFile).TakeLast(3)) : launch.Output;
            if (attempt >= MaxAttemptsAfterFailure)
                break;

            await Task.Delay(PollMilliseconds);
        }

        throw new ServiceUnavailableException(
            $"The embedded PostgreSQL did not start. {failure} Its log is {LogFile}."
        );
    }

    /// <summary>False when it was not running.</summary>
    public async Task<bool> StopAsync()
    {
        if (!File.Exists(Files.PidFile))
            return false;

        using var exclusive = await LockAsync();
        var programs = await PostgresPrograms.ObtainAsync(Version, inform);
        var account = await ServerAccount.ForAsync(Folder);
        if (!await IsRunningAsync(programs, account))
            return false;

        var socketFolder = Files.StatedSocketFolder;
        var stop = await account.RunAsync(programs.Control, "stop", "-D", account.PathOf("data"), "-m", "fast", "-w");
        if (!stop.Succeeded)
            throw new ServiceUnavailableException($"The embedded PostgreSQL did not stop. {stop.Output}");

        if (!Files.SocketFitsInFolder)
            DeleteIfEmpty(socketFolder);

        return true;
    }

    private static void DeleteIfEmpty(string? folder)
    {
        if (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
            Directory.Delete(folder);
    }

    private async Task CreateAsync(PostgresPrograms programs, ServerAccount account)
    {
        inform($"Creating an archive in {Path.GetDirectoryName(Folder)}.");

        // Made under another name, so that an interrupted start leaves no half-made cluster.
        var draft = Path.Combine(Folder, "data.new");
        if (Directory.Exists(draft))
            Directory.Delete(draft, recursive: true);

        string[] options = ["--username=archive", "--auth=trust", "--encoding=UTF8", "--locale=C", "--data-checksums"];
        var init = await account.RunAsync(programs.Init, ["-D", account.PathOf("data.new"), .. options]);
        if (!init.Succeeded)
            throw new ServiceUnavailableException(
                $"The embedded PostgreSQL could not be created in {Folder}. {init.Output}"
            );

        string[] settings =
        [
            "listen_addresses = ''",
            "port = 5432",
            "jit = off",
            "work_mem = 32MB",
            "log_checkpoints = off",
        ];
        await File.AppendAllLinesAsync(Path.Combine(draft, "postgresql.conf"), ["", "# Archive", .. settings]);
        Directory.Move(draft, Path.Combine(Folder, "data"));
    }

    private async Task<ProgramResult> LaunchAsync(PostgresPrograms programs, ServerAccount account)
    {
        // Where the server is gone but its id is still taken, PostgreSQL would believe the files that it left.
        // Otherwise it deals with them itself.
        if (await IsIdTakenAsync(programs, account))
        {
            File.Delete(Files.PidFile);
            File.Delete(Path.Combine(Folder, ClusterFiles.Socket + ".lock"));
        }

        var socketFolder = Files.SocketFitsInFolder ? account.PathOf("") : await account.CreateShortFolderAsync();
        string[] places = ["-D", account.PathOf("data"), "-l", account.PathOf("server.log")];
        string[] serverOptions = ["-o", $"-k '\"{socketFolder}\"'"];
        return await account.RunAsync(programs.Control, ["start", .. places, "-w", "-t", "600", .. serverOptions]);
    }

    private async Task<bool> IsRunningAsync(PostgresPrograms programs, ServerAccount account) =>
        await IsIdTakenAsync(programs, account) && Files.MayBeAlive();

    /// <summary>True when some process has the id that the server last had.</summary>
    private async Task<bool> IsIdTakenAsync(PostgresPrograms programs, ServerAccount account)
    {
        if (!File.Exists(Files.PidFile))
            return false;

        var status = await account.RunAsync(programs.Control, "status", "-D", account.PathOf("data"));
        return status.Succeeded;
    }

    private async Task<FileStream> LockAsync()
    {
        if (OperatingSystem.IsWindows())
        {
            throw new RefusalException(
                "embedded.platform",
                "The embedded PostgreSQL runs on Linux and macOS.",
                "Set ARCHIVE_DATABASE to a PostgreSQL server, or use WSL."
            );
        }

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
}
