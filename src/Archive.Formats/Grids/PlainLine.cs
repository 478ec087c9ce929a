using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats.Grids;

/// <summary>
/// A line of UTF-8 with no quotation marks, whose numbers can be read without making text of them.
/// Large panels such as FRED-MD are nearly all such lines, and this is where their time goes.
/// </summary>
internal sealed class PlainLine(byte[] bytes, int start, int end, byte separator)
{
    private const int Lanes = 16;

    public int Width { get; } = bytes.AsSpan(start..end).Count(separator) + 1;

    public string FirstCell() =>
        Words
            .Trim(
                Encoding.UTF8.GetString(
                    bytes,
                    start,
                    Width == 1 ? end - start : bytes.AsSpan(start..end).IndexOf(separator)
                )
            )
            .ToString();

    /// <summary>The trimmed cells, as a <see cref="GridRow"/> holds them.</summary>
    public (string Text, int[] Ends) Cells()
    {
        var line = Encoding.UTF8.GetString(bytes, start, end - start);
        var text = new StringBuilder(line.Length);
        var ends = new int[Width];
        var column = 0;
        foreach (var cell in line.AsSpan().Split((char)separator))
            ends[column++] = text.Append(Words.Trim(line.AsSpan(cell))).Length;
        return (text.ToString(), ends);
    }

    /// <summary>
    /// Writes a <see cref="Cell"/> for each column: its number, absent where it is empty, and missing wherever the text must be read to know.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadNumbers(Span<double> cells, DecimalMark mark)
    {
        var points = Vector128.Create((byte)(mark == DecimalMark.Point ? '.' : ','));
        var separators = Vector128.Create(separator);
        var all = bytes;
        var last = end;
        var from = start;
        var column = 0;

        // Blocks are loaded by their ends, so only the file's first bytes are out of reach.
        if (from < Lanes)
        {
            cells[..Width].Fill(Cell.Missing);
            return;
        }

        for (var block = from; block < last; block += Lanes)
        {
            var blockEnd = Math.Min(block + Lanes, last);
            var found =
                Vector128
                    .Equals(Vector128.LoadUnsafe(ref all[blockEnd - Lanes]), separators)
                    .ExtractMostSignificantBits() >> (block + Lanes - blockEnd);
            for (; found != 0; found &= found - 1)
            {
                var to = block + BitOperations.TrailingZeroCount(found);
                cells[column++] = Number(all, from, to, points);
                from = to + 1;
            }
        }

        cells[column] = Number(all, from, last, points);
    }

    /// <summary>Reads spaces, a minus, and digits with one point, in 16 bytes or fewer and with no branch on their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Number(byte[] all, int from, int to, Vector128<byte> points)
    {
        if (to - from > Lanes)
            return Long(all.AsSpan(from..to), points[0]);
        var lanes = Vector128<sbyte>.Indices;
        var spaces = Vector128.Create((byte)' ');
        var text = Vector128.ConditionalSelect(
            Vector128.LessThan(lanes, Vector128.Create((sbyte)(Lanes - (to - from)))).AsByte(),
            spaces,
            Vector128.LoadUnsafe(ref all[to - Lanes])
        );
        var values = text - Vector128.Create((byte)'0');
        var areDigits = Vector128.LessThanOrEqual(values, Vector128.Create((byte)9));
        var digitBits = areDigits.ExtractMostSignificantBits();
        var pointBits = Vector128.Equals(text, points).ExtractMostSignificantBits();
        var lead = BitOperations.TrailingZeroCount(~Vector128.Equals(text, spaces).ExtractMostSignificantBits());
        var minus = (int)(Vector128.Equals(text, Vector128.Create((byte)'-')).ExtractMostSignificantBits() >> lead) & 1;
        if (
            digitBits == 0
            || (digitBits | pointBits) != (ushort)(0xFFFF << (lead + minus))
            || (pointBits & (pointBits - 1)) != 0
        )
            return lead == Lanes ? Cell.Absent : Long(all.AsSpan(from..to), points[0]);

        // The digits before the point move one lane on to close the gap; lane -1 reads as zero.
        var pastPoint = 32 - BitOperations.LeadingZeroCount(pointBits);
        var digits = Vector128
            .Shuffle(
                (values & areDigits).AsSByte(),
                lanes + Vector128.LessThan(lanes, Vector128.Create((sbyte)pastPoint))
            )
            .AsUInt64();
        return NumberText.TryScale(
            EightDigits(digits[0]) * 100_000_000 + EightDigits(digits[1]),
            (Lanes - pastPoint) % Lanes,
            minus == 1,
            out var number
        )
            ? number
            : Cell.Missing;
    }

    /// <summary>Joins eight digits, one to a byte, in pairs, fours and then as one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(ulong lanes)
    {
        lanes = BitConverter.IsLittleEndian ? lanes : BinaryPrimitives.ReverseEndianness(lanes);
        lanes = (lanes * 10 + (lanes >> 8)) & 0x00FF_00FF_00FF_00FF;
        lanes = (lanes * 100 + (lanes >> 16)) & 0x0000_FFFF_0000_FFFF;
        return (lanes * 10_000 + (lanes >> 32)) & 0xFFFF_FFFF;
    }

    private static double Long(ReadOnlySpan<byte> cell, byte point)
    {
        Span<char> text = stackalloc char[40];
        return
            Encoding.UTF8.TryGetChars(cell.Trim((byte)' '), text, out var length)
            && text[..length] is [.., >= '0' and <= '9']
            && NumberText.TryParse(text[..length], point == '.' ? DecimalMark.Point : DecimalMark.Comma, out var number)
            ? number
            : Cell.Missing;
    }
}
