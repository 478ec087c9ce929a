using System.Text.RegularExpressions;
using Archive.EndToEnd.Tests.House;
using Archive.UseCases.Analyses;
using Archive.Web.Localization;
using Microsoft.Extensions.Localization;

namespace Archive.EndToEnd.Tests.Web;

public class TranslationTests
{
    private static readonly Language Portuguese = Language.Named("pt-BR");

    /// <summary>Equal sets: a search that missed a phrase would leave its translation over, and so fail too.</summary>
    [Fact]
    public void The_pages_phrases_are_exactly_those_with_a_Portuguese_translation()
    {
        var translated = Portuguese.Phrases.GetAllStrings().Select(phrase => phrase.Name).ToHashSet();

        var used = PhrasesInSource();

        Assert.Contains("This archive is empty", used);
        Assert.Empty(used.Except(translated));
        Assert.Empty(translated.Except(used));
    }

    [Fact]
    public void A_translation_has_the_same_holes_as_its_English()
    {
        var resources = new[] { Portuguese.Phrases, Portuguese.Sentences, Portuguese.Labels };

        var entries = resources.Select(resource => resource.GetAllStrings().ToList()).ToList();

        Assert.All(entries, Assert.NotEmpty);
        Assert.All(entries.SelectMany(list => list), entry => Assert.Equal(Holes(entry.Name), Holes(entry.Value)));
    }

    [Fact]
    public void Every_analysis_is_described_in_Portuguese()
    {
        var sentences = DescribeAnalyses
            .All.SelectMany(analysis => new[] { analysis.Summary, analysis.Takes })
            .ToList();

        Assert.NotEmpty(sentences);
        Assert.All(sentences, sentence => Assert.NotEqual(sentence, Portuguese.TranslateSentence(sentence)));
    }

    [Fact]
    public void A_finished_sentence_is_translated_by_its_template_with_its_numbers_rounded()
    {
        var translated = Portuguese.TranslateSentence("Why the forecast moved from 0.123456789 to -2.00000001");

        Assert.Equal("Por que a previsão passou de 0,1235 para −2,000", translated);
    }

    [Fact]
    public void A_sentence_of_no_known_form_stays_in_English()
    {
        const string Sentence = "A {curly} remark that no one has translated.";

        Assert.Equal(Sentence, Portuguese.TranslateSentence(Sentence));
    }

    private static HashSet<string> PhrasesInSource()
    {
        const string Translated = @"\bTranslate\(\s*""(?<phrase>[^""]+)""";
        const string Counted = @"\bCount\([^,""]+, ""(?<phrase>[^""]+)"", ""(?<phrase>[^""]+)""";

        SourceText[] files = [.. SourceTree.Of("Web"), .. SourceTree.Find(["Web"], "*.razor")];
        var calls = files.SelectMany(file => Regex.Matches(file.Text, $"{Translated}|{Counted}"));
        return [.. calls.SelectMany(call => call.Groups["phrase"].Captures).Select(phrase => phrase.Value)];
    }

    private static string Holes(string text) =>
        string.Concat(Regex.Matches(text, @"\{\d\}").Select(hole => hole.Value).Order());
}
