using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;
using NodaTime;

namespace Archive.UseCases.Forecasts;

/// <summary>An experiment's records, with every dataset that they read or forecast, pinned to one position.</summary>
/// <param name="Experiment">Its file as last registered; null where it has only submitted forecasts.</param>
internal sealed record ExperimentRecords(string Name, Experiment? Experiment, RecordBook Book, InformationSet Data)
{
    public long Position => Data.Position;

    /// <inheritdoc cref="LoadAsync(LedgerView, string)"/>
    public static Task<ExperimentRecords> LoadAsync(Session session, string name, long? at = null) =>
        LoadAsync(session.At(at), name);

    /// <exception cref="RefusalException">The ledger has no experiment of that name.</exception>
    public static async Task<ExperimentRecords> LoadAsync(LedgerView ledger, string name)
    {
        var session = ledger.Session;
        var position = await ledger.PositionAsync();
        await RequireAsync(session, name);

        var book = await session.Ledger.Cache.BookAsync(name);
        var files = book.Registrations(position).Select(session.Experiments.Parse).ToArray();
        var forecastDatasets = book.Forecasts(position).Select(record => record.Event.Dataset);
        var datasets = files.SelectMany(file => file.Datasets).Union(forecastDatasets).ToArray();

        // A submitted target that names no dataset may be in any.
        var data = await session.Ledger.Cache.DataAsync(
            datasets.Contains(null) ? null : [.. datasets.OfType<string>()]
        );
        return new ExperimentRecords(name, files.LastOrDefault(), book, data.At(position));
    }

    /// <exception cref="RefusalException">The ledger has no experiment of that name.</exception>
    public static async Task RequireAsync(Session session, string name)
    {
        var known = await session.Ledger.Catalogue.ExperimentsAsync();
        if (known.Contains(name))
            return;

        var mend = name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
            ? "Give the name that the file sets, not the file's own."
            : Spelling.Suggest(name, known, "Start one with 'archive run FILE.toml', or try 'archive demo'.");
        throw new RefusalException("experiment.unknown", $"The archive has no experiment '{name}'.", mend);
    }

    /// <summary>The forecast or analysis whose id starts with the text; null when there is none.</summary>
    /// <exception cref="RefusalException">Several do.</exception>
    public static async Task<Entry?> FindRecordAsync(Session session, string id)
    {
        var entries = await session.Ledger.Catalogue.RecordsAsync(id);
        var matches = entries.DistinctBy(entry => entry.Event.RecordId).ToArray();
        if (matches.Length > 1)
            throw new RefusalException(
                "record.ambiguous",
                $"{matches.Length} records have an id that starts with '{id}'.",
                "Give more of the id."
            );

        return matches.FirstOrDefault();
    }

    /// <exception cref="RefusalException">No record had that id by the position, or several do.</exception>
    public static async Task<Entry> RequireRecordAsync(Session session, string id, long? at = null)
    {
        var entry = await FindRecordAsync(session, id);
        if (entry is null || entry.Position > at)
            throw new RefusalException(
                "record.unknown",
                $"No forecast has the id '{id}'.",
                "'archive forecasts EXPERIMENT' lists the ids; the first six characters will do."
            );

        return entry;
    }

    /// <summary>A forecast's origin as it prints, in the time zone of its target.</summary>
    public Moment OriginOf(ForecastRecorded forecast) => Describe(forecast.Origin, forecast.Dataset);

    /// <summary>An instant as it prints, in the time zone of that dataset or else of the experiment's first.</summary>
    public Moment Describe(Instant instant, string? dataset = null)
    {
        dataset ??= Experiment?.Datasets.ElementAtOrDefault(0);
        return Moment.Describing(instant, Data.ZoneOf(dataset ?? ""));
    }
}
