using System.Globalization;
using System.Runtime.CompilerServices;

namespace Archive.Core;

/// <summary>
/// A title or a note: its English, and the template and arguments from which the pages say it in another language.
/// Make one by assigning an interpolated string, or constant text.
/// </summary>
/// <remarks>
/// C# makes a plain string, whose template is lost, of an interpolated string that is a branch of <c>?:</c> or of a
/// switch expression, is assigned to <c>var</c>, or is joined to a literal that has no <c>$</c>.
/// </remarks>
[InterpolatedStringHandler]
internal sealed class Sentence : IEquatable<Sentence>
{
    private readonly List<object> _arguments;

    /// <summary>For the compiler, which then appends each part of an interpolated string.</summary>
    public Sentence(int literalLength, int formattedCount) => _arguments = new(formattedCount);

    private Sentence(string text)
    {
        _arguments = [];
        English = text;
        Template = text;
    }

    public string English { get; private set; } = "";

    /// <summary>The English with a numbered hole for each argument, which is the key of its translations.</summary>
    public string Template { get; private set; } = "";

    /// <summary>Each is a string, formatted as the English has it, or another <see cref="Sentence"/>.</summary>
    public IReadOnlyList<object> Arguments => _arguments;

    /// <summary>True where only the English was kept, so that its template is unknown.</summary>
    public bool IsStored { get; private init; }

    public static implicit operator Sentence(string text) => new(text);

    /// <summary>Finished text, as the ledger holds it.</summary>
    public static Sentence Stored(string text) => new(text) { IsStored = true };

    public void AppendLiteral(string text)
    {
        English += text;
        Template += text;
    }

    public void AppendFormatted(object? value, string? format = null)
    {
        var text = value is IFormattable formattable
            ? formattable.ToString(format, CultureInfo.InvariantCulture)
            : value?.ToString();

        English += text;
        Template += $"{{{_arguments.Count}}}";
        _arguments.Add(value is Sentence ? value : text ?? "");
    }

    public bool Equals(Sentence? other) => English == other?.English;

    public override bool Equals(object? obj) => Equals(obj as Sentence);

    public override int GetHashCode() => English.GetHashCode();

    public override string ToString() => English;
}
