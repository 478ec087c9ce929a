using System.Globalization;
using System.Text;
using Archive.Core;

namespace Archive.Formats.Writers;

/// <summary>One cell of CSV as UTF-8.</summary>
internal static class CsvCell
{
    public const int MaxNumberLength = 32;
    private const int Million = 1_000_000;

    // The same periods come up in series after series. Its length is a power of two.
    private static readonly EncodedPeriod?[] RecentPeriods = new EncodedPeriod[2048];

    public static byte[] Encode(TimePeriod period)
    {
        // Read once, since another thread may fill the slot meanwhile.
        ref var slot = ref RecentPeriods[period.Index & (RecentPeriods.Length - 1)];
        var recent = slot;
        if (recent is not null && recent.Period == period)
            return recent.Bytes;

        var bytes = Encoding.UTF8.GetBytes(period.ToString());
        slot = new EncodedPeriod(period, bytes);
        return bytes;
    }

    public static byte[] EncodeText(object? cell)
    {
        var text = cell is string typed && LooksLikeFormula(typed) ? "'" + typed : Table.Text(cell);
        if (text.AsSpan().ContainsAny(",\"\r\n"))
            text = $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

        return Encoding.UTF8.GetBytes(text);
    }

    /// <summary>
    /// Writes the digits of <see cref="Table.Text"/> and returns their length. Most published figures are a whole
    /// number of millionths with 15 digits at most, which is then their shortest form, and is several times quicker to
    /// find.
    /// </summary>
    public static int WriteNumber(double number, Span<byte> destination)
    {
        var magnitude = Math.Abs(number);
        var millionths = Math.Round(magnitude * Million);

        // Below a hundred millionths the shortest form has an exponent.
        var isWholeMillionths = millionths is >= 100 and < 1e15 && millionths / Million == magnitude;
        if (!isWholeMillionths)
            return WriteAnyNumber(number, destination);

        var digits = (ulong)millionths;
        var decimals = 6;
        while (decimals > 0 && digits % 10 == 0)
        {
            digits /= 10;
            decimals--;
        }

        // From the last digit to the first, and then turned round.
        var length = 0;
        while (digits > 0 || decimals >= 0)
        {
            destination[length++] = (byte)('0' + digits % 10);
            digits /= 10;
            decimals--;
            if (decimals == 0)
                destination[length++] = (byte)'.';
        }

        if (number < 0)
            destination[length++] = (byte)'-';

        destination[..length].Reverse();
        return length;
    }

    private static int WriteAnyNumber(double number, Span<byte> destination)
    {
        if (double.IsNaN(number))
            return 0;

        return number.TryFormat(destination, out var length, provider: CultureInfo.InvariantCulture) ? length : 0;
    }

    /// <summary>A spreadsheet runs such a cell, quoted or not, unless an apostrophe comes first.</summary>
    private static bool LooksLikeFormula(string cell)
    {
        var text = cell.AsSpan().TrimStart();
        var startsWithOperator = text.Length > 1 && text[0] is '=' or '+' or '-' or '@';
        return startsWithOperator && !double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
    }

    private sealed record EncodedPeriod(TimePeriod Period, byte[] Bytes);
}
