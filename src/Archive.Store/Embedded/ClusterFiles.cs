using System.Text;

namespace Archive.Store.Embedded;

/// <summary>What an embedded server keeps in its folder, and what those files say about it.</summary>
internal sealed class ClusterFiles(string folder)
{
    public const string Socket = ".s.PGSQL.5432";

    // macOS allows 103 bytes, Linux 107.
    private const int MaxSocketPathBytes = 103;

    // In a socket's path these would mean something to the shell, to PostgreSQL's list of folders or to a connection
    // string.
    private const string NeedsQuoting = ",'\"\\$`:";

    // The lines of postmaster.pid, from 0.
    private const int ProcessIdLine = 0;
    private const int SocketFolderLine = 4;
    private const int StatusLine = 7;

    public string PidFile => Path.Combine(folder, "data", "postmaster.pid");

    /// <summary>Null before the cluster exists.</summary>
    public int? MajorVersion
    {
        get
        {
            var line = ReadLine(Path.Combine(folder, "data", "PG_VERSION"), 0);
            return int.TryParse(line, out var major) ? major : null;
        }
    }

    public bool SocketFitsInFolder
    {
        get
        {
            var pathBytes = Encoding.UTF8.GetByteCount(folder) + 1 + Socket.Length;
            return pathBytes <= MaxSocketPathBytes && !folder.Any(NeedsQuoting.Contains);
        }
    }

    /// <summary>Where the server that last ran says that it put its socket.</summary>
    public string? StatedSocketFolder => ReadLine(PidFile, SocketFolderLine);

    public bool SaysReady => ReadLine(PidFile, StatusLine)?.Trim() == "ready";

    /// <summary>False where Linux can tell that the stated process id is not that of a living PostgreSQL.</summary>
    public bool MayBeAlive()
    {
        var status = ReadLine($"/proc/{ReadLine(PidFile, ProcessIdLine)}/stat", 0);
        if (status is null)
            return true;

        var isPostgres = status.Contains("(post", StringComparison.Ordinal);
        var isZombie = status.Contains(") Z ", StringComparison.Ordinal);
        return isPostgres && !isZombie;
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
