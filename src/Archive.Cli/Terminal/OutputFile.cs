using Archive.Core;

namespace Archive.Cli.Terminal;

/// <summary>Writes a file whole or not at all.</summary>
internal static class OutputFile
{
    /// <summary>The path, if its folder exists.</summary>
    public static string Checked(string path) =>
        path != "" && !Directory.Exists(path) && Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
            ? path
            : throw new RefusalException(
                "output.path",
                "No file can be written there.",
                "Name a file in a folder that exists.",
                path
            );

    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        // Something like /dev/stdout, or a link, is written through rather than replaced.
        var isPlain =
            !Path.GetFullPath(Checked(path)).StartsWith("/dev/", StringComparison.Ordinal)
            && new FileInfo(path).LinkTarget is null;
        var draft = isPlain ? $"{path}.{Environment.ProcessId}.part" : path;
        try
        {
            await using (var stream = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite))
                await write(stream);
            if (isPlain)
                File.Move(draft, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(
                "output.path",
                $"The file cannot be written ({failure.Message}).",
                "Choose another place, or free some space.",
                path
            );
        }
        finally
        {
            if (isPlain && File.Exists(draft))
                File.Delete(draft);
        }
    }
}
