using System.Text.RegularExpressions;

namespace Archive.EndToEnd.Tests.Manual;

public class WalkthroughTests
{
    /// <summary>
    /// Runs each page's sh blocks in one shell. A csv block lists columns of the last command's output, with all their
    /// rows.
    /// </summary>
    [Fact]
    public async Task The_commands_of_each_walkthrough_work_and_print_what_it_shows()
    {
        await using var archive = await TestArchive.CreateAsync();
        var pages = Directory.GetFiles(Path.Combine(Repository.Root, "docs", "walkthroughs"), "*.md");
        Assert.Equal(3, pages.Length);

        foreach (var page in pages)
            await AssertWalkthroughAsync(archive, page);
    }

    private static async Task AssertWalkthroughAsync(TestArchive archive, string page)
    {
        var blocks = Regex.Matches(
            File.ReadAllText(page),
            "^```(sh|csv)\n(.*?)^```",
            RegexOptions.Singleline | RegexOptions.Multiline
        );
        Assert.Contains(blocks, IsShell);
        var script =
            "set -euo pipefail\n"
            + $"archive() {{ '{Child.Dotnet}' '{Child.ArchiveProgram}' \"$@\" | tee last.out; }}\n"
            + string.Concat(blocks.Select(ShellLines));

        var output = await Child.OutputOfAsync("bash", ["-c", script], archive.Environment, archive.Folder);

        Assert.Equal(script.Contains("echo \"caught\""), output.Contains("caught\n"));
        foreach (var block in blocks.Where(block => !IsShell(block)))
        {
            var shown = block.Groups[2].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            var printed = new Outcome(0, File.ReadAllText(archive.PathOf(OutputFile(block))), "");
            Assert.Equal(shown[1..], printed.Columns(shown[0].Split(',')));
        }
    }

    private static bool IsShell(Match block) => block.Groups[1].Value == "sh";

    /// <summary>An sh block's own lines, or for a csv block a line that keeps the last output.</summary>
    private static string ShellLines(Match block) =>
        IsShell(block) ? block.Groups[2].Value : $"cp last.out {OutputFile(block)}\n";

    private static string OutputFile(Match block) => $"{block.Index}.out";
}
