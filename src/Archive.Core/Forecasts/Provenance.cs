namespace Archive.Core;

/// <summary>What a recorded result was made from, and so all that a replay needs.</summary>
/// <param name="Kind">The kind of model or analysis, or <see cref="SubmittedKind"/>.</param>
/// <param name="Revision">The revision of that kind's arithmetic.</param>
/// <param name="Settings">A hash of the settings that differ from their defaults, which belong to the revision.</param>
/// <param name="Inputs">A hash of the data that it read; for a submitted forecast, of the file.</param>
/// <param name="Registration">
/// The position of the experiment file that it was made from; 0 for a submitted forecast.
/// </param>
/// <param name="InputsAt">The position at which the ledger was read.</param>
/// <param name="Basis">
/// The weakest basis among the publication times of its inputs: the one with the highest number.
/// </param>
internal sealed record Provenance(
    string Kind,
    int Revision,
    Digest Settings,
    Digest Inputs,
    long Seed,
    long Registration,
    long InputsAt,
    Basis Basis
)
{
    public const string SubmittedKind = "submitted";
    public const int IdLength = 20;

    public bool IsSubmitted => Kind == SubmittedKind;

    public static Provenance Read(CanonicalReader reader) =>
        new(
            Kind: reader.Text(),
            Revision: reader.Count(),
            Settings: reader.Hash(),
            Inputs: reader.Hash(),
            Seed: reader.Integer(),
            Registration: reader.LongCount(),
            InputsAt: reader.LongCount(),
            Basis: (Basis)reader.Code((int)Basis.Simulated)
        );

    public void Write(CanonicalWriter writer) =>
        WriteCauses(writer).Count(Registration).Count(InputsAt).Count((int)Basis);

    /// <summary>The id of the record whose question has been written.</summary>
    public string Identify(CanonicalWriter question) => WriteCauses(question).ToDigest().ToString()[..IdLength];

    private CanonicalWriter WriteCauses(CanonicalWriter writer) =>
        writer.Text(Kind).Count(Revision).Hash(Settings).Hash(Inputs).Integer(Seed);
}
