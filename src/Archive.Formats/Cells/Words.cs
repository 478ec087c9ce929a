using System.Runtime.CompilerServices;
using System.Text;

namespace Archive.Formats.Cells;

/// <summary>Compares and tidies people's words with no help from a culture.</summary>
internal static class Words
{
    // These three run in step: an accented letter, its bare letter, and the combining accent that makes one of the
    // other.
    private const string Accented = "áàâãäåçéèêëíìîïñóòôõöúùûüºª";
    private const string Bare = "aaaaaaceeeeiiiinooooouuuuoa";
    private const string Accents =
        "\u0301\u0300\u0302\u0303\u0308\u030A\u0327\u0301\u0300\u0302\u0308\u0301"
        + "\u0300\u0302\u0308\u0303\u0301\u0300\u0302\u0303\u0308\u0301\u0300\u0302\u0308";

    private const int MaxQuoteLength = 60;
    private const int MaxNamesListed = 5;

    /// <summary>
    /// Only the letters and digits, in lower case and without accents: <c>Mês (Código)</c> is <c>mescodigo</c>.
    /// </summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        var folded = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            var lower = char.ToLowerInvariant(letter);
            if (!char.IsLetterOrDigit(lower))
                continue;

            var accented = lower > 'z' ? Accented.IndexOf(lower) : -1;
            folded.Append(accented < 0 ? lower : Bare[accented]);
        }

        return folded.ToString();
    }

    /// <summary>
    /// The text on one line, with single spaces, and with each accent that macOS keeps apart joined to its letter.
    /// </summary>
    public static string Tidy(ReadOnlySpan<char> text)
    {
        var tidy = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            if (IsCombiningAccent(letter) && tidy.Length > 0 && Compose(tidy[^1], letter) is { } joined)
                tidy[^1] = joined;
            else if (!IsBlank(letter) && !char.IsControl(letter))
                tidy.Append(letter);
            else if (tidy.Length > 0 && tidy[^1] != ' ')
                tidy.Append(' ');
        }

        return tidy.ToString().TrimEnd();
    }

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        var start = 0;
        var end = text.Length;
        while (start < end && IsBlank(text[start]))
            start++;

        while (start < end && IsBlank(text[end - 1]))
            end--;

        return text[start..end];
    }

    /// <summary>
    /// A figure or a period without the mark that follows it in print, as in <c>2.5*</c>, <c>2020¹</c> or <c>2020
    /// (p)</c>.
    /// </summary>
    public static ReadOnlySpan<char> WithoutFootnote(ReadOnlySpan<char> text) =>
        text switch
        {
            [_, .., '(', _, ')'] or [_, .., '[', _, ']'] => Trim(text[..^3]),
            [_, .., '*' or '†' or '¹' or '²' or '³'] => Trim(text.TrimEnd("*†¹²³")),
            _ => text,
        };

    /// <summary>White space, or one of the invisible marks that editors and web pages leave behind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBlank(char letter) =>
        letter is <= ' ' or >= '\u0085'
        && (char.IsWhiteSpace(letter) || letter is '\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u001A');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsCombiningAccent(char letter) => letter is >= '\u0300' and <= '\u036F';

    /// <summary>A user's text, short enough for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        text.Length <= MaxQuoteLength ? $"'{Tidy(text)}'" : $"'{Tidy(text[..MaxQuoteLength])}...'";

    /// <summary>The first few names, and how many more there are.</summary>
    public static string QuoteSome(IReadOnlyCollection<string> names)
    {
        var listed = string.Join(", ", names.Take(MaxNamesListed).Select(name => Quote(name)));
        return names.Count > MaxNamesListed ? $"{listed} and {names.Count - MaxNamesListed} more" : listed;
    }

    private static char? Compose(char letter, char accent)
    {
        for (var i = 0; i < Accents.Length; i++)
        {
            if (Accents[i] == accent && Bare[i] == char.ToLowerInvariant(letter))
                return char.IsUpper(letter) ? char.ToUpperInvariant(Accented[i]) : Accented[i];
        }

        return null;
    }
}
