using System.Text.RegularExpressions;

namespace Archive.EndToEnd.Tests.Audit.Answers;

/// <summary>A change made on purpose. Both answers are rewritten by it, and the rest is still compared.</summary>
/// <param name="Questions">A regular expression for the lines that it applies to.</param>
/// <param name="Pattern">A regular expression for the text that differs.</param>
internal sealed record IntendedDifference(string Questions, string Pattern, string Replacement, string Reason)
{
    private const string ExplainNamesEngine = "An explanation names the engine, in a note and in a last table.";

    private const string OriginsInAnyOrder = "A run records its origins in the order in which their jobs end.";

    /// <summary>Where today's build is meant to answer otherwise. The recorded answers are never changed.</summary>
    public static IReadOnlyList<IntendedDifference> All { get; } =
    [
        new(".", @"(?m)(?<=^etag: ""BUILD-\d+)-[0-9a-f]{12}", "", "A tag names the history, not only its length."),
        new(".", @"(?m)^(archive-note: )?Made by engine .*\n?", "", ExplainNamesEngine),
        new(".", @",?\s*""Made by engine [^""]*""", "", ExplainNamesEngine),
        new(".", @"<p class=""note"">\s*(Made by engine|Feito pelo motor)[^<]*</p>", "", ExplainNamesEngine),
        new(
            ".",
            @"(?s)<(section|details)[^>]*>\s*<\w+[^>]*>\s*(The arithmetic that made it|A aritm).*?</\1>",
            "",
            ExplainNamesEngine
        ),
        new(
            @"\bsmall\b|\bstudies\b|/ledger \| mask|^archive demo",
            @"\b[0-9a-f]{20}\b",
            "ID",
            "A new experiment takes engine 2, which is part of its records' ids."
        ),
        new(@"forecasts\?experiment=small", @"\d+(?=,NOW)", "POSITION", OriginsInAnyOrder),
        new(
            "&replay$",
            "&amp;replay=true",
            "",
            "A page's links to itself keep a flag that was given by its name alone."
        ),
        new(@"/ledger \| mask", @"(?<=""(rw|ar), 2020-)\d\d", "MONTH", OriginsInAnyOrder),
    ];

    public string Apply(Question question, string text) =>
        Regex.IsMatch(question.Line, Questions) ? Regex.Replace(text, Pattern, Replacement) : text;
}
