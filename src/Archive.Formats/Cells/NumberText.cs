using System.Globalization;
using System.Runtime.CompilerServices;

namespace Archive.Formats.Cells;

/// <summary>Reads one number as people write it, to the nearest double.</summary>
internal static class NumberText
{
    private const int Longest = 400;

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

    /// <summary>Takes thousands marks, exponents, a currency or percent sign, and a minus written as a dash or as brackets. The result is finite.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        var point = mark == DecimalMark.Point ? '.' : ',';
        return TryShort(text, point, out value)
            || (text.Length is > 0 and <= Longest && TryAdorned(text, point, out value));
    }

    /// <summary>Digits up to 2^53 and a power of ten are both exact doubles, so one division rounds correctly (Clinger, 1990). False for more digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryScale(ulong digits, int decimals, bool negative, out double value)
    {
        var size = (long)digits / PowersOfTen[decimals];
        value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(size) | (negative ? long.MinValue : 0));
        return digits <= 1UL << 53;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryShort(ReadOnlySpan<char> text, char point, out double value)
    {
        value = 0;
        var negative = text.Length > 0 && text[0] == '-';
        if (negative)
            text = text[1..];
        if (text.Length > 19)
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

        return text.Length > (pointAt < 0 ? 0 : 1)
            && TryScale(digits, pointAt < 0 ? 0 : text.Length - 1 - pointAt, negative, out value);
    }

    private static bool TryAdorned(ReadOnlySpan<char> text, char point, out double value)
    {
        value = 0;
        text = WithoutSign(WithoutUnit(text), out var negative);
        text = WithoutUnit(text);
        Span<char> plain = stackalloc char[text.Length];
        var whole = text.IndexOfAny(point, 'e', 'E') is var end and >= 0 ? end : text.Length;
        if (text.IsEmpty || !TryUngroup(text[..whole], plain, out var length))
            return false;
        foreach (var letter in text[whole..])
        {
            if (letter != point && !char.IsAsciiDigit(letter) && letter is not ('e' or 'E' or '+' or '-'))
                return false;
            plain[length++] = letter == point ? '.' : letter;
        }

        if (
            !double.TryParse(
                plain[..length],
                NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
                CultureInfo.InvariantCulture,
                out var size
            )
        )
            return false;
        value = negative ? -size : size;
        return double.IsFinite(size);
    }

    private static ReadOnlySpan<char> WithoutSign(ReadOnlySpan<char> text, out bool negative)
    {
        negative = text is ['(', .., ')'] or ['-' or '−' or '–', ..] or [.., '-'];
        return (
            text switch
            {
                ['(', .. var inner, ')'] => inner,
                ['-' or '−' or '–' or '+', .. var rest] => rest,
                [.. var rest, '-'] => rest,
                _ => text,
            }
        ).Trim();
    }

    private static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> text)
    {
        if (text is [>= '0' and <= '9', .., >= '0' and <= '9'])
            return text;
        foreach (var sign in CurrencySigns)
        {
            if (text.StartsWith(sign))
                return text[sign.Length..].Trim();
            if (text.EndsWith(sign))
                return text[..^sign.Length].Trim();
        }

        return text is [.. var number, '%'] ? number.Trim() : text;
    }

    /// <summary>Copies the digits of a whole part, which may be grouped in threes by one mark.</summary>
    private static bool TryUngroup(ReadOnlySpan<char> whole, Span<char> digits, out int length)
    {
        length = 0;
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (
            first >= 0
            && (
                first is 0 or > 3
                || whole[0] == '0'
                || (whole.Length - first) % 4 != 0
                || !".,'’ \u00A0\u202F\u2009".Contains(whole[first])
            )
        )
            return false;
        for (var i = 0; i < whole.Length; i++)
        {
            var isMark = first >= 0 && i >= first && (i - first) % 4 == 0;
            if (isMark ? whole[i] != whole[first] : !char.IsAsciiDigit(whole[i]))
                return false;
            if (!isMark)
                digits[length++] = whole[i];
        }

        return true;
    }
}
