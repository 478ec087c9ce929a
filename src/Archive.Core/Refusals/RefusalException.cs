namespace Archive.Core;

/// <summary>Carries a <see cref="Core.Refusal"/> out of a reader or a use case. Nothing was stored.</summary>
public sealed class RefusalException : Exception
{
    internal RefusalException(Refusal refusal)
        : base(refusal.ToString()) => Refusal = refusal;

    internal RefusalException(string code, string cause, string mend, string? place = null)
        : this(new Refusal(code, cause, mend, place)) { }

    /// <summary>The cause, its place and the mend.</summary>
    public Refusal Refusal { get; }
}
