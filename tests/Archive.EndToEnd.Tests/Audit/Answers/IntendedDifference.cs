using System.Text.RegularExpressions;

namespace Archive.EndToEnd.Tests.Audit.Answers;

/// <summary>A change made on purpose. Both answers are rewritten by it, and the rest is still compared.</summary>
/// <param name="Questions">A regular expression for the lines that it applies to.</param>
/// <param name="Pattern">A regular expression for the text that differs.</param>
internal sealed record IntendedDifference(string Questions, string Pattern, string Replacement, string Reason)
{
    public string Apply(Question question, string text) =>
        Regex.IsMatch(question.Line, Questions) ? Regex.Replace(text, Pattern, Replacement) : text;
}
