using System.Text.RegularExpressions;

namespace Archive.EndToEnd.Tests.House;

/// <summary>
/// MathNet's last digits vary with the processor, so it must stay out of all that a replay compares to the bit.
/// </summary>
public class RecordedArithmeticTests
{
    private const string Inference = "Archive.Econometrics/Inference/";
    private const string Scoring = "Archive.Experiments/Scoring/";
    private const string RevisionsSummary = "Archive.Queries/RevisionsSummary.cs";

    [Fact]
    public void Only_the_inference_folder_names_MathNet() =>
        AssertFoundExactlyIn(FilesMatching(@"\bMathNet\b"), Inference);

    [Fact]
    public void Only_scoring_and_the_revisions_query_use_the_inference_folder()
    {
        // Within Archive.Econometrics the namespace can be reached as plain "Inference".
        var files = FilesMatching(@"\.Inference\b|\bInference(;|\.[A-Z])");

        AssertFoundExactlyIn(files, Inference, Scoring, RevisionsSummary);
    }

    [Fact]
    public void No_model_or_analysis_reaches_it_through_scoring_or_the_revisions_query()
    {
        string[] recordingProjects = ["Archive.Experiments/", "Archive.Queries/", "Archive.Workers/"];

        var files = FilesMatching(@"\.Scoring;|\bScoring\.[A-Z]|\bRevisions(Query|Summary)\b")
            .Where(file => recordingProjects.Any(file.StartsWith));

        AssertFoundExactlyIn(
            [.. files],
            Scoring,
            "Archive.Experiments/Auditing/",
            RevisionsSummary,
            "Archive.Queries/RevisionsQuery.cs"
        );
    }

    [Fact]
    public void No_project_file_imports_either_for_all_its_sources()
    {
        var projects = Directory.GetFiles(Path.Combine(Repository.Root, "src"), "*.*proj", SearchOption.AllDirectories);

        Assert.NotEmpty(projects);
        Assert.All(projects, file => Assert.DoesNotMatch("<Using [^>]*(MathNet|Inference)", File.ReadAllText(file)));
    }

    /// <summary>Each place must have a file, so that a search which finds nothing fails.</summary>
    private static void AssertFoundExactlyIn(string[] files, params string[] places)
    {
        Assert.All(places, place => Assert.Contains(files, file => file.StartsWith(place, StringComparison.Ordinal)));
        Assert.DoesNotContain(files, file => !places.Any(file.StartsWith));
    }

    /// <summary>The source files that hold a match, by their paths under src/.</summary>
    private static string[] FilesMatching(string pattern)
    {
        var root = Path.Combine(Repository.Root, "src");
        var matching = Directory
            .EnumerateFiles(root, "*", SearchOption.AllDirectories)
            .Where(file => Path.GetExtension(file) is ".cs" or ".razor")
            .Where(file => Regex.IsMatch(File.ReadAllText(file), pattern));
        return [.. matching.Select(file => Path.GetRelativePath(root, file).Replace('\\', '/'))];
    }
}
