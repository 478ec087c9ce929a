using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml;

namespace Archive.EndToEnd.Tests.Audit.Answers;

/// <summary>Finds where today's answers break the promise made by the released ones.</summary>
internal static class AnswerComparison
{
    private const double RelativeTolerance = 1e-9;
    private const int ShownBefore = 100;
    private const int ShownLength = 300;

    /// <summary>Statistics that no record holds, and the pages that draw them.</summary>
    private static readonly Regex UnrecordedStatistics = new(@"evaluate|revisions|/experiment\?|^archive report");

    /// <summary>Where columns are series or vintages, one more is a wrong answer and not an addition.</summary>
    private static readonly Regex ColumnsAreData = new(@"wide|triangle|fred-md|/fred/");

    private static readonly Regex Choices = new(@"(?<=Use one of: )[\w, -]+(?=\.)");
    private static readonly Regex Decimal = new(@"(-?\d+\.\d+(?:[eE][+-]?\d+)?)");

    public static List<string> Differences(
        IReadOnlyList<Answer> released,
        IReadOnlyList<Answer> today,
        IReadOnlyList<IntendedDifference> intended
    )
    {
        var differences = new List<string>();
        var todayByQuestion = today.ToLookup(answer => answer.Question);
        foreach (var repeats in released.GroupBy(answer => answer.Question))
        {
            foreach (var (turn, answer) in repeats.Index())
            {
                var todays = todayByQuestion[answer.Question].ElementAtOrDefault(turn);
                var difference = todays is null ? "  It was not asked today.\n" : Describe(answer, todays, intended);
                if (difference != "")
                    differences.Add($"{answer.Question}\n{difference}");
            }
        }

        // A table that has been added since has no recorded answer, and needs none.
        var unrecorded = today.Select(answer => answer.Question).Except(released.Select(answer => answer.Question));
        foreach (var question in unrecorded.Where(question => !Regex.IsMatch(question, "[?&]table=[^ ]+$")))
            differences.Add($"{question}\n  It has no recorded answer.\n");

        return differences;
    }

    private static string Describe(Answer released, Answer today, IReadOnlyList<IntendedDifference> intended)
    {
        var question = new Question(released.Question);
        var description = "";
        foreach (var (oldPart, newPart) in released.Parts.Zip(today.Parts))
        {
            var old = Rewrite(oldPart.Text);
            var now = WithoutAddedChoices(Rewrite(newPart.Text), old);
            if (old != now)
                description += FirstDifference(question, oldPart with { Text = old }, now);
        }

        return description;

        string Rewrite(string text) =>
            intended.Aggregate(text, (rewritten, change) => change.Apply(question, rewritten));
    }

    /// <summary>A refusal that lists the right spellings will list later ones too.</summary>
    private static string WithoutAddedChoices(string today, string released)
    {
        var known = Choices.Matches(released).SelectMany(list => list.Value.Split(", ")).ToHashSet();
        return Choices.Replace(today, list => string.Join(", ", list.Value.Split(", ").Where(known.Contains)));
    }

    private static string FirstDifference(Question question, AnswerPart released, string today)
    {
        var lines = ReadLines(question, released, today);
        var isSet = released.Format is PartFormat.Help or PartFormat.Words or PartFormat.OpenApi;
        var mayGrow = question.Has("may grow") && released.Name is "stdout" or "body";
        if (isSet || mayGrow)
        {
            var lost = lines.Released.Except(lines.Today).FirstOrDefault();
            return lost is null ? "" : $"  {released.Name} has lost:\n    {lost}\n";
        }

        var isTolerant = UnrecordedStatistics.IsMatch(question.Line);
        for (var index = 0; index < Math.Max(lines.Released.Count, lines.Today.Count); index++)
        {
            var old = lines.Released.ElementAtOrDefault(index) ?? "(the end)";
            var now = lines.Today.ElementAtOrDefault(index) ?? "(the end)";
            if (old != now && !(isTolerant && AreClose(old, now)))
                return $"  {released.Name}, line {index + 1}:\n{SideBySide(old, now)}";
        }

        return "";
    }

    private static ComparableLines ReadLines(Question question, AnswerPart released, string today)
    {
        var allowsAdditions = !ColumnsAreData.IsMatch(question.Line);
        try
        {
            return ComparableLines.Of(released.Format, released.Text, today, allowsAdditions);
        }
        catch (Exception malformed) when (malformed is JsonException or XmlException)
        {
            return ComparableLines.Of(PartFormat.Text, released.Text, today, allowsAdditions);
        }
    }

    private static bool AreClose(string released, string today)
    {
        // Splitting leaves the numbers at the odd places.
        var old = Decimal.Split(released);
        var now = Decimal.Split(today);
        return old.Length == now.Length
            && Enumerable.Range(0, old.Length).All(i => old[i] == now[i] || (i % 2 == 1 && IsNear(old[i], now[i])));
    }

    private static bool IsNear(string released, string today)
    {
        var old = double.Parse(released, CultureInfo.InvariantCulture);
        var now = double.Parse(today, CultureInfo.InvariantCulture);
        return Math.Abs(old - now) <= RelativeTolerance * Math.Abs(old);
    }

    private static string SideBySide(string released, string today)
    {
        var start = Math.Max(0, released.AsSpan().CommonPrefixLength(today) - ShownBefore);
        return $"    released: {Excerpt(released)}\n    today:    {Excerpt(today)}\n";

        string Excerpt(string line) => (start > 0 ? "…" : "") + string.Concat(line.Skip(start).Take(ShownLength));
    }
}
