using System.Buffers;
using System.Globalization;
using System.Text;
using Archive.Core;

namespace Archive.Formats.Writers;

/// <summary>RFC 4180 in UTF-8 with LF line ends. It loads no library, since every piped command ends here.</summary>
internal static class CsvTableWriter
{
    private const int FlushAt = 32 * 1024;
    private const int LongestNumber = 32;
    private const int Millionths = 1_000_000;

    // The same periods come up in series after series. Its length is a power of two.
    private static readonly EncodedPeriod?[] RecentPeriods = new EncodedPeriod[2048];

    public static async Task WriteAsync(Table table, Stream stream)
    {
        using var lines = new Lines(table.Columns.Count);
        lines.Add([.. table.Columns]);
        var next = 0;
        do
        {
            while (next < table.Rows.Count && lines.Length < FlushAt)
                lines.Add(table.Rows[next++]);
            await stream.WriteAsync(lines.Take());
        } while (next < table.Rows.Count);
        await stream.FlushAsync();
    }

    private static byte[] Encoded(TimePeriod period)
    {
        ref var slot = ref RecentPeriods[period.Index & (RecentPeriods.Length - 1)];
        return (
            slot is { } held && held.Period == period
                ? held
                : slot = new(period, Encoding.UTF8.GetBytes(period.ToString()))
        ).Text;
    }

    private static string Quoted(object? cell)
    {
        var text = cell is string typed && LooksLikeFormula(typed) ? "'" + typed : Table.Text(cell);
        return text.AsSpan().ContainsAny(",\"\r\n")
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    /// <summary>
    /// The digits of <see cref="Table.Text"/>. Most published figures are a whole number of millionths with 15 digits at most,
    /// which is then their shortest form, and is several times quicker to find.
    /// </summary>
    private static int Write(double number, Span<byte> into)
    {
        var scaled = Math.Round(Math.Abs(number) * Millionths);
        if (scaled is not (>= 100 and < 1e15) || scaled / Millionths != Math.Abs(number))
            return
                !double.IsNaN(number) && number.TryFormat(into, out var written, provider: CultureInfo.InvariantCulture)
                ? written
                : 0;
        var digits = (ulong)scaled;
        var decimals = 6;
        for (; decimals > 0 && digits % 10 == 0; decimals--)
            digits /= 10;

        // From the last digit to the first, and then turned round.
        var length = 0;
        for (; digits > 0 || decimals >= 0; digits /= 10)
        {
            into[length++] = (byte)('0' + digits % 10);
            if (--decimals == 0)
                into[length++] = (byte)'.';
        }
        if (number < 0)
            into[length++] = (byte)'-';
        into[..length].Reverse();
        return length;
    }

    /// <summary>A spreadsheet runs such a cell, quoted or not, unless an apostrophe comes first.</summary>
    private static bool LooksLikeFormula(string cell) =>
        cell.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', _, ..]
        && !double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private sealed record EncodedPeriod(TimePeriod Period, byte[] Text);

    /// <summary>Rows as bytes. A cell that is the very object above it, as a series' name is, is not encoded again.</summary>
    private sealed class Lines(int columns) : IDisposable
    {
        private readonly object?[] _above = new object?[columns];
        private readonly byte[]?[] _encoded = new byte[columns][];
        private byte[] _bytes = ArrayPool<byte>.Shared.Rent(2 * FlushAt);

        public int Length { get; private set; }

        public void Add(object?[] row)
        {
            for (var i = 0; i < row.Length; i++)
            {
                if (i > 0)
                    Room(1)[Length++] = (byte)',';
                if (row[i] is double number)
                {
                    Length += Write(number, Room(LongestNumber).AsSpan(Length));
                    continue;
                }
                var text =
                    row[i] is TimePeriod period ? Encoded(period)
                    : ReferenceEquals(row[i], _above[i]) ? _encoded[i]
                    : _encoded[i] = Encoding.UTF8.GetBytes(Quoted(_above[i] = row[i]));
                text.CopyTo(Room(text?.Length ?? 0).AsSpan(Length));
                Length += text?.Length ?? 0;
            }
            Room(1)[Length++] = (byte)'\n';
        }

        /// <summary>What has been added, valid until more is.</summary>
        public ReadOnlyMemory<byte> Take()
        {
            (var taken, Length) = (_bytes.AsMemory(0, Length), 0);
            return taken;
        }

        public void Dispose() => ArrayPool<byte>.Shared.Return(_bytes);

        private byte[] Room(int more)
        {
            if (Length + more <= _bytes.Length)
                return _bytes;
            var larger = ArrayPool<byte>.Shared.Rent(2 * (Length + more));
            _bytes.AsSpan(0, Length).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_bytes);
            return _bytes = larger;
        }
    }
}
