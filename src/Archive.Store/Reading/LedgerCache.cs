using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;
using Npgsql;

namespace Archive.Store.Reading;

/// <summary>
/// The datasets and experiments that a process has asked for, held in memory and all at one position.
/// Each is loaded once; after that only new entries are read.
/// </summary>
internal sealed class LedgerCache(Database database) : IDisposable
{
    private const string AboutData = "e.kind in (1, 2)";

    private readonly SemaphoreSlim _gate = new(1);
    private readonly Dictionary<string, DatasetLog> _datasets = new(StringComparer.Ordinal);
    private readonly HashSet<string> _followed = new(StringComparer.Ordinal);
    private readonly Dictionary<string, RecordBook> _books = new(StringComparer.Ordinal);
    private bool _followsAll;
    private long _position;
    private SharedRead<long>? _catchingUp;
    private volatile InformationSet? _everything;

    public long Position => Volatile.Read(ref _position);

    /// <summary>Reads what has been appended since, and returns the new position. With <paramref name="enough"/>, only when it is short of that.</summary>
    public Task<long> CatchUpAsync(long enough = long.MaxValue) => Position >= enough ? Task.FromResult(Position) : (_catchingUp ??= new(async () =>
    {
        await using var connection = await database.ConnectAsync();
        return await CatchUpAsync(connection, await connection.HeadAsync());
    })).NextAsync();

    /// <summary>Reads up to a position that is known to be committed.</summary>
    public async Task<long> CatchUpAsync(NpgsqlConnection connection, long head) => Position >= head ? Position : await GuardedAsync(async () =>
    {
        if (_position < head && (_followsAll || _followed.Count + _books.Count > 0))
        {
            var entries = new List<Entry>();
            await connection.ForEachEntryAsync(entries.Add,
                $"e.position > $1 and e.position <= $2 and case when {AboutData} then $3 or e.subject = any($4) else e.subject = any($5) end",
                _position, head, _followsAll, _followed.ToArray(), _books.Keys.ToArray());
            entries.ForEach(Apply);
        }
        Volatile.Write(ref _position, Math.Max(_position, head));
        return _position;
    });

    /// <summary>Takes in entries that this process has just committed, which saves reading them back. They are passed over unless they come next.</summary>
    public Task<long> AcceptAsync(IReadOnlyList<SealedEntry> entries) => GuardedAsync(() =>
    {
        foreach (var (entry, _, _) in entries.Where(item => item.Entry.Position == _position + 1))
        {
            Apply(entry);
            Volatile.Write(ref _position, entry.Position);
        }
        return Task.FromResult(_position);
    });

    /// <summary>Those datasets, or all for null, at <see cref="Position"/>.</summary>
    public Task<InformationSet> DataAsync(IReadOnlyCollection<string>? datasets) => GuardedAsync(async () =>
    {
        if (!_followsAll && (datasets is null || !_followed.IsSupersetOf(datasets)))
        {
            await using var connection = await database.ConnectAsync();
            var wanted = datasets ?? await connection.ListAsync(row => row.GetString(0), "select name from archive.datasets");
            foreach (var log in await DatasetReader.LoadAsync(connection, _position, wanted.Except(_followed)))
                _datasets[log.Name] = log;
            _followed.UnionWith(wanted);
            _followsAll = datasets is null;
        }
        return new InformationSet(_datasets.Values.Where(log => datasets?.Contains(log.Name) != false), _position);
    });

    /// <summary>Every dataset at a position that the cache has reached. Once they are loaded, this does not wait for other readers.</summary>
    public async Task<InformationSet> EverythingAsync(long position) =>
        (_everything is { } held && held.Position >= position ? held : _everything = await DataAsync(null)).At(position);

    /// <summary>An experiment's records, which follow the ledger from here on. Empty for a name that the ledger does not know.</summary>
    public Task<RecordBook> BookAsync(string experiment) => GuardedAsync(async () =>
    {
        if (_books.TryGetValue(experiment, out var book))
            return book;
        book = new RecordBook();
        await using var connection = await database.ConnectAsync();
        await connection.ForEachEntryAsync(entry => book.Add(entry.Position, entry.RecordedAt, entry.Event),
            $"e.subject = $1 and e.position <= $2 and not {AboutData}", experiment, _position);
        return _books[experiment] = book;
    });

    public void Dispose() => _gate.Dispose();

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
