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

    public string FirstCell()
    {
        var length = Width == 1 ? end - start : bytes.AsSpan(start..end).IndexOf(separator);
        var cell = Encoding.UTF8.GetString(bytes, start, length);
        return Words.Trim(cell).ToString();
    }

    /// <summary>The trimmed cells, as a <see cref="GridRow"/> holds them.</summary>
    public (string Text, int[] Ends) Cells()
    {
        var line = Encoding.UTF8.GetString(bytes, start, end - start);
        var text = new StringBuilder(line.Length);
        var ends = new int[Width];
        var column = 0;
        foreach (var cell in line.AsSpan().Split((char)separator))
        {
            text.Append(Words.Trim(line.AsSpan(cell)));
            ends[column++] = text.Length;
        }

        return (text.ToString(), ends);
    }

    /// <summary>
    /// Writes a <see cref="Cell"/> for each column: its number, absent where it is empty, and missing wherever the text
    /// must be read to know.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadNumbers(Span<double> cells, DecimalMark mark)
    {
        // Blocks are loaded by their ends, so only the file's first bytes are out of reach.
        if (start < Lanes)
        {
            cells[..Width].Fill(Cell.Missing);
            return;
        }

        var points = Vector128.Create((byte)(mark == DecimalMark.Point ? '.' : ','));
        var separators = Vector128.Create(separator);

        // Copied from fields, so that the loop keeps them in registers.
        var buffer = bytes;
        var lineEnd = end;

        var cellStart = start;
        var column = 0;
        for (var blockStart = cellStart; blockStart < lineEnd; blockStart += Lanes)
        {
            var blockEnd = Math.Min(blockStart + Lanes, lineEnd);
            var block = Vector128.LoadUnsafe(ref buffer[blockEnd - Lanes]);
            var overlap = blockStart + Lanes - blockEnd;
            var separatorBits = Vector128.Equals(block, separators).ExtractMostSignificantBits() >> overlap;
            for (; separatorBits != 0; separatorBits &= separatorBits - 1)
            {
                var cellEnd = blockStart + BitOperations.TrailingZeroCount(separatorBits);
                cells[column++] = ParseCell(buffer, cellStart, cellEnd, points);
                cellStart = cellEnd + 1;
            }
        }

        cells[column] = ParseCell(buffer, cellStart, lineEnd, points);
    }

    /// <summary>
    /// Reads spaces, a minus, and digits with one point, in 16 bytes or fewer and with no branch on their number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ParseCell(byte[] buffer, int from, int to, Vector128<byte> points)
    {
        if (to - from > Lanes)
            return ParseAsText(buffer.AsSpan(from..to), points[0]);

        // The cell fills the last lanes, and spaces take the place of what comes before it.
        var lanes = Vector128<sbyte>.Indices;
        var spaces = Vector128.Create((byte)' ');
        var beforeCell = Vector128.LessThan(lanes, Vector128.Create((sbyte)(Lanes - (to - from)))).AsByte();
        var text = Vector128.ConditionalSelect(beforeCell, spaces, Vector128.LoadUnsafe(ref buffer[to - Lanes]));

        var values = text - Vector128.Create((byte)'0');
        var areDigits = Vector128.LessThanOrEqual(values, Vector128.Create((byte)9));
        var digitBits = areDigits.ExtractMostSignificantBits();
        var pointBits = Vector128.Equals(text, points).ExtractMostSignificantBits();
        var spaceBits = Vector128.Equals(text, spaces).ExtractMostSignificantBits();
        var minusBits = Vector128.Equals(text, Vector128.Create((byte)'-')).ExtractMostSignificantBits();
        var leadingSpaces = BitOperations.TrailingZeroCount(~spaceBits);
        var signLength = (int)(minusBits >> leadingSpaces) & 1;

        // After the sign there must be digits, at most one point, and nothing else.
        var afterSignBits = (ushort)(0xFFFF << (leadingSpaces + signLength));
        var extraPointBits = pointBits & (pointBits - 1);
        if (digitBits == 0 || (digitBits | pointBits) != afterSignBits || extraPointBits != 0)
            return leadingSpaces == Lanes ? Cell.Absent : ParseAsText(buffer.AsSpan(from..to), points[0]);

        // The digits before the point move one lane on to close the gap; lane -1 reads as zero.
        var pastPoint = 32 - BitOperations.LeadingZeroCount(pointBits);
        var sourceLanes = lanes + Vector128.LessThan(lanes, Vector128.Create((sbyte)pastPoint));
        var halves = Vector128.Shuffle((values & areDigits).AsSByte(), sourceLanes).AsUInt64();
        var digits = EightDigits(halves[0]) * 100_000_000 + EightDigits(halves[1]);
        var decimals = (Lanes - pastPoint) % Lanes;
        return NumberText.TryScale(digits, decimals, negative: signLength == 1, out var number) ? number : Cell.Missing;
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

    /// <summary>The slow path, for a cell that is long or is more than digits.</summary>
    private static double ParseAsText(ReadOnlySpan<byte> cell, byte point)
    {
        Span<char> text = stackalloc char[40];
        if (!Encoding.UTF8.TryGetChars(cell.Trim((byte)' '), text, out var length))
            return Cell.Missing;

        // A percent sign or a footnote mark calls for a note, which is the caller's to add.
        if (length == 0 || !char.IsAsciiDigit(text[length - 1]))
            return Cell.Missing;

        var mark = point == '.' ? DecimalMark.Point : DecimalMark.Comma;
        return NumberText.TryParse(text[..length], mark, out var number) ? number : Cell.Missing;
    }
}
