using System.Globalization;
using System.Runtime.CompilerServices;

namespace Archive.Formats.Cells;

/// <summary>Reads one number as people write it, to the nearest double.</summary>
internal static class NumberText
{
    private const int MaxLength = 400;

    /// <summary>So many digits always fit in 64 bits.</summary>
    private const int MaxPlainLength = 19;

    private const string ThousandsMarks = ".,'’ \u00A0\u202F\u2009";

    private static readonly string[] CurrencySigns = ["R$", "US$", "$", "€", "£", "¥"];

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks = new HashSet<string>(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ".",
        "..",
        "...",
        "…",
        "-",
        "--",
        "–",
        "—",
        ":",
        "x",
        "NA",
        "N/A",
        "N.A.",
        "<NA>",
        "NaN",
        "null",
        "None",
        "\\N",
        "ND",
        "N/D",
        "N.D.",
        "(NA)",
        "NaT",
        "S/D",
        "N.D",
        "(null)",
        "#N/A",
        "#N/D",
        "#NA",
        "#N/A N/A",
        "#DIV/0!",
        "#VALUE!",
        "#VALOR!",
        "#NUM!",
        "#NÚM!",
        "#REF!",
    }.GetAlternateLookup<ReadOnlySpan<char>>();

    private static ReadOnlySpan<double> PowersOfTen =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19];

    /// <summary>True for the usual ways to write that there is no number.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) => MissingMarks.Contains(text);

    /// <summary>True when it is a number under either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) =>
        TryParse(text, DecimalMark.Point, out _) || TryParse(text, DecimalMark.Comma, out _);

    /// <summary>
    /// Takes thousands marks, exponents, a currency or percent sign, and a minus written as a dash or as brackets. The
    /// result is finite.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        var point = mark == DecimalMark.Point ? '.' : ',';
        if (TryParsePlain(text, point, out value))
            return true;

        return text.Length is > 0 and <= MaxLength && TryParseFormatted(text, point, out value);
    }

    /// <summary>
    /// Digits up to 2^53 and a power of ten are both exact doubles, so one division rounds correctly (Clinger, 1990).
    /// False for more digits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryScale(ulong digits, int decimals, bool negative, out double value)
    {
        var magnitude = (long)digits / PowersOfTen[decimals];
        var signBit = negative ? long.MinValue : 0;
        value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(magnitude) | signBit);
        return digits <= 1UL << 53;
    }

    /// <summary>The fast path: an optional minus, then a few digits with at most one decimal mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryParsePlain(ReadOnlySpan<char> text, char point, out double value)
    {
        value = 0;
        var negative = text.Length > 0 && text[0] == '-';
        if (negative)
            text = text[1..];

        if (text.Length > MaxPlainLength)
            return false;

        var digits = 0UL;
        var pointAt = -1;
        for (var i = 0; i < text.Length; i++)
        {
            var digit = (uint)(text[i] - '0');
            if (digit <= 9)
                digits = digits * 10 + digit;
            else if (text[i] == point && pointAt < 0)
                pointAt = i;
            else
                return false;
        }

        var digitCount = pointAt < 0 ? text.Length : text.Length - 1;
        var decimals = pointAt < 0 ? 0 : digitCount - pointAt;
        return digitCount > 0 && TryScale(digits, decimals, negative, out value);
    }

    /// <summary>Strips signs, units and thousands marks, and leaves the rounding to the runtime.</summary>
    private static bool TryParseFormatted(ReadOnlySpan<char> text, char point, out double value)
    {
        const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        value = 0;

        // The unit may stand on either side of the sign: $-5 or -$5.
        text = WithoutUnit(text);
        text = WithoutSign(text, out var negative);
        text = WithoutUnit(text);
        if (text.IsEmpty)
            return false;

        var wholeEnd = text.IndexOfAny(point, 'e', 'E');
        if (wholeEnd < 0)
            wholeEnd = text.Length;

        Span<char> plain = stackalloc char[text.Length];
        if (!TryUngroup(text[..wholeEnd], plain, out var length))
            return false;

        foreach (var letter in text[wholeEnd..])
        {
            if (letter != point && !char.IsAsciiDigit(letter) && letter is not ('e' or 'E' or '+' or '-'))
                return false;

            plain[length++] = letter == point ? '.' : letter;
        }

        if (!double.TryParse(plain[..length], Unsigned, CultureInfo.InvariantCulture, out var magnitude))
            return false;

        value = negative ? -magnitude : magnitude;
        return double.IsFinite(magnitude);
    }

    private static ReadOnlySpan<char> WithoutSign(ReadOnlySpan<char> text, out bool negative)
    {
        negative = text is ['(', .., ')'] or ['-' or '−' or '–', ..] or [.., '-'];
        var unsigned = text switch
        {
            ['(', .., ')'] => text[1..^1],
            ['-' or '−' or '–' or '+', ..] => text[1..],
            [.., '-'] => text[..^1],
            _ => text,
        };
        return unsigned.Trim();
    }

    private static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> text)
    {
        if (text.Length > 1 && char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1]))
            return text;

        foreach (var sign in CurrencySigns)
        {
            if (text.StartsWith(sign))
                return text[sign.Length..].Trim();

            if (text.EndsWith(sign))
                return text[..^sign.Length].Trim();
        }

        return text.EndsWith('%') ? text[..^1].Trim() : text;
    }

    /// <summary>Copies the digits of a whole part, which may be grouped in threes by one mark.</summary>
    private static bool TryUngroup(ReadOnlySpan<char> whole, Span<char> digits, out int length)
    {
        length = 0;
        var firstMark = whole.IndexOfAnyExceptInRange('0', '9');
        var isGrouped = firstMark >= 0;
        if (isGrouped && !CanStartGroups(whole, firstMark))
            return false;

        for (var i = 0; i < whole.Length; i++)
        {
            var isMarkDue = isGrouped && i >= firstMark && (i - firstMark) % 4 == 0;
            var isExpected = isMarkDue ? whole[i] == whole[firstMark] : char.IsAsciiDigit(whole[i]);
            if (!isExpected)
                return false;

            if (!isMarkDue)
                digits[length++] = whole[i];
        }

        return true;
    }

    /// <summary>A first thousands mark follows one to three digits, and leaves room for whole groups.</summary>
    private static bool CanStartGroups(ReadOnlySpan<char> whole, int firstMark) =>
        firstMark is >= 1 and <= 3
        && whole[0] != '0'
        && (whole.Length - firstMark) % 4 == 0
        && ThousandsMarks.Contains(whole[firstMark]);
}
