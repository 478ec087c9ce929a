namespace Archive.Experiments;

/// <param name="Detail">What differs, or why the record cannot be made again; null when identical.</param>
internal sealed record ReplayVerdict(string Id, string Verdict, string? Detail)
{
    public const string Identical = "identical";
    public const string Differs = "differs";
    public const string External = "external";

    /// <summary>The record holds a crash, as release 1.0 stored them, and the crash does not happen again.</summary>
    public const string Crashed = "crashed";

    /// <summary>The detail of a record whose inputs the ledger does not bear out.</summary>
    public const string OtherInputs = "The ledger's data as of the origin are not those that it was made from.";
}
