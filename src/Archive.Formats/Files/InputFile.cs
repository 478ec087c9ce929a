namespace Archive.Formats.Files;

/// <summary>A file's bytes, wherever they came from.</summary>
/// <param name="Place">How messages name it: the path given, followed by the member's path in an archive.</param>
/// <param name="Name">
/// The name that the ledger keeps: no folder of the user's, and no ending of a packing that was undone.
/// </param>
/// <param name="IsAlone">True when it is the whole import, so that it cannot be passed over.</param>
internal sealed record InputFile(string Place, string Name, byte[] Content, bool IsAlone)
{
    /// <summary>The name of the folder or archive that holds it, or empty.</summary>
    public string Folder { get; init; } = "";
}
