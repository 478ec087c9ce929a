using System.Text.RegularExpressions;

namespace Archive.EndToEnd.Tests.Manual;

public class WalkthroughTests
{
    /// <summary>Runs each page's sh blocks in one shell. A csv block lists columns of the last command's output, with all their rows.</summary>
    [Fact]
    public async Task The_commands_of_each_walkthrough_work_and_print_what_it_shows()
    {
        await using var archive = await TestArchive.CreateAsync();
        var pages = Directory.GetFiles(Path.Combine(Repository.Root, "docs", "walkthroughs"), "*.md");
        Assert.Equal(3, pages.Length);
        foreach (var page in pages)
        {
            var blocks = Regex.Matches(
                File.ReadAllText(page),
                "^```(sh|csv)\n(.*?)^```",
                RegexOptions.Singleline | RegexOptions.Multiline
            );
            var script =
                $"set -euo pipefail\narchive() {{ '{Child.Dotnet}' '{Child.ArchiveProgram}' \"$@\" | tee last.out; }}\n"
                + string.Concat(
                    blocks.Select(block =>
                        block.Groups[1].Value == "sh" ? block.Groups[2].Value : $"cp last.out {block.Index}.out\n"
                    )
                );
            var run = (await Child.RunAsync("bash", ["-c", script], archive.Environment, archive.Folder)).Expect();
            Assert.Equal(script.Contains("echo \"caught\""), run.Output.Contains("caught\n"));
            foreach (var block in blocks.Where(block => block.Groups[1].Value == "csv"))
            {
                var lines = block.Groups[2].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries);
                Assert.Equal(
                    lines[1..],
                    new Outcome(0, File.ReadAllText(archive.PathOf($"{block.Index}.out")), "").Columns(
                        lines[0].Split(',')
                    )
                );
            }
        }
    }
}
