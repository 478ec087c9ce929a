namespace Archive.Benchmarks;

/// <summary>Whole commands timed from outside, and the FRED-MD files that most of them work on.</summary>
internal static class Timed
{
    /// <summary>Wall-clock seconds and peak memory of an archive command that must succeed: the medians of its repeats.</summary>
    public static Task<(double Seconds, double Megabytes)> CommandAsync(
        TestArchive archive,
        string[] arguments,
        int repeats = 1
    ) => ProgramAsync(archive, [Child.Dotnet, Child.ArchiveProgram, .. arguments], repeats);

    public static async Task<(double Seconds, double Megabytes)> ProgramAsync(
        TestArchive archive,
        string[] command,
        int repeats
    )
    {
        var script = Path.Combine(Repository.Root, "tests/Archive.Benchmarks/Peers/timed.py");
        var figures = (
            await Child.RunAsync(
                Measure.Python,
                [script, $"{repeats}", .. command],
                archive.Environment,
                archive.Folder
            )
        )
            .Expect()
            .Output.Split(' ');
        return (double.Parse(figures[0]), double.Parse(figures[1]));
    }

    /// <summary>Unpacks the 299 vintages into the archive's scratch folder, and returns where they are.</summary>
    public static async Task<string> UnpackFredMdAsync(TestArchive archive)
    {
        var folder = Directory.CreateDirectory(archive.PathOf("fred-md")).FullName;
        foreach (var pack in Directory.GetFiles(Path.Combine(Repository.SharedFolder, "data", "fred-md"), "*.tar.xz"))
            (await Child.RunAsync("tar", ["-xf", pack, "-C", folder])).Expect();
        return folder;
    }
}
