namespace Archive.Testing;

/// <summary>A temporary folder that PostgreSQL's account can pass through.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } =
        Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), $"archive-test-{Guid.NewGuid():N}"[..25])).FullName;

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Writes a file, and returns its path.</summary>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name)));
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
