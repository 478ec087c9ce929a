using System.Text;
using System.Text.RegularExpressions;
using Archive.Cli.Commands;

namespace Archive.EndToEnd.Tests.Manual;

public class ReferenceTests
{
    private const string Marker =
        "<!-- From here on this page is written from the commands' own help: UPDATE_DOCS=1 ./test.sh -class '*ReferenceTests' -->\n";
    private static readonly string[] Common = ["--output", "--out", "--table"];

    [Fact]
    public void The_page_of_commands_says_what_their_help_says()
    {
        var path = Path.Combine(Repository.Root, "docs", "commands.md");
        var page = new StringBuilder(File.ReadAllText(path).Split(Marker)[0]).Append(Marker);
        foreach (var command in CommandRegistry.All.Select(entry => entry.Create()))
        {
            page.Append($"\n## {command.Name}\n\n{command.Description}\n\n```sh\n")
                .AppendJoin("", command.Examples.Select(example => $"archive {example}\n"))
                .Append("```\n");
            var showsTables = command.Options.Any(option => option.Name == "--table");
            var rows = command
                .Arguments.Select(argument =>
                    (
                        Name: argument.Arity.MinimumNumberOfValues == 0 ? $"[{argument.Name}]" : argument.Name,
                        argument.Description
                    )
                )
                .Concat(
                    command
                        .Options.Where(option => !option.Hidden && !(showsTables && Common.Contains(option.Name)))
                        .Select(option => (Name: $"{option.Name} {option.HelpName}".Trim(), option.Description))
                )
                .Select(row => $"| `{Escaped(row.Name)}` | {Escaped(row.Description)} |\n")
                .ToArray();
            if (rows.Length > 0)
                page.Append("\n| Takes | Meaning |\n|---|---|\n").AppendJoin("", rows);
        }
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") is not null)
            File.WriteAllText(path, page.ToString());
        Assert.Equal(page.ToString(), File.ReadAllText(path));

        static string Escaped(string text) => text.Replace("|", "\\|").ReplaceLineEndings(" ");
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file_and_a_heading()
    {
        foreach (
            var page in Directory
                .GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories)
                .Append(Path.Combine(Repository.Root, "README.md"))
        )
        {
            Assert.All(Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)"), link =>
            {
                var target =
                    link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value);
                Assert.True(Path.Exists(target), $"{page} links to {target}.");
                if (link.Groups[2].Success)
                    Assert.Contains(
                        link.Groups[2].Value,
                        File.ReadLines(target).Where(line => line.StartsWith('#')).Select(Anchor)
                    );
            });
        }

        static string Anchor(string heading) =>
            Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-');
    }
}
