using Archive.Core;

namespace Archive.Formats.Files;

/// <summary>The only part of the readers that touches the file system.</summary>
internal static class Disk
{
    private const string StandardInput = "-";

    /// <summary>
    /// The files that the paths name, one in memory at a time. All paths are checked before the first is read.
    /// </summary>
    public static IEnumerable<InputFile> Files(IReadOnlyList<string> paths)
    {
        var files = paths.SelectMany(path => Guard(path, () => List(path, depth: 0).ToArray())).ToArray();
        var namedByUser = paths.ToHashSet();
        foreach (var path in files)
        {
            var name = Path.GetFileName(path);
            var isNamed = namedByUser.Contains(path);

            // A document that lies in a folder will be passed over by its name, so it is not opened.
            if (!isNamed && FileNames.IsNotData(name))
                yield return new InputFile(path, name, Content: [], IsAlone: false);
            else
                yield return File(path) with
                {
                    IsAlone = isNamed && paths.Count == 1,
                };
        }
    }

    public static InputFile File(string path) =>
        Guard(path, () => path == StandardInput ? ReadStandardInput() : ReadFile(path));

    private static InputFile ReadStandardInput()
    {
        var content = Bytes.Read(Console.OpenStandardInput(), length: null, "stdin");
        return new InputFile("stdin", "stdin", content, IsAlone: true);
    }

    private static InputFile ReadFile(string path)
    {
        using var stream = System.IO.File.OpenRead(path);
        long? length = stream.CanSeek && stream.Length > 0 ? stream.Length : null;
        var content = Bytes.Read(stream, length, path);
        var folder = new FileInfo(path).Directory?.Name ?? "";
        return new InputFile(path, Path.GetFileName(path), content, IsAlone: true) { Folder = folder };
    }

    private static IEnumerable<string> List(string path, int depth)
    {
        ReadLimit.FolderDepth.Check(depth, path);
        if (!Directory.Exists(path))
        {
            if (path != StandardInput && !System.IO.File.Exists(path))
                throw NotFound(path);

            return [path];
        }

        // A link to a folder is followed only where the user names it, since links can form a loop.
        if (depth > 0 && new DirectoryInfo(path).LinkTarget is not null)
            return [];

        var visible = Directory.GetFileSystemEntries(path).Where(entry => !FileNames.IsHidden(Path.GetFileName(entry)));
        return visible.Order(StringComparer.Ordinal).SelectMany(entry => List(entry, depth + 1));
    }

    private static RefusalException NotFound(string path)
    {
        var nearest = NearestName(path);
        var mend = nearest is null ? "Check the path." : $"Did you mean '{nearest}'?";
        return new RefusalException("file.not_found", "There is no such file or folder.", mend, path);
    }

    private static string? NearestName(string path)
    {
        var parent = Path.GetDirectoryName(path);
        var folder = string.IsNullOrEmpty(parent) ? "." : parent;
        if (!Directory.Exists(folder))
            return null;

        var names = Directory.GetFileSystemEntries(folder).Select(entry => Path.GetFileName(entry));
        return Spelling.Nearest(Path.GetFileName(path), names);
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
