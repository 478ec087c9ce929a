using System.Text.RegularExpressions;

namespace Archive.EndToEnd.Tests.Audit.Answers;

/// <summary>Whether the questions of a list may be asked side by side.</summary>
internal enum Order
{
    AsListed,
    Any,
}

/// <summary>One line of a list: a command or a request, then its options, each after " | ".</summary>
internal sealed record Question(string Line)
{
    private const string Separator = " | ";

    public static string Folder { get; } = Path.Combine(Repository.Root, "tests", "fixtures", "answers");

    /// <summary>The words before the options. Double quotes hold a word together.</summary>
    public string[] Words =>
        [.. Regex.Matches(Line.Split(Separator)[0], "\"[^\"]*\"|[^ ]+").Select(word => word.Value.Trim('"'))];

    public bool IsCommand => Words[0] == "archive";

    public bool StartsServer => Words[0] == "serve";

    /// <summary>True where later questions rely on it.</summary>
    public bool IsPreparation => StartsServer || Has("keep");

    public IEnumerable<(string Name, string Value)> Headers =>
        Options
            .Select(option => Regex.Match(option, @"^([\w-]+): (.*)$"))
            .Where(header => header.Success)
            .Select(header => (header.Groups[1].Value, header.Groups[2].Value));

    private IEnumerable<string> Options => Line.Split(Separator).Skip(1);

    public static List<Question> ReadList(string name) =>
        [
            .. File.ReadLines(Path.Combine(Folder, $"{name}.txt"))
                .Where(line => line != "" && !line.StartsWith('#'))
                .Select(line => new Question(line)),
        ];

    public bool Has(string option) => Options.Contains(option) || Values(option).Any();

    public string Value(string option) => Values(option).SingleOrDefault();

    public IEnumerable<string> Values(string option) =>
        Options
            .Where(given => given.StartsWith(option + " ", StringComparison.Ordinal))
            .Select(given => given[(option.Length + 1)..]);

    /// <summary>The same request, for one of its answer's other tables.</summary>
    public Question ForTable(string table)
    {
        var address = Words[1];
        var joint = address.Contains('?') ? '&' : '?';
        return new Question($"{Words[0]} {address}{joint}table={Uri.EscapeDataString(table)}");
    }
}
