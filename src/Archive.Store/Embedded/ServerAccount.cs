using Archive.Core;

namespace Archive.Store.Embedded;

/// <summary>
/// Who runs the embedded server: the user, or for root (whom PostgreSQL refuses) an unprivileged account that owns the
/// server's folder.
/// </summary>
internal sealed class ServerAccount
{
    // On Linux this names the folder that is open as descriptor 9, whatever lies above it.
    private const string InheritedFolder = "/proc/self/fd/9";

    private readonly string _folder;
    private readonly string? _name;
    private readonly string? _setpriv;

    private ServerAccount(string folder, string? name, string? setpriv)
    {
        _folder = folder;
        _name = name;
        _setpriv = setpriv;
    }

    /// <summary>Creates the server's folder if need be, and finds who may run a server in it.</summary>
    public static async Task<ServerAccount> ForAsync(string folder)
    {
        Folders.CreatePrivate(folder);
        if (!Folders.IsRoot)
            return new(folder, null, null);

        var name = await NameForAsync(folder);
        var canWrite = await Programs.RunAsync("/bin/sh", ["-c", "test -w \"$0\"", folder], name);
        if (canWrite.Succeeded)
            return new(folder, name, null);

        // Under a folder that only root may enter, the server is handed its own folder already open, and sees nothing
        // else there.
        if (OperatingSystem.IsLinux() && Programs.FindSystem("setpriv") is { } setpriv)
            return new(folder, name, setpriv);

        throw new RefusalException(
            "embedded.unreachable",
            $"PostgreSQL runs as '{name}', who cannot reach {folder} because a folder above it is closed to others.",
            $"Set ARCHIVE_HOME to a folder such as {Folders.DefaultHome}, or run Archive as an ordinary user."
        );
    }

    /// <summary>A path inside the server's folder, as the account's programs must be given it.</summary>
    public string PathOf(string name) => Path.Combine(_setpriv is null ? _folder : InheritedFolder, name);

    public async Task<ProgramResult> RunAsync(string program, params string[] arguments)
    {
        if (_setpriv is null)
            return await Programs.RunAsync(program, arguments, _name);

        var group = await RunSystemAsync("id", "-g", _name!);
        string[] openFolder = ["-c", "exec 9<\"$0\" && exec \"$@\"", _folder];
        string[] becomeAccount = [_setpriv, $"--reuid={_name}", $"--regid={group.Output}", "--clear-groups"];
        return await Programs.RunAsync("/bin/sh", [.. openFolder, .. becomeAccount, program, .. arguments]);
    }

    /// <summary>A new private folder whose path is short enough for a socket.</summary>
    public async Task<string> CreateShortFolderAsync()
    {
        var mktemp = Programs.FindSystem("mktemp") ?? "mktemp";
        var made = await Programs.RunAsync(mktemp, ["-d", "/tmp/archive-XXXXXXXXXX"], _name);
        if (!made.Succeeded)
            throw new ServiceUnavailableException(
                $"No folder for the server's socket could be made in /tmp. {made.Output}"
            );

        return made.Output;
    }

    /// <summary>The folder's owner. A folder that is still root's is given to an account first.</summary>
    private static async Task<string> NameForAsync(string folder)
    {
        var owner = await RunSystemAsync("stat", OperatingSystem.IsLinux() ? "-c%U" : "-f%Su", folder);
        if (owner.Output != "root" && await ExistsAsync(owner.Output))
            return owner.Output;

        var name = await ExistsAsync("postgres") ? "postgres" : "nobody";
        var given = await RunSystemAsync("chown", "-R", name, folder);
        if (!given.Succeeded)
        {
            throw new RefusalException(
                "embedded.owner",
                $"{folder} could not be given to '{name}' ({given.Output}).",
                "Set ARCHIVE_HOME to a folder on a local disk."
            );
        }

        return name;
    }

    private static async Task<bool> ExistsAsync(string account)
    {
        var id = await RunSystemAsync("id", account);
        return id.Succeeded;
    }

    private static Task<ProgramResult> RunSystemAsync(string program, params string[] arguments) =>
        Programs.RunAsync(Programs.FindSystem(program) ?? program, arguments);
}
