using Archive.Core;

namespace Archive.Formats.Files;

/// <summary>The only part of the readers that touches the file system.</summary>
internal static class Disk
{
    private const string StandardInput = "-";

    /// <summary>The files that the paths name, one in memory at a time. All paths are checked before the first is read.</summary>
    public static IEnumerable<InputFile> Files(IReadOnlyList<string> paths)
    {
        var files = paths.SelectMany(path => Guard(path, () => List(path, 0).ToArray())).ToArray();
        var named = paths.ToHashSet();
        foreach (var path in files)
        {
            var isNamed = named.Contains(path);
            yield return (
                isNamed || !FileNames.IsNotData(Path.GetFileName(path))
                    ? File(path)
                    : new(path, Path.GetFileName(path), [], false)
            ) with
            {
                IsAlone = isNamed && paths.Count == 1,
            };
        }
    }

    public static InputFile File(string path) => Guard(path, () =>
        {
            if (path == StandardInput)
                return new InputFile(
                    "stdin",
                    "stdin",
                    Bytes.Read(Console.OpenStandardInput(), null, "stdin"),
                    IsAlone: true
                );
            using var stream = System.IO.File.OpenRead(path);
            var content = Bytes.Read(stream, stream.CanSeek && stream.Length > 0 ? stream.Length : null, path);
            return new InputFile(path, Path.GetFileName(path), content, IsAlone: true)
            {
                Folder = new FileInfo(path).Directory?.Name ?? "",
            };
        });

    private static IEnumerable<string> List(string path, int depth)
    {
        Limit.FolderDepth.Check(depth, path);
        if (!Directory.Exists(path))
            return path == StandardInput || System.IO.File.Exists(path) ? [path] : throw NotFound(path);

        // A link to a folder is followed only where the user names it, since links can form a loop.
        return depth > 0 && new DirectoryInfo(path).LinkTarget is not null
            ? []
            : Directory
                .GetFileSystemEntries(path)
                .Where(entry => !FileNames.IsHidden(Path.GetFileName(entry)))
                .Order(StringComparer.Ordinal)
                .SelectMany(entry => List(entry, depth + 1));
    }

    private static RefusalException NotFound(string path)
    {
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        var nearest = Directory.Exists(folder)
            ? Spelling.Nearest(
                Path.GetFileName(path),
                Directory.GetFileSystemEntries(folder).Select(entry => Path.GetFileName(entry))
            )
            : null;
        return new(
            "file.not_found",
            "There is no such file or folder.",
            nearest is null ? "Check the path." : $"Did you mean '{nearest}'?",
            path
        );
    }

    private static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            throw NotFound(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusalException(
                "file.unreadable",
                $"It cannot be opened: {failure.Message}",
                "Check the path and its permissions.",
                path
            );
        }
    }
}
