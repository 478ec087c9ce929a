namespace Archive.EndToEnd.Tests.House;

/// <summary>The product's source files. A search that finds none fails, so that no rule can hold in vain.</summary>
internal static class SourceTree
{
    private static readonly string Root = Path.Combine(Repository.Root, "src");

    /// <summary>The projects' names, without "Archive.".</summary>
    public static string[] Projects =>
        [
            .. Directory
                .GetDirectories(Root, "Archive.*")
                .Select(folder => Path.GetFileName(folder)["Archive.".Length..]),
        ];

    public static SourceText[] Of(params string[] projects) => Find(projects, "*.cs");

    public static SourceText[] Find(string[] projects, string pattern)
    {
        var folders = projects.Select(project => Path.Combine(Root, $"Archive.{project}"));
        var paths = folders.SelectMany(folder => Directory.GetFiles(folder, pattern, SearchOption.AllDirectories));
        SourceText[] files =
        [
            .. paths.Select(path => new SourceText(Path.GetRelativePath(Root, path), File.ReadAllText(path))),
        ];
        Assert.NotEmpty(files);
        return files;
    }
}

internal sealed record SourceText(string Path, string Text);
