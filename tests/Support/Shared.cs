namespace Archive.Testing;

/// <summary>Real downloads, read in place from ../shared.</summary>
internal static class Shared
{
    /// <summary>
    /// The full path of a file or folder under ../shared. Skips the test where that folder is absent.
    /// </summary>
    public static string Path(string relative)
    {
        Assert.SkipUnless(Directory.Exists(Repository.SharedFolder), $"Needs ../shared/{relative}.");
        return System.IO.Path.Combine(Repository.SharedFolder, relative);
    }
}
