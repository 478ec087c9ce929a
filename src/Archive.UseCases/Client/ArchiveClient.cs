using Archive.Core;
using Archive.Formats;
using Archive.Queries;
using Archive.Queries.Transformations;
using Archive.UseCases.Data;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.Client;

/// <summary>
/// An open archive. It keeps the data that it has read in memory, follows the ledger, and may be used from several
/// threads. Bad input gives a <see cref="RefusalException"/> and stores nothing.
/// </summary>
public sealed class ArchiveClient : IAsyncDisposable
{
    private readonly Session _session;

    private ArchiveClient(Session session) => _session = session;

    /// <summary>
    /// Opens an archive, creating and starting its embedded server if need be. What is not given comes from the
    /// environment, as for the command line.
    /// </summary>
    /// <param name="home">The folder of an embedded archive.</param>
    /// <param name="database">A PostgreSQL URL or connection string, in place of the embedded server.</param>
    /// <param name="broker">A RabbitMQ URL, to share jobs with workers.</param>
    /// <exception cref="ServiceUnavailableException">The database is out of reach.</exception>
    public static async Task<ArchiveClient> OpenAsync(
        string? home = null,
        string? database = null,
        string? broker = null
    )
    {
        var defaults = ArchiveSettings.FromEnvironment();

        // A home that is given means its embedded server, whatever database the environment names.
        var defaultDatabase = home is null ? defaults.Database : null;
        var settings = defaults with
        {
            Home = home ?? defaults.Home,
            Database = database ?? defaultDatabase,
            Broker = broker ?? defaults.Broker,
        };
        return new ArchiveClient(await Session.OpenAsync(settings, new Feedback()));
    }

    /// <summary>
    /// The position of the ledger's last entry. Pass it as <c>at</c> to get the same answers again, whatever is
    /// recorded later.
    /// </summary>
    public Task<long> PositionAsync() => _session.PositionAsync();

    /// <summary>Records the releases in a file, folder or archive, as <c>archive import</c> does.</summary>
    public Task ImportAsync(
        string path,
        string? dataset = null,
        Moment? published = null,
        CancellationToken cancel = default
    )
    {
        var request = new ImportFilesRequest
        {
            Reading = new() { Dataset = dataset },
            Published = published,
        };
        return ImportFiles.FromPathsAsync(_session, [path], request, cancel);
    }

    /// <summary>
    /// Records one release that states each of these series in full, so that a period left out is withdrawn.
    /// </summary>
    public Task RecordAsync(
        string dataset,
        Moment published,
        IReadOnlyDictionary<string, Observations> series,
        CancellationToken cancel = default
    )
    {
        SeriesStatement[] statements = [.. series.Select(pair => new SeriesStatement(pair.Key, pair.Value))];
        var source = new SourceFile("Archive.Client", HashOf(statements));
        var release = new Release(
            dataset,
            new Publication(published, Basis.Stated),
            Coverage.NamedSeries,
            statements,
            source
        );
        var file = new ImportedFile(source.Name, "client", [release], []);
        return ImportReleases.RecordAsync(_session, [file], new ImportRequest(), cancel);
    }

    /// <summary>
    /// A series as it was known at a moment, or as it is now. Empty while all of it is withdrawn; before its first
    /// vintage, a refusal.
    /// </summary>
    /// <param name="series"><c>dataset/NAME</c>, or the bare name where that is unique.</param>
    /// <param name="transform">A FRED unit code such as <c>pch</c>, or a FRED-MD code; within that vintage.</param>
    public async Task<Observations> GetAsync(
        string series,
        Moment? asOf = null,
        long? at = null,
        string? transform = null
    )
    {
        var everything = await _session.DataAsync([series], at: at);
        var id = everything.Resolve(series);
        var values = everything.KnownOrRefuse(asOf, id).Find(id)!;
        return Transforms.Apply(values, transform);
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
        var panel = new Dictionary<string, Observations>();
        var hasBegun = false;
        foreach (var series in all)
        {
            var values = everything.Known(asOf, series).Find(series);
            if (values is null)
                continue;

            hasBegun = true;
            if (!values.IsEmpty)
                panel.Add(series.Name, values);
        }

        if (!hasBegun)
            throw SeriesSelection.TooEarly(everything, all, asOf);

        return panel;
    }

    /// <summary>When each of a series' vintages was published, oldest first.</summary>
    public async Task<IReadOnlyList<Moment>> VintagesAsync(string series, long? at = null)
    {
        var everything = await _session.DataAsync([series], at: at);
        var id = everything.Resolve(series);
        return [.. everything.Vintages(id).Select(vintage => everything.Describe(vintage.Published, id))];
    }

    /// <summary>
    /// Registers an experiment, given as the text of its TOML file, records all that it is owed, and returns its
    /// forecasts.
    /// </summary>
    public async Task<IReadOnlyList<Forecast>> RunAsync(string experimentText, CancellationToken cancel = default)
    {
        var experiment = await ReadExperiment.FromTextAsync(experimentText, "experiment", () =>
            Task.FromResult(_session)
        );
        var outcome = await RunExperiment.RunAsync(_session, experiment, watch: false, cancel);
        if (outcome.HasParkedJobs)
            throw new InvalidOperationException(outcome.ToString());

        return await ForecastsAsync(outcome.Experiment);
    }

    /// <summary>An experiment's forecasts, by model, origin and horizon.</summary>
    public async Task<IReadOnlyList<Forecast>> ForecastsAsync(string experiment, long? at = null)
    {
        var records = await ExperimentRecords.LoadAsync(_session, experiment, at);
        var current = records.Book.CurrentForecasts(records.Position).Select(record => record.Event);
        var ordered = current
            .OrderBy(forecast => forecast.Model, StringComparer.Ordinal)
            .ThenBy(forecast => forecast.Origin)
            .ThenBy(forecast => forecast.Horizon);
        return [.. ordered.Select(forecast => new Forecast(forecast, records.OriginOf(forecast)))];
    }

    /// <summary>
    /// Makes an experiment's forecasts, or the one with that id, again from the ledger. True when no bit differs.
    /// </summary>
    public async Task<bool> ReplayAsync(string experimentOrId)
    {
        var replay = await ReplayRecords.RunAsync(_session, experimentOrId);
        return replay.Passed;
    }

    /// <summary>Closes the connections. An embedded server runs on until <c>archive stop</c>.</summary>
    public ValueTask DisposeAsync() => _session.DisposeAsync();

    /// <summary>Stands for the hash of a file, since these statements came from none.</summary>
    private static Digest HashOf(SeriesStatement[] statements)
    {
        var content = new CanonicalWriter();
        content.List(statements, statement =>
            content.Text(statement.Name).Bytes(PackedStatement.Pack(statement, 0, null))
        );
        return content.ToDigest();
    }
}
