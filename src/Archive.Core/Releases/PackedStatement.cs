using System.Runtime.InteropServices;

namespace Archive.Core;

/// <summary>
/// A statement as the runs of cells in which it differs from its base: the same series' statement in an earlier entry,
/// or nothing.
/// </summary>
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
            Base: reader.Count(),
            Frequency: (Frequency)reader.Code((int)Frequency.Annual),
            Start: reader.Code(LastIndex),
            Length: reader.Code(LastIndex + 1),
            Metadata: reader.Flag() ? Metadata.Read(reader) : null,
            Runs: reader.Raw(reader.Remaining)
        );
    }

    /// <summary>Packs against the base given, or against none where that is no larger.</summary>
    public static byte[] Pack(SeriesStatement statement, int baseNumber, SeriesStatement? @base)
    {
        var cells = statement.Observations;
        if (@base is null || @base.Observations.Frequency != cells.Frequency)
            return Write(statement, 0, null);

        // Under two bytes a cell, the whole statement is not worth trying.
        var difference = Write(statement, baseNumber, @base);
        if (difference.Length < 2 * cells.Cells.Length)
            return difference;

        var whole = Write(statement, 0, null);
        return whole.Length <= difference.Length ? whole : difference;
    }

    /// <summary>
    /// Writes the runs over cells that start at period index <paramref name="start"/>, passing over what falls outside
    /// them.
    /// </summary>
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
                var offset = at + (int)(from - index) * sizeof(double);
                if (state == CellState.Value)
                    runs.Slice(offset, target.Length * sizeof(double)).CopyTo(MemoryMarshal.AsBytes(target));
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

        WriteRuns(writer, before, now);
        return writer.ToArray();
    }

    /// <summary>A run is a stretch of cells that all differ from the base's and are all in one state.</summary>
    private static void WriteRuns(CanonicalWriter writer, Observations before, Observations now)
    {
        var (start, end) = Differences.Span(before, now);
        var writtenUpTo = 0;
        var from = Differences.Next(before, now, start, end);
        while (from < end)
        {
            var state = Cell.StateOf(now.CellAt(from));
            var to = from + 1;
            while (
                to < end
                && Cell.StateOf(now.CellAt(to)) == state
                && !Cell.HasSameBits(now.CellAt(to), before.CellAt(to))
            )
                to++;

            writer.Count(from - writtenUpTo);
            writer.Count(((long)(to - from) << 2) | (long)state);
            if (state == CellState.Value)
                writer.Cells(now.Cells[(from - now.Start)..(to - now.Start)]);

            writtenUpTo = to;
            from = Differences.Next(before, now, to, end);
        }
    }
}
