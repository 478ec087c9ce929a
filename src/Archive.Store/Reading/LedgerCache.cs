using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;
using Archive.Store.Projections;
using Npgsql;

namespace Archive.Store.Reading;

/// <summary>
/// The datasets and experiments that a process has asked for, held in memory and all at one position. Each is loaded
/// once, and after that only new entries are read. If the database no longer holds that history, all is forgotten.
/// </summary>
internal sealed class LedgerCache : IDisposable
{
    private readonly Database _database;
    private readonly SharedRead<LedgerMark> _catchingUp;
    private readonly SemaphoreSlim _gate = new(1);
    private readonly Dictionary<string, DatasetLog> _datasets = new(StringComparer.Ordinal);
    private readonly HashSet<string> _followed = new(StringComparer.Ordinal);
    private readonly Dictionary<string, RecordBook> _books = new(StringComparer.Ordinal);
    private bool _followsAll;
    private long? _seal;
    private volatile int _epoch;
    private volatile LedgerMark _head = LedgerMark.Start;
    private volatile InformationSet? _everything;

    public LedgerCache(Database database)
    {
        _database = database;
        _catchingUp = new(ReadNewEntriesAsync);
    }

    public long Position => _head.Position;

    /// <summary>
    /// Counts the times that it has forgotten everything. A writer notes it before reading, and may append only while
    /// it stands.
    /// </summary>
    public int Epoch => _epoch;

    /// <summary>Reads what has been appended since, and returns the head.</summary>
    public Task<LedgerMark> HeadAsync() => _catchingUp.NextAsync();

    /// <summary>Reads what has been appended since, and returns the new position.</summary>
    /// <param name="enough">A position at which it need not ask the database.</param>
    public async Task<long> CatchUpAsync(long enough = long.MaxValue)
    {
        var head = _head;
        if (head.Position < enough)
            head = await HeadAsync();

        return head.Position;
    }

    /// <summary>Reads up to a state that is known to be committed and sound.</summary>
    public async Task<LedgerMark> CatchUpAsync(NpgsqlConnection connection, LedgerState state)
    {
        if (_head == state.Head && _seal == state.Seal)
            return state.Head;

        return await GuardedAsync(async () =>
        {
            if (!await IsStillTrueAsync(connection, state))
                Forget();

            _seal = state.Seal;
            if (_head.Position < state.Head.Position)
            {
                await ApplyUpToAsync(connection, state.Head.Position);
                _head = state.Head;
            }

            return _head;
        });
    }

    /// <summary>Takes in entries that this process has just committed, if they come next.</summary>
    public Task AcceptAsync(IReadOnlyList<SealedEntry> entries) =>
        GuardedAsync(() =>
        {
            foreach (var (entry, _, hash) in entries)
            {
                if (entry.Previous != _head.Hash)
                    continue;

                Apply(entry);
                _head = new(entry.Position, hash);
            }

            return Task.FromResult(_head);
        });

    /// <summary>Those datasets, or all for null, at <see cref="Position"/>.</summary>
    public Task<InformationSet> DataAsync(IReadOnlyCollection<string>? datasets) =>
        GuardedAsync(() => LoadAsync(datasets));

    /// <summary>Every dataset at a position that it has reached. Once loaded, this waits for no other reader.</summary>
    public async Task<InformationSet> EverythingAsync(long position)
    {
        var everything = _everything;
        if (everything is null || everything.Position < position)
            everything = await GuardedAsync(async () => _everything = await LoadAsync(null));

        return everything.At(position);
    }

    /// <summary>An experiment's records, which follow the ledger from here on. Empty for an unknown name.</summary>
    public Task<RecordBook> BookAsync(string experiment) =>
        GuardedAsync(async () =>
        {
            if (_books.TryGetValue(experiment, out var book))
                return book;

            book = new RecordBook();
            await using var connection = await _database.ConnectAsync();
            await connection.ForEachEntryAsync(
                entry => book.Add(entry.Position, entry.RecordedAt, entry.Event),
                $"e.subject = $1 and e.position <= $2 and not {EventReader.IsAboutData}",
                experiment,
                Position
            );
            _books[experiment] = book;
            return book;
        });

    public void Dispose() => _gate.Dispose();

    private async Task<LedgerMark> ReadNewEntriesAsync()
    {
        await using var connection = await _database.ConnectAsync();
        var state = await ProjectionGuard.SoundStateAsync(connection);
        return await CatchUpAsync(connection, state);
    }

    /// <summary>False after the database was restored to another history, or its projections were made again.</summary>
    private async Task<bool> IsStillTrueAsync(NpgsqlConnection connection, LedgerState state)
    {
        if (_seal is not null && _seal != state.Seal)
            return false;

        return _head == await LedgerMark.ReadAsync(connection, Position);
    }

    private void Forget()
    {
        _epoch++;
        _head = LedgerMark.Start;
        _everything = null;
        _followsAll = false;
        _followed.Clear();
        _datasets.Clear();
        _books.Clear();
    }

    private async Task ApplyUpToAsync(NpgsqlConnection connection, long last)
    {
        if (!_followsAll && _followed.Count == 0 && _books.Count == 0)
            return;

        var entries = new List<Entry>();
        await connection.ForEachEntryAsync(
            entries.Add,
            $"""
            e.position > $1 and e.position <= $2
            and case when {EventReader.IsAboutData} then $3 or e.subject = any($4) else e.subject = any($5) end
            """,
            Position,
            last,
            _followsAll,
            _followed.ToArray(),
            _books.Keys.ToArray()
        );
        entries.ForEach(Apply);
    }

    private async Task<InformationSet> LoadAsync(IReadOnlyCollection<string>? datasets)
    {
        var hasThem = _followsAll || (datasets is not null && _followed.IsSupersetOf(datasets));
        if (!hasThem)
        {
            await using var connection = await _database.ConnectAsync();
            var wanted = datasets
                ?? await connection.ListAsync(row => row.GetString(0), "select name from archive.datasets");
            foreach (var log in await DatasetReader.LoadAsync(connection, Position, wanted.Except(_followed)))
                _datasets[log.Name] = log;

            _followed.UnionWith(wanted);
            _followsAll = datasets is null;
        }

        var logs = _datasets.Values.Where(log => datasets is null || datasets.Contains(log.Name));
        return new InformationSet(logs, Position);
    }

    private void Apply(Entry entry)
    {
        if (entry.Event is not (ReleaseRecorded or ReleaseRetracted))
            _books.GetValueOrDefault(entry.Event.Subject)?.Add(entry.Position, entry.RecordedAt, entry.Event);
        else if (_followsAll || _followed.Contains(entry.Event.Subject))
            DatasetLog.Apply(_datasets, entry.Position, entry.Event);
    }

    private async Task<T> GuardedAsync<T>(Func<Task<T>> work)
    {
        await _gate.WaitAsync();
        try
        {
            return await work();
        }
        finally
        {
            _gate.Release();
        }
    }
}
