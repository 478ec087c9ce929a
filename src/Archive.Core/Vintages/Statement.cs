namespace Archive.Core;

/// <summary>What one release said of one series, kept packed and unpacked on demand.</summary>
internal sealed class Statement
{
    // Following a link misses the cache twice, which costs about as much as copying this many bytes.
    private const int LinkCost = 1024;

    private readonly PackedStatement _packed;
    private readonly Statement? _base;

    // The nearest statement along the bases that keeps its cells once unpacked. They are spaced so that unpacking takes
    // time in line with the series' length, and memory stays in line with what is stored.
    private readonly Statement? _keyframe;
    private readonly int _costSinceKeyframe;
    private Observations? _kept;

    public Statement(ReleaseHeader release, PackedStatement packed, Statement? @base)
    {
        Release = release;
        _packed = packed;
        _base = @base;
        Metadata = packed.Metadata ?? @base?.Metadata ?? Metadata.None;
        if (@base is null)
            return;

        var cost = @base._costSinceKeyframe + LinkCost + packed.Runs.Length;
        var isKeyframe = cost > packed.Length * sizeof(double);
        _keyframe = isKeyframe ? this : @base._keyframe;
        _costSinceKeyframe = isKeyframe ? 0 : cost;
    }

    public ReleaseHeader Release { get; }

    public Metadata Metadata { get; }

    public Frequency Frequency => _packed.Frequency;

    public bool IsEmpty => _packed.Length == 0;

    public bool IsFull => Release.Coverage != Coverage.Partial;

    /// <summary>False for one that only describes the series.</summary>
    public bool StatesCells => IsFull || !IsEmpty;

    /// <summary>The release number of the statement that this one is packed against, or 0.</summary>
    public int Base => _packed.Base;

    /// <summary>The period indexes that it covers, the end excluded.</summary>
    public (int Start, int End) Span => (_packed.Start, _packed.Start + _packed.Length);

    public Observations Unpack()
    {
        if (_keyframe is not null)
            _keyframe._kept ??= _keyframe.Rebuild();
        return _kept ?? Rebuild();
    }

    /// <summary>Lays a partial statement, which has no base, over cells that start at that period index.</summary>
    public void ApplyTo(Span<double> cells, int start) => _packed.ApplyTo(cells, start);

    private Observations Rebuild()
    {
        // Back along the bases, as far as one that has kept its cells.
        var chain = new List<Statement>(32);
        Observations? kept = null;
        for (var link = this; link is not null; link = link._base)
        {
            kept = link._kept;
            if (kept is not null)
                break;

            chain.Add(link);
        }

        var (start, end) = Span;
        var cells = CopyCells(kept, start, end);
        for (var i = chain.Count - 1; i >= 0; i--)
            chain[i]._packed.ApplyTo(cells, start);

        return Observations.Adopt(Frequency, start, cells);
    }

    /// <summary>The source's cells over that span of period indexes, and absent ones where it has none.</summary>
    private static double[] CopyCells(Observations? source, int start, int end)
    {
        var cells = GC.AllocateUninitializedArray<double>(end - start);
        var from = Math.Max(start, source?.Start ?? end);
        var to = Math.Min(end, source?.End ?? start);
        if (source is null || from >= to)
        {
            cells.AsSpan().Fill(Cell.Absent);
            return cells;
        }

        cells.AsSpan(0, from - start).Fill(Cell.Absent);
        source.Cells[(from - source.Start)..(to - source.Start)].CopyTo(cells.AsSpan(from - start));
        cells.AsSpan(to - start).Fill(Cell.Absent);
        return cells;
    }
}
