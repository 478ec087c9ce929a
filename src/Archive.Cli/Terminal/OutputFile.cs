using Archive.Core;

namespace Archive.Cli.Terminal;

/// <summary>Writes a file whole or not at all.</summary>
internal static class OutputFile
{
    /// <summary>Refuses a path that is not that of a file in a folder that exists.</summary>
    public static void Check(string path)
    {
        var namesFile = path != "" && !Directory.Exists(path);
        if (!namesFile || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new RefusalException(
                "output.path",
                "No file can be written there.",
                "Name a file in a folder that exists.",
                path
            );
    }

    public static Task WriteAsync(string path, byte[] bytes) =>
        WriteAsync(path, stream => stream.WriteAsync(bytes).AsTask());

    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        Check(path);

        // Something like /dev/stdout, or a link, is written through rather than replaced.
        var isDevice = Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal);
        var isReplaced = !isDevice && new FileInfo(path).LinkTarget is null;
        var draft = isReplaced ? $"{path}.{Environment.ProcessId}.part" : path;
        try
        {
            await using (var stream = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite))
                await write(stream);

            if (isReplaced)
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
            if (isReplaced && File.Exists(draft))
                File.Delete(draft);
        }
    }
}
