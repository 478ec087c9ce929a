namespace Archive.Core;

/// <summary>
/// An experiment file, word for word. Registering a name again extends the experiment; its earlier
/// records keep pointing at the text that they were made from.
/// </summary>
internal sealed record ExperimentRegistered(string Name, string Text) : LedgerEvent
{
    public override EventKind Kind => EventKind.ExperimentRegistered;

    public override string Subject => Name;

    public static ExperimentRegistered Read(CanonicalReader reader) => new(reader.Text(), reader.Text());

    public override void Write(CanonicalWriter writer) => writer.Text(Name).Text(Text);
}

/// <summary>From here on, new releases do or do not bring the experiment's forecasts.</summary>
internal sealed record WatchChanged(string Experiment, bool IsWatched) : LedgerEvent
{
    public override EventKind Kind => EventKind.WatchChanged;

    public override string Subject => Experiment;

    public static WatchChanged Read(CanonicalReader reader) => new(reader.Text(), reader.Flag());

    public override void Write(CanonicalWriter writer) => writer.Text(Experiment).Flag(IsWatched);
}
