using System.Text.RegularExpressions;
using Microsoft.Extensions.Localization;

namespace Archive.Web.Localization;

/// <summary>
/// Translates text of which only the English was kept, by guessing its template: what the ledger stores (recorded
/// analyses and failures), and the messages of refusals. Other sentences carry their templates and never come here.
/// </summary>
internal sealed partial class StoredTextMatcher(IStringLocalizer sentences)
{
    /// <summary>The longest first, since a short template may also fit a sentence made from a longer one.</summary>
    private Template[] Templates =>
        field ??= [
            .. sentences
                .GetAllStrings()
                .Select(sentence => sentence.Name)
                .Where(name => Hole().IsMatch(name))
                .OrderByDescending(name => name.Length)
                .ThenBy(name => name, StringComparer.Ordinal)
                .Select(name => new Template(name, PatternOf(name))),
        ];

    public string Translate(string sentence)
    {
        var exact = sentences[sentence];
        if (!exact.ResourceNotFound)
            return exact;

        foreach (var template in Templates)
        {
            var match = template.Pattern.Match(sentence);
            if (match.Success)
                return sentences[template.Name, [.. match.Groups.Values.Skip(1).Select(TranslateHole)]];
        }

        return sentence;
    }

    /// <summary>A single word may be a user's name for something, and so is left alone.</summary>
    private string TranslateHole(Group hole) => hole.Value.Contains(' ') ? Translate(hole.Value) : hole.Value;

    /// <summary>
    /// Each hole runs to the next fixed words and never gives them back, so matching takes linear time.
    /// </summary>
    private static Regex PatternOf(string template)
    {
        var fixedParts = Array.ConvertAll(Hole().Split(template), Regex.Escape);
        fixedParts[^1] += "$";
        var holes = fixedParts.Skip(1).Select(following => $"(?>(.+?){following})");
        return new($"^{fixedParts[0]}{string.Concat(holes)}");
    }

    [GeneratedRegex(@"\{[0-9]\}")]
    private static partial Regex Hole();

    private sealed record Template(string Name, Regex Pattern);
}
