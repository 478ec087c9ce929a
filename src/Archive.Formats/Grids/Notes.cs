namespace Archive.Formats.Grids;

/// <summary>
/// What was understood, assumed or passed over in one file: each sentence once, and never a flood of them.
/// </summary>
internal sealed class Notes
{
    private const int MaxLines = 40;

    private readonly List<string> _lines = [];
    private int _omitted;

    public IReadOnlyList<string> Lines => _omitted == 0 ? _lines : [.. _lines, $"And {_omitted} more notes."];

    public void Add(string line)
    {
        if (_lines.Contains(line))
            return;

        if (_lines.Count < MaxLines)
            _lines.Add(line);
        else
            _omitted++;
    }
}
