namespace Archive.Core;

/// <summary>Why an input was turned down. The command line and the API both show it as it is.</summary>
/// <param name="Code">A stable name for the cause, such as <c>release.conflict</c>.</param>
/// <param name="Cause">What is wrong, as a sentence.</param>
/// <param name="Mend">What to do about it, as a sentence.</param>
/// <param name="Place">Where it is, such as <c>prices.csv:12</c>; null when the input has no place.</param>
public sealed record Refusal(string Code, string Cause, string Mend, string? Place = null)
{
    /// <summary>The place, the cause and the mend on one line.</summary>
    public override string ToString() => Place is null ? $"{Cause} {Mend}" : $"{Place}: {Cause} {Mend}";
}
