using System.Buffers;
using System.Runtime.CompilerServices;
using Archive.Core;

namespace Archive.Formats.Writers;

/// <summary>
/// Rows of CSV as bytes. A cell that is the very object above it, as a series' name is, is not encoded again.
/// </summary>
internal sealed class CsvBuffer(int columns, int capacity) : IDisposable
{
    private readonly object?[] _cellsAbove = new object?[columns];
    private readonly byte[]?[] _bytesAbove = new byte[columns][];
    private byte[] _bytes = ArrayPool<byte>.Shared.Rent(capacity);

    public int Length { get; private set; }

    public void AddRow(object?[] row)
    {
        for (var column = 0; column < row.Length; column++)
        {
            if (column > 0)
                Append((byte)',');

            var cell = row[column];
            if (cell is double number)
                Append(number);
            else if (cell is TimePeriod period)
                Append(CsvCell.Encode(period));
            else
                Append(EncodeOrReuse(cell, column));
        }

        Append((byte)'\n');
    }

    /// <summary>What has been added, valid until more is.</summary>
    public ReadOnlyMemory<byte> Take()
    {
        var taken = _bytes.AsMemory(0, Length);
        Length = 0;
        return taken;
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte[]? EncodeOrReuse(object? cell, int column)
    {
        if (!ReferenceEquals(cell, _cellsAbove[column]))
        {
            _cellsAbove[column] = cell;
            _bytesAbove[column] = CsvCell.EncodeText(cell);
        }

        return _bytesAbove[column];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(byte separator)
    {
        Reserve(1);
        _bytes[Length++] = separator;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(double number)
    {
        Reserve(CsvCell.MaxNumberLength);
        Length += CsvCell.WriteNumber(number, _bytes.AsSpan(Length));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(ReadOnlySpan<byte> text)
    {
        Reserve(text.Length);
        text.CopyTo(_bytes.AsSpan(Length));
        Length += text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int count)
    {
        if (Length + count > _bytes.Length)
            Grow(2 * (Length + count));
    }

    private void Grow(int size)
    {
        var larger = ArrayPool<byte>.Shared.Rent(size);
        _bytes.AsSpan(0, Length).CopyTo(larger);
        ArrayPool<byte>.Shared.Return(_bytes);
        _bytes = larger;
    }
}
