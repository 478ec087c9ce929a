using System.Globalization;
using Archive.Core;
using Microsoft.Extensions.Localization;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace Archive.Web.Localization;

/// <summary>
/// The pages' words and numbers in one language. English text is the name of each resource, so whatever has no
/// translation stays in English.
/// </summary>
internal sealed class Language
{
    private static readonly ResourceManagerStringLocalizerFactory Resources = new(
        Options.Create(new LocalizationOptions { ResourcesPath = "Resources" }),
        NullLoggerFactory.Instance
    );

    private readonly StoredTextMatcher _storedTextMatcher;

    private Language(string code, string name, char decimalMark)
    {
        Code = code;
        Name = name;
        Numbers = new(decimalMark);
        Phrases = Resources.Create($"Phrases.{code}", "Archive.Web");
        Labels = Resources.Create($"Labels.{code}", "Archive.Web");
        Sentences = Resources.Create($"Sentences.{code}", "Archive.Web");
        _storedTextMatcher = new(Sentences);
    }

    public static Language English { get; } = new("en", "English", '.');

    public static IReadOnlyList<Language> All { get; } = [English, new("pt-BR", "Português", ',')];

    public string Code { get; }

    public string Name { get; }

    public NumberFormatter Numbers { get; }

    /// <summary>The pages' own text.</summary>
    public IStringLocalizer Phrases { get; }

    /// <summary>The names of columns, tables and analyses, and the fixed words in cells.</summary>
    public IStringLocalizer Labels { get; }

    /// <summary>The titles, notes and refusals that use cases write.</summary>
    public IStringLocalizer Sentences { get; }

    /// <exception cref="RefusalException">There is no such language.</exception>
    public static Language Named(string code)
    {
        if (Find(code) is { } found)
            return found;

        var known = Spelling.OneOf(code, [.. All.Select(language => language.Code)], "language");
        return All.First(language => language.Code == known);
    }

    /// <summary>By the first two letters of a code such as pt-PT.</summary>
    public static Language? Find(string? code)
    {
        var letters = code?.Split('-')[0];
        return All.FirstOrDefault(language => language.Code[..2].Equals(letters, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>One of the pages' own phrases, with its numbered holes filled.</summary>
    public string Translate(string phrase, params object?[] values)
    {
        var texts = Array.ConvertAll(values, object (value) => TimeText.OfValue(value));
        return Phrases[phrase, texts];
    }

    /// <summary>A title or a note written for the command line, with short numbers and times.</summary>
    public string TranslateSentence(Sentence sentence)
    {
        if (sentence.IsStored)
            return _storedTextMatcher.Translate(Shorten(sentence.English));

        var template = Sentences[sentence.Template];
        if (template.ResourceNotFound)
            return Shorten(sentence.English);

        if (sentence.Arguments.Count == 0)
            return template;

        return Sentences[sentence.Template, [.. sentence.Arguments.Select(TranslateArgument)]];
    }

    /// <summary>What a refusal or another exception says, which has no template.</summary>
    public string TranslateMessage(string message) => TranslateSentence(Sentence.Stored(message));

    /// <summary>One of the program's fixed words in a cell.</summary>
    public string Word(string word) => Labels[word];

    /// <summary>A column's name as people read it. A series' name stays as it is.</summary>
    public string Label(string name)
    {
        var word = Word(name);
        if (word.Length == 0 || name.Contains('/'))
            return name;

        return char.ToUpper(word[0], CultureInfo.InvariantCulture) + word[1..].Replace('_', ' ');
    }

    /// <summary>The title of a kind of analysis, or of a command.</summary>
    public string Heading(string kind)
    {
        var asAnalysis = $"analyze {kind}";
        return Label(Labels[asAnalysis].ResourceNotFound ? kind : asAnalysis);
    }

    private string TranslateArgument(object argument) =>
        argument is Sentence inner ? TranslateSentence(inner) : Shorten((string)argument);

    private string Shorten(string text) => Numbers.RoundWithin(TimeText.Shorten(text));
}
