using Archive.Core;
using Archive.Experiments;
using Archive.Formats;
using Archive.Queries;
using Archive.Queries.Transformations;
using Archive.UseCases.Data;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.Client;

/// <summary>
/// An open archive. It keeps the data that it has read in memory, follows the ledger, and may be used from several threads.
/// Bad input gives a <see cref="RefusalException"/> and stores nothing.
/// </summary>
public sealed class ArchiveClient : IAsyncDisposable
{
    private readonly Session _session;

    private ArchiveClient(Session session) => _session = session;

    /// <summary>
    /// Opens an archive, creating and starting its embedded server if need be. What is not given comes from the environment, as for the command line.
    /// </summary>
    /// <param name="home">The folder of an embedded archive.</param>
    /// <param name="database">A PostgreSQL URL or connection string, to use instead of the embedded server.</param>
    /// <param name="broker">A RabbitMQ URL, to share jobs with workers.</param>
    /// <exception cref="ServiceUnavailableException">The database is out of reach.</exception>
    public static async Task<ArchiveClient> OpenAsync(
        string? home = null,
        string? database = null,
        string? broker = null
    )
    {
        var settings = ArchiveSettings.FromEnvironment();
        settings = settings with
        {
            Home = home ?? settings.Home,
            Database = database ?? (home is null ? settings.Database : null),
            Broker = broker ?? settings.Broker,
        };
        return new(await Session.OpenAsync(settings, new Feedback()));
    }

    /// <summary>The position of the ledger's last entry. Pass it as <c>at</c> to get the same answers again, whatever is recorded later.</summary>
    public Task<long> PositionAsync() => _session.PositionAsync();

    /// <summary>Records the releases in a file, folder or archive, as <c>archive import</c> does.</summary>
    public Task ImportAsync(
        string path,
        string? dataset = null,
        Moment? published = null,
        CancellationToken cancel = default
    ) => ImportReleases.FilesAsync(_session, [path], new() { Dataset = dataset, Published = published }, new(), cancel);

    /// <summary>Records one release that states each of these series in full, so that a period left out is withdrawn.</summary>
    public Task RecordAsync(
        string dataset,
        Moment published,
        IReadOnlyDictionary<string, Observations> series,
        CancellationToken cancel = default
    )
    {
        SeriesStatement[] statements = [.. series.Select(pair => new SeriesStatement(pair.Key, pair.Value))];
        var content = new CanonicalWriter();
        content.List(statements, statement =>
            content.Text(statement.Name).Bytes(PackedStatement.Pack(statement, 0, null))
        );
        var release = new Release(
            dataset,
            new(published, Basis.Stated),
            Coverage.NamedSeries,
            statements,
            new("Archive.Client", content.ToDigest())
        );
        return ImportReleases.RecordAsync(
            _session,
            [new ImportedFile(release.Source.Name, "client", [release], [])],
            new(),
            cancel
        );
    }

    /// <summary>A series as it was known at a moment, or as it is now. Empty while all of it is withdrawn; before its first vintage, a refusal.</summary>
    /// <param name="series"><c>dataset/NAME</c>, or the bare name where that is unique.</param>
    /// <param name="transform">A FRED unit code such as <c>pch</c>, or a FRED-MD code, computed within that vintage.</param>
    public async Task<Observations> GetAsync(
        string series,
        Moment? asOf = null,
        long? at = null,
        string? transform = null
    )
    {
        var everything = await _session.DataAsync([series], at: at);
        var id = everything.Resolve(series);
        return Transforms.Apply(everything.KnownOrRefuse(asOf, id).Find(id)!, transform);
    }

    /// <summary>Every series of a dataset that stood at a moment, by name.</summary>
    public async Task<IReadOnlyDictionary<string, Observations>> PanelAsync(
        string dataset,
        Moment? asOf = null,
        long? at = null
    )
    {
        var everything = await _session.DataAsync([], dataset, at);
        var all = SeriesSelection.Of(everything, [], dataset);
        var panel = all.Select(series => (series.Name, Values: everything.Known(asOf, series).Find(series)))
            .Where(series => series.Values is not null)
            .ToArray();
        return panel.Length == 0
            ? throw SeriesSelection.TooEarly(everything, all, asOf)
            : panel
                .Where(series => !series.Values!.IsEmpty)
                .ToDictionary(series => series.Name, series => series.Values!);
    }

    /// <summary>When each of a series' vintages was published, oldest first.</summary>
    public async Task<IReadOnlyList<Moment>> VintagesAsync(string series, long? at = null)
    {
        var everything = await _session.DataAsync([series], at: at);
        var id = everything.Resolve(series);
        return [.. everything.Vintages(id).Select(vintage => everything.Describe(vintage.Published, id))];
    }

    /// <summary>Registers an experiment, given as the text of its TOML file, records all that it is owed, and returns its forecasts.</summary>
    public async Task<IReadOnlyList<Forecast>> RunAsync(string experimentText, CancellationToken cancel = default)
    {
        var experiment = await ExperimentFiles.ParseAsync(experimentText, "experiment", () =>
            Task.FromResult(_session)
        );
        var outcome = await RunExperiment.RunAsync(_session, experiment, watch: false, cancel);
        return outcome.Parked.Count == 0
            ? await ForecastsAsync(outcome.Experiment)
            : throw new InvalidOperationException(outcome.ToString());
    }

    /// <summary>An experiment's forecasts, by model, origin and horizon.</summary>
    public async Task<IReadOnlyList<Forecast>> ForecastsAsync(string experiment, long? at = null)
    {
        var records = await ExperimentRecords.LoadAsync(_session, experiment, at);
        return
        [
            .. records
                .Book.CurrentForecasts(records.Position)
                .Select(record => record.Event)
                .OrderBy(forecast => forecast.Model, StringComparer.Ordinal)
                .ThenBy(forecast => forecast.Origin)
                .ThenBy(forecast => forecast.Horizon)
                .Select(forecast => new Forecast(forecast, records.OriginOf(forecast))),
        ];
    }

    /// <summary>Makes an experiment's forecasts, or the one with that id, again from the ledger. True when no bit differs.</summary>
    public async Task<bool> ReplayAsync(string experimentOrId) =>
        (await ReplayRecords.RunAsync(_session, experimentOrId)).Passed;

    /// <summary>Closes the connections. An embedded server runs on until <c>archive stop</c>.</summary>
    public ValueTask DisposeAsync() => _session.DisposeAsync();
}
