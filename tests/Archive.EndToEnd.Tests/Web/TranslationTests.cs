using System.Text.RegularExpressions;
using Archive.Core;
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

    /// <summary>Equal sets: a search that missed a template would leave its key over, and so fail too.</summary>
    [Fact]
    public void Every_translated_sentence_is_still_a_template_of_the_program()
    {
        string[] onlyInRefusals =
        [
            "'{0}' is not a date or a time.",
            "'{0}' names {1} series.",
            "Did you mean '{0}'?",
            "The archive has no experiment '{0}'.",
            "The archive has no series '{0}'.",
            "There is nothing at {0}.",
            "This needs a token.",
            "Write one in full: {0}.",
        ];
        var translated = Portuguese.Sentences.GetAllStrings().Select(sentence => sentence.Name);

        var templates = CompiledTemplates.In("Archive.Queries", "Archive.Experiments", "Archive.UseCases");

        Assert.Equal(onlyInRefusals, translated.Except(templates).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_sentence_keeps_its_English_and_is_translated_with_its_numbers_rounded()
    {
        Sentence sentence = $"Why the forecast moved from {0.123456789} to {-2.0:F1}";

        var translated = Portuguese.TranslateSentence(sentence);

        Assert.Equal("Why the forecast moved from 0.123456789 to -2.0", sentence.English);
        Assert.Equal("Por que a previsão passou de 0,1235 para -2.0", translated);
    }

    [Fact]
    public void An_argument_is_translated_only_if_it_is_a_sentence()
    {
        Sentence size = $"{40} rows, {3} columns";

        var nested = Portuguese.TranslateSentence($"What drove the forecast ({size})");
        var plain = Portuguese.TranslateSentence($"What drove the forecast ({size.English})");

        Assert.Equal("O que determinou a previsão (40 linhas, 3 colunas)", nested);
        Assert.Equal("O que determinou a previsão (40 rows, 3 columns)", plain);
    }

    [Fact]
    public void The_template_of_text_that_was_not_stored_is_never_guessed()
    {
        const string Text = "Why the forecast moved from 1 to 2";

        Assert.Equal(Text, Portuguese.TranslateSentence(Text));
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
    public void Stored_text_is_translated_by_the_template_that_fits_it_with_its_numbers_rounded()
    {
        var stored = Sentence.Stored("Why the forecast moved from 0.123456789 to -2.00000001");

        var translated = Portuguese.TranslateSentence(stored);

        Assert.Equal("Por que a previsão passou de 0,1235 para −2,000", translated);
    }

    [Fact]
    public void A_sentence_of_no_known_form_stays_in_English()
    {
        const string Remark = "A {curly} remark that no one has translated.";

        Assert.Equal(Remark, Portuguese.TranslateSentence(Remark));
        Assert.Equal(Remark, Portuguese.TranslateSentence(Sentence.Stored(Remark)));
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
