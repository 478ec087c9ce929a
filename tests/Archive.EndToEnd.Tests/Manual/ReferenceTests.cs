using System.CommandLine;
using System.Text;
using System.Text.RegularExpressions;
using Archive.Cli.Commands;

namespace Archive.EndToEnd.Tests.Manual;

public class ReferenceTests
{
    private const string Marker =
        "<!-- From here on this page is written from the commands' own help: "
        + "UPDATE_DOCS=1 ./test.sh -class '*ReferenceTests' -->\n";
    private static readonly string[] Common = ["--output", "--out", "--table"];

    [Fact]
    public void The_page_of_commands_says_what_their_help_says()
    {
        var path = Path.Combine(Repository.Root, "docs", "commands.md");
        var onDisk = File.ReadAllText(path);
        var introduction = onDisk.Split(Marker)[0];
        var sections = CommandRegistry
            .All.Select(entry => entry.Create())
            .Select(command => Section(command, command.Examples));
        var fromHelp = introduction + Marker + string.Concat(sections);

        if (fromHelp != onDisk && Environment.GetEnvironmentVariable("UPDATE_DOCS") is not null)
        {
            File.WriteAllText(path, fromHelp);
            Assert.Fail("docs/commands.md was out of date and has been rewritten. Review the change, and run again.");
        }

        Assert.Equal(fromHelp, onDisk);
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file_and_a_heading()
    {
        var manual = Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories);
        var links = manual.Append(Path.Combine(Repository.Root, "README.md")).SelectMany(LocalLinks).ToList();

        Assert.Contains(links, link => link.Anchor != "");
        Assert.All(links, link =>
        {
            Assert.True(Path.Exists(link.Target), $"{link.Page} links to {link.Target}.");
            if (link.Anchor != "")
                Assert.Contains(link.Anchor, AnchorsOf(link.Target));
        });
    }

    private static string Section(Command command, IEnumerable<string> examples)
    {
        var section = new StringBuilder($"\n## {command.Name}\n\n{command.Description}\n\n```sh\n");
        foreach (var example in examples)
            section.Append($"archive {example}\n");
        section.Append("```\n");

        var rows = ParameterRows(command).ToList();
        if (rows.Count > 0)
            section.Append("\n| Takes | Meaning |\n|---|---|\n").AppendJoin("", rows);

        return section.ToString();
    }

    private static IEnumerable<string> ParameterRows(Command command)
    {
        foreach (var argument in command.Arguments)
        {
            var isOptional = argument.Arity.MinimumNumberOfValues == 0;
            yield return Row(isOptional ? $"[{argument.Name}]" : argument.Name, argument.Description);
        }

        var showsTables = command.Options.Any(option => option.Name == "--table");
        foreach (var option in command.Options)
        {
            var isInIntroduction = showsTables && Common.Contains(option.Name);
            if (!option.Hidden && !isInIntroduction)
                yield return Row($"{option.Name} {option.HelpName}".Trim(), option.Description);
        }
    }

    private static string Row(string name, string meaning) => $"| `{Escaped(name)}` | {Escaped(meaning)} |\n";

    private static string Escaped(string text) => text.Replace("|", "\\|").ReplaceLineEndings(" ");

    private static IEnumerable<Link> LocalLinks(string page)
    {
        foreach (Match match in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)"))
        {
            var file = match.Groups[1].Value;
            var target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page), file);
            yield return new(page, target, Anchor: match.Groups[2].Value);
        }
    }

    private static IEnumerable<string> AnchorsOf(string page)
    {
        foreach (var heading in File.ReadLines(page).Where(line => line.StartsWith('#')))
        {
            var title = heading.TrimStart('#', ' ').ToLowerInvariant();
            yield return Regex.Replace(title, @"[^\w\- ]", "").Replace(' ', '-');
        }
    }

    private sealed record Link(string Page, string Target, string Anchor);
}
