using NodaTime;

namespace Archive.Core;

/// <summary>
/// One model's answer for one origin and horizon: ours, or one submitted from elsewhere. The entry's own time says when
/// we had it.
/// </summary>
/// <param name="Origin">For a submitted forecast, the origin that it claims.</param>
/// <param name="Target">The series as <c>dataset/NAME</c>.</param>
/// <param name="Transform">The code of the transform that the value is in; empty for none.</param>
internal sealed record ForecastRecorded(
    string Experiment,
    string Model,
    Instant Origin,
    string Target,
    string Transform,
    TimePeriod Period,
    int Horizon,
    Provenance Provenance,
    ForecastResult Result
) : LedgerEvent
{
    public override EventKind Kind => EventKind.ForecastRecorded;

    public override string Subject => Experiment;

    public override string RecordId => Id;

    /// <summary>
    /// A hash of all that determines the result. The ledger positions are not part of it, so every load order gives the
    /// same id.
    /// </summary>
    public string Id => Provenance.Identify(WriteQuestion(new CanonicalWriter()));

    public static ForecastRecorded Read(CanonicalReader reader) =>
        new(
            Experiment: reader.Text(),
            Model: reader.Text(),
            Origin: reader.Time(),
            Target: reader.Text(),
            Transform: reader.Text(),
            Period: reader.Period(),
            Horizon: (int)reader.Integer(),
            Provenance: Provenance.Read(reader),
            Result: ForecastResult.Read(reader)
        );

    public override void Write(CanonicalWriter writer)
    {
        Provenance.Write(WriteQuestion(writer));
        Result.Write(writer);
    }

    private CanonicalWriter WriteQuestion(CanonicalWriter writer) =>
        writer.Text(Experiment).Text(Model).Time(Origin).Text(Target).Text(Transform).Period(Period).Integer(Horizon);
}
