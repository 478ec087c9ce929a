namespace Archive.Benchmarks;

/// <summary>Whole commands timed from outside, and the FRED-MD files that most of them work on.</summary>
internal static class Timed
{
    /// <summary>
    /// Wall-clock seconds and peak memory of an archive command that must succeed: the medians of its repeats.
    /// </summary>
    public static Task<ProcessCost> CommandAsync(TestArchive archive, string[] arguments, int repeats = 1) =>
        ProgramAsync(archive, [Child.Dotnet, Child.ArchiveProgram, .. arguments], repeats);

    public static async Task<ProcessCost> ProgramAsync(TestArchive archive, string[] command, int repeats)
    {
        var script = Path.Combine(Repository.Root, "tests/Archive.Benchmarks/Peers/timed.py");
        var output = await Child.OutputOfAsync(
            Measure.Python,
            [script, $"{repeats}", .. command],
            archive.Environment,
            archive.Folder
        );

        var figures = output.Split(' ');
        return new(Seconds: double.Parse(figures[0]), Megabytes: double.Parse(figures[1]));
    }

    public static string[] FredMdPacks() =>
        Directory.GetFiles(Path.Combine(Repository.SharedFolder, "data", "fred-md"), "*.tar.xz");

    /// <summary>Unpacks the 299 vintages into the archive's scratch folder, and returns where they are.</summary>
    public static async Task<string> UnpackFredMdAsync(TestArchive archive)
    {
        var folder = Directory.CreateDirectory(archive.PathOf("fred-md")).FullName;
        foreach (var pack in FredMdPacks())
            await Child.OutputOfAsync("tar", ["-xf", pack, "-C", folder]);

        return folder;
    }
}
