namespace Archive.EndToEnd.Tests.Install;

/// <summary>The NuGet packages of the build under test, packed once.</summary>
internal static class Packages
{
    private static readonly Lazy<Task<string>> Packed = new(async () =>
    {
        var scratch = new Scratch();
        SharedServers.StopLater(() => Task.Run(scratch.Dispose));
        var configuration = Path.GetFileName(Path.TrimEndingDirectorySeparator(AppContext.BaseDirectory));
        string[] pack = ["pack", "--no-build", "-c", configuration, "-o", scratch.Folder, "-m:1"];
        await Child.OutputOfAsync(Child.Dotnet, pack, folder: Repository.Root);
        return scratch.Folder;
    });

    public static string MachinesCache { get; } =
        Environment.GetEnvironmentVariable("NUGET_PACKAGES")
        ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");

    /// <summary>The folder that holds them.</summary>
    public static Task<string> BuiltAsync() => Packed.Value;
}
