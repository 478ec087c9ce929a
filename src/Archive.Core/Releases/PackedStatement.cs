using System.Runtime.InteropServices;

namespace Archive.Core;

/// <summary>A statement as the runs of cells in which it differs from its base: the same series' statement in an earlier entry, or nothing.</summary>
/// <param name="Base">The base's release number, or 0 for none.</param>
/// <param name="Start">With <paramref name="Length"/>, the span of the whole statement.</param>
/// <param name="Metadata">Null where it equals the base's.</param>
internal readonly record struct PackedStatement(
    int Base,
    Frequency Frequency,
    int Start,
    int Length,
    Metadata? Metadata,
    ReadOnlyMemory<byte> Runs
)
{
    private static readonly int LastIndex = DateOnly.MaxValue.DayNumber;

    public static PackedStatement Read(ReadOnlyMemory<byte> bytes)
    {
        var reader = new CanonicalReader(bytes);
        return new(
            reader.Count(),
            (Frequency)reader.Code((int)Frequency.Annual),
            reader.Code(LastIndex),
            reader.Code(LastIndex + 1),
            reader.Flag() ? Metadata.Read(reader) : null,
            reader.Raw(reader.Remaining)
        );
    }

    /// <summary>Packs against the base given, or against none where that is no larger.</summary>
    public static byte[] Pack(SeriesStatement statement, int baseNumber, SeriesStatement? @base)
    {
        var cells = statement.Observations;
        if (@base is not null && @base.Observations.Frequency == cells.Frequency)
        {
            var difference = Write(statement, baseNumber, @base);
            if (difference.Length < 2 * cells.Cells.Length)
                return difference;
            var whole = Write(statement, 0, null);
            return whole.Length <= difference.Length ? whole : difference;
        }
        return Write(statement, 0, null);
    }

    /// <summary>Writes the runs over cells that start at period index <paramref name="start"/>, passing over what falls outside them.</summary>
    public void ApplyTo(Span<double> cells, int start)
    {
        var runs = Runs.Span;
        var index = 0L;
        for (var at = 0; at < runs.Length; )
        {
            index += (uint)CanonicalReader.Unsigned(runs, ref at);
            var head = (uint)CanonicalReader.Unsigned(runs, ref at);
            var count = (int)(head >> 2);
            var state = (CellState)(head & 3);
            if (state == CellState.Value && count > (runs.Length - at) / sizeof(double))
                throw new InvalidDataException("A run of values is cut short.");
            var from = Math.Max(index, start);
            var to = Math.Min(index + count, start + cells.Length);
            if (from < to)
            {
                var target = cells[(int)(from - start)..(int)(to - start)];
                if (state == CellState.Value)
                    runs.Slice(at + (int)(from - index) * sizeof(double), target.Length * sizeof(double))
                        .CopyTo(MemoryMarshal.AsBytes(target));
                else
                    target.Fill(Cell.Of(state));
            }
            at += state == CellState.Value ? count * sizeof(double) : 0;
            index += count;
        }
    }

    private static byte[] Write(SeriesStatement statement, int baseNumber, SeriesStatement? @base)
    {
        var now = statement.Observations;
        var before = @base?.Observations ?? Observations.Empty(now.Frequency);
        var ownMetadata = !statement.Metadata.SameAs(@base?.Metadata ?? Core.Metadata.None);
        var writer = new CanonicalWriter()
            .Count(baseNumber)
            .Count((int)now.Frequency)
            .Count(now.Start)
            .Count(now.Cells.Length)
            .Flag(ownMetadata);
        if (ownMetadata)
            statement.Metadata.Write(writer);

        var (index, end) = Differences.Span(before, now);
        for (var written = 0; (index = Differences.Next(before, now, index, end)) < end; written = index)
        {
            var from = index;
            var state = Cell.StateOf(now.CellAt(index));
            while (
                index < end
                && Cell.StateOf(now.CellAt(index)) == state
                && !Cell.Same(now.CellAt(index), before.CellAt(index))
            )
                index++;
            writer.Count(from - written).Count(((long)(index - from) << 2) | (long)state);
            if (state == CellState.Value)
                writer.Cells(now.Cells[(from - now.Start)..(index - now.Start)]);
        }
        return writer.ToArray();
    }
}
