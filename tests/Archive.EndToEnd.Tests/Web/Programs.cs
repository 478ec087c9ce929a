namespace Archive.EndToEnd.Tests.Web;

internal static class Programs
{
    /// <summary>Null where it is not installed.</summary>
    public static string OnPath(string name)
    {
        var folders = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);
        return folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
    }
}
