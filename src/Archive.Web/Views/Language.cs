using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Queries;
using Archive.Web.Routing;

namespace Archive.Web.Views;

/// <summary>The pages' words and numbers in one language. English is the key, so a phrase with no translation stays in English.</summary>
internal sealed partial class Language
{
    private readonly Dictionary<string, string> _phrases;
    private readonly (Regex Pattern, string Translation)[] _templates;

    private Language(string code, string name, char decimalMark)
    {
        Code = code;
        Name = name;
        DecimalMark = decimalMark;

        // The file has the pages' own phrases, the sentences of the use cases' answers, and single words such as columns' names.
        var sections = JsonSerializer.Deserialize<Dictionary<string, Dictionary<string, string>>>(
            Asset.Named($"{code}.json").Bytes
        )!;
        _phrases = sections.Values.SelectMany(section => section).ToDictionary();
        _templates =
        [
            .. sections["answers"]
                .Where(phrase => Hole().IsMatch(phrase.Key))
                .OrderByDescending(phrase => phrase.Key.Length)
                .Select(phrase => (PatternOf(phrase.Key), phrase.Value)),
        ];
    }

    /// <summary>The first is the default.</summary>
    public static IReadOnlyList<Language> All { get; } = [new("en", "English", '.'), new("pt-BR", "Português", ',')];

    public string Code { get; }

    public string Name { get; }

    private char DecimalMark { get; }

    /// <exception cref="RefusalException">There is no such language.</exception>
    public static Language Named(string code) =>
        Find(code)
        ?? All.First(language =>
            language.Code == OptionChecks.OneOf(code, [.. All.Select(known => known.Code)], "language")
        );

    /// <summary>By the first two letters of a code such as pt-PT.</summary>
    public static Language? Find(string? code) =>
        All.FirstOrDefault(language =>
            code?.Split('-')[0].Equals(language.Code[..2], StringComparison.OrdinalIgnoreCase) == true
        );

    /// <summary>One of the pages' own phrases, with its numbered holes filled.</summary>
    public string Translate(string english, params object?[] values) =>
        Fill(
            _phrases.GetValueOrDefault(english, english),
            [.. values.Select(value => value is Moment moment ? Brief(moment) : Table.Text(value))]
        );

    /// <summary>A title or a note that a use case wrote for the command line: its long numbers rounded, and translated where its form is known.</summary>
    public string TranslateSentence(string sentence)
    {
        sentence = LongNumber()
            .Replace(Brief(sentence), number => Number(double.Parse(number.Value, CultureInfo.InvariantCulture)));
        if (_phrases.TryGetValue(sentence, out var exact))
            return exact;
        foreach (var (pattern, translation) in _templates)
        {
            if (pattern.Match(sentence) is { Success: true } match)
                return Fill(
                    translation,
                    [
                        .. match
                            .Groups.Values.Skip(1)
                            .Select(part => part.Value.Contains(' ') ? TranslateSentence(part.Value) : part.Value),
                    ]
                );
        }
        return sentence;
    }

    /// <summary>A column's name, or one of the fixed words in a cell, as people read it.</summary>
    public string Label(string name) =>
        _phrases.GetValueOrDefault(name, name) is [var first, .. var rest] && !name.Contains('/')
            ? char.ToUpperInvariant(first) + rest.Replace('_', ' ')
            : name;

    /// <summary>The title of a kind of analysis, or of a command.</summary>
    public string Heading(string kind) => Label(_phrases.ContainsKey($"analyze {kind}") ? $"analyze {kind}" : kind);

    /// <summary>With four significant digits, and at least two decimals, unless told how many decimals.</summary>
    public string Number(double value, int? decimals = null) =>
        !double.IsFinite(value)
            ? ""
            : value
                .ToString(
                    decimals is null && value != 0 && Math.Abs(value) is < 1e-5 or >= 1e15
                        ? "G4"
                        : $"{(Math.Abs(value) >= 1e4 ? 'N' : 'F')}{decimals ?? DecimalsFor(value)}",
                    CultureInfo.InvariantCulture
                )
                .Replace(',', '\u202F')
                .Replace('.', DecimalMark)
                .Replace('-', '−');

    public string Percent(double share) => $"{Table.Text(Math.Round(100 * share, 6)).Replace('.', DecimalMark)}%";

    /// <summary>The text with its times to the minute, which is how people read them. Addresses and downloads keep them whole.</summary>
    public static string Brief(object text) => Time().Replace(Table.Text(text), "$1 $2 UTC");

    public static int DecimalsFor(double size) =>
        size == 0 ? 2 : Math.Clamp(3 - (int)Math.Floor(Math.Log10(Math.Abs(size))), 2, 8);

    /// <summary>Each hole runs to the next fixed words and never gives them back, so matching takes linear time.</summary>
    private static Regex PatternOf(string template)
    {
        string[] pieces = [.. Hole().Split(template).Select(Regex.Escape)];
        pieces[^1] += "$";
        return new($"^{pieces[0]}{string.Concat(pieces.Skip(1).Select(piece => $"(?>(.+?){piece})"))}");
    }

    private static string Fill(string template, string[] values) =>
        values.Length == 0 ? template : Hole().Replace(template, hole => values[hole.Value[1] - '0']);

    [GeneratedRegex("([0-9]{4}-[0-9]{2}-[0-9]{2})T([0-9]{2}:[0-9]{2})[0-9:.]*Z")]
    private static partial Regex Time();

    [GeneratedRegex(@"\{[0-9]\}")]
    private static partial Regex Hole();

    [GeneratedRegex(@"(?<![\w:.])-?[0-9]+\.[0-9]{7,}(E[-+][0-9]+)?")]
    private static partial Regex LongNumber();
}
