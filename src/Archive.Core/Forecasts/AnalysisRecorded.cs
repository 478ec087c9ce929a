using NodaTime;

namespace Archive.Core;

/// <summary>One analysis of an experiment at one origin, recorded and replayed like a forecast.</summary>
/// <param name="Report">Empty when it failed.</param>
/// <param name="Failure">Why there is no report; null when there is one.</param>
internal sealed record AnalysisRecorded(
    string Experiment,
    string Name,
    Instant Origin,
    Provenance Provenance,
    Report Report,
    string? Failure
) : LedgerEvent
{
    public override EventKind Kind => EventKind.AnalysisRecorded;

    public override string Subject => Experiment;

    public override string RecordId => Id;

    public string Id => Provenance.Identify(WriteQuestion(new CanonicalWriter()));

    public static AnalysisRecorded Read(CanonicalReader reader) =>
        new(
            Experiment: reader.Text(),
            Name: reader.Text(),
            Origin: reader.Time(),
            Provenance.Read(reader),
            ReportCodec.Read(reader),
            Failure: reader.OptionalText()
        );

    public override void Write(CanonicalWriter writer)
    {
        Provenance.Write(WriteQuestion(writer));
        ReportCodec.Write(writer, Report).Flag(Failure is not null);
        if (Failure is not null)
            writer.Text(Failure);
    }

    /// <summary>
    /// True when both have the same cells, bit for bit, or both failed. Titles, notes and reasons are wording, and may
    /// improve between versions.
    /// </summary>
    public bool SameBitsAs(AnalysisRecorded other)
    {
        var endedAlike = (Failure is null) == (other.Failure is null);
        return endedAlike && ReportCodec.DigestOfCells(Report) == ReportCodec.DigestOfCells(other.Report);
    }

    private CanonicalWriter WriteQuestion(CanonicalWriter writer) => writer.Text(Experiment).Text(Name).Time(Origin);
}
