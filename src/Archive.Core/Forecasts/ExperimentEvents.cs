namespace Archive.Core;

/// <summary>
/// An experiment file, word for word. Registering a name again extends the experiment; its earlier
/// records keep pointing at the text that they were made from.
/// </summary>
/// <param name="Arithmetic">Null where release 1.0 wrote it, which means the first engine and first revisions.</param>
internal sealed record ExperimentRegistered(string Name, string Text, Arithmetic? Arithmetic = null) : LedgerEvent
{
    public override EventKind Kind =>
        Arithmetic is null ? EventKind.ExperimentRegistered : EventKind.ExperimentRegisteredV2;

    public override string Subject => Name;

    public int Engine => Arithmetic?.Engine ?? Arithmetic.FirstEngine;

    public static ExperimentRegistered Read(CanonicalReader reader) => new(reader.Text(), reader.Text());

    public static ExperimentRegistered ReadV2(CanonicalReader reader) =>
        new(reader.Text(), reader.Text(), Arithmetic.Read(reader));

    public override void Write(CanonicalWriter writer)
    {
        writer.Text(Name).Text(Text);
        Arithmetic?.Write(writer);
    }
}

/// <summary>From here on, new releases do or do not bring the experiment's forecasts.</summary>
internal sealed record WatchChanged(string Experiment, bool IsWatched) : LedgerEvent
{
    public override EventKind Kind => EventKind.WatchChanged;

    public override string Subject => Experiment;

    public static WatchChanged Read(CanonicalReader reader) => new(reader.Text(), reader.Flag());

    public override void Write(CanonicalWriter writer) => writer.Text(Experiment).Flag(IsWatched);
}
