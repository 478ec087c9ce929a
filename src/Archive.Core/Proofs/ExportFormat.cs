namespace Archive.Core;

/// <summary>
/// An export is its title, frames that each start with a tag and a number, and a signature of all that.
/// docs/stored-format.md describes it.
/// </summary>
internal static class ExportFormat
{
    public const int FrameHeadLength = 5;

    public static ReadOnlySpan<byte> Title => "archive export 1\n"u8;
}

internal enum ExportFrame : byte
{
    /// <summary>The experiment's name; empty for the whole ledger.</summary>
    Scope = (byte)'S',

    /// <summary>An entry's bytes, then their hash.</summary>
    Entry = (byte)'E',

    /// <summary>The hash of a subtree of entries that are left out. The frame's number is its level.</summary>
    Gap = (byte)'G',

    Checkpoint = (byte)'C',
}
