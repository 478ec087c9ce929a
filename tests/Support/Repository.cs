namespace Archive.Testing;

/// <summary>Where the checkout is, and the folder of real data beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string SharedFolder { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared"));

    /// <summary>A file of one of the cases in tests/Reference, such as "ols/input.csv".</summary>
    public static string ReferenceCase(string relative) => Path.Combine(Root, "tests", "Reference", relative);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Archive.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("Run this from a checkout of Archive.");
        return folder.FullName;
    }
}
