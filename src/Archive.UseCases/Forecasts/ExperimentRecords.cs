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

    /// <exception cref="RefusalException">The ledger has no experiment of that name.</exception>
    public static async Task<ExperimentRecords> LoadAsync(Session session, string name, long? at = null)
    {
        var cache = session.Ledger.Cache;
        var position = await session.PositionAsync(at);
        await RequireAsync(session, name);
        var book = await cache.BookAsync(name);
        var files = book.Registrations(position).Select(session.Experiments.Parse).ToArray();
        string?[] datasets =
        [
            .. files
                .SelectMany(file => file.Datasets)
                .Union(book.Forecasts(position).Select(record => record.Event.Dataset)),
        ];
        return new(
            name,
            files.LastOrDefault(),
            book,
            (await cache.DataAsync(datasets.Contains(null) ? null : [.. datasets.OfType<string>()])).At(position)
        );
    }

    /// <exception cref="RefusalException">The ledger has no experiment of that name.</exception>
    public static async Task RequireAsync(Session session, string name)
    {
        if (await session.Ledger.Catalogue.ExperimentsAsync() is var known && !known.Contains(name))
        {
            throw new RefusalException(
                "experiment.unknown",
                $"The archive has no experiment '{name}'.",
                name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
                    ? "Give the name that the file sets, not the file's own."
                    : Spelling.Suggest(name, known, "Start one with 'archive run FILE.toml', or try 'archive demo'.")
            );
        }
    }

    /// <summary>The forecast or analysis whose id starts with the text; null when there is none.</summary>
    /// <exception cref="RefusalException">Several do.</exception>
    public static async Task<Entry?> FindRecordAsync(Session session, string id) =>
        (await session.Ledger.Catalogue.RecordsAsync(id)).DistinctBy(entry => entry.Event.RecordId).ToArray() switch
        {
            [] => null,
            [var only] => only,
            var several => throw new RefusalException(
                "record.ambiguous",
                $"{several.Length} records have an id that starts with '{id}'.",
                "Give more of the id."
            ),
        };

    /// <exception cref="RefusalException">No record has that id, or several do.</exception>
    public static async Task<Entry> RecordAsync(Session session, string id, long? at = null) =>
        await FindRecordAsync(session, id) is { } entry && !(entry.Position > at)
            ? entry
            : throw new RefusalException(
                "record.unknown",
                $"No forecast has the id '{id}'.",
                "'archive forecasts EXPERIMENT' lists the ids; the first six characters will do."
            );

    /// <summary>A forecast's origin as it prints, in the time zone of its target.</summary>
    public Moment OriginOf(ForecastRecorded forecast) => Describe(forecast.Origin, forecast.Dataset);

    /// <summary>An instant as it prints, in the time zone of that dataset or else of the experiment's first.</summary>
    public Moment Describe(Instant instant, string? dataset = null) =>
        Moment.Describing(instant, Data.ZoneOf(dataset ?? Experiment?.Datasets.ElementAtOrDefault(0) ?? ""));
}
