using System.Globalization;
using System.Text.RegularExpressions;
using Archive.Core;

namespace Archive.Web.Localization;

/// <summary>Numbers as people read them: rounded, with a true minus sign and narrow spaces between thousands.</summary>
internal sealed partial class NumberFormatter(char decimalMark)
{
    /// <summary>Sizes from here to <see cref="MaxPlain"/> are written without an exponent.</summary>
    public const double MinPlain = 1e-5;
    public const double MaxPlain = 1e15;

    /// <summary>Sizes from here on have their thousands set apart.</summary>
    public const double MinGrouped = 1e4;

    /// <summary>Enough decimals for four significant digits, and at least two.</summary>
    public static int DecimalsFor(double size)
    {
        if (size == 0)
            return 2;

        var exponent = (int)Math.Floor(Math.Log10(Math.Abs(size)));
        return Math.Clamp(3 - exponent, 2, 8);
    }

    public string Format(double value, int? decimals = null)
    {
        if (!double.IsFinite(value))
            return "";

        var text = value.ToString(PatternFor(value, decimals), CultureInfo.InvariantCulture);
        return text.Replace(',', '\u202F').Replace('.', decimalMark).Replace('-', '−');
    }

    public string Percent(double share) => $"{Table.Text(Math.Round(100 * share, 6)).Replace('.', decimalMark)}%";

    /// <summary>The text with each number of seven decimals or more rounded.</summary>
    public string RoundWithin(string text) =>
        LongNumber().Replace(text, number => Format(double.Parse(number.Value, CultureInfo.InvariantCulture)));

    private static string PatternFor(double value, int? decimals)
    {
        var size = Math.Abs(value);
        if (decimals is null && size is > 0 and (< MinPlain or >= MaxPlain))
            return "G4";

        var style = size >= MinGrouped ? 'N' : 'F';
        return $"{style}{decimals ?? DecimalsFor(value)}";
    }

    [GeneratedRegex(@"(?<![\w:.])-?[0-9]+\.[0-9]{7,}(E[-+][0-9]+)?")]
    private static partial Regex LongNumber();
}
