using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;
using Npgsql;

namespace Archive.Store.Reading;

/// <summary>The ledger's Merkle tree, built from the events themselves. Later calls read only new entries.</summary>
internal sealed class LedgerTree(Database database)
{
    private readonly Lock _lock = new();
    private MerkleTree _tree = new();
    private HistoryCheck _check = new([]);
    private Task _latest = Task.CompletedTask;

    /// <summary>The tree, which holds at least what was committed before the call, and goes on growing.</summary>
    /// <exception cref="InvalidDataException">An entry is not sound.</exception>
    public Task<MerkleTree> CatchUpAsync()
    {
        lock (_lock)
        {
            var next = ReadAfterAsync(_latest);
            _latest = next;
            return next;
        }
    }

    private async Task<MerkleTree> ReadAfterAsync(Task earlier)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        await using var connection = await database.ConnectAsync();
        if (!await CanGoOnAsync(connection))
        {
            _tree = new();
            _check = new([]);
        }

        await foreach (var page in connection.SoundPagesAsync(_check))
        {
            foreach (var entry in page)
                _tree.Add(entry.Hash);
        }

        if (_check.Fault is { } fault)
            throw new InvalidDataException(fault.ToString());

        return _tree;
    }

    /// <summary>False after a fault, and where the database has been restored to another history.</summary>
    private async Task<bool> CanGoOnAsync(NpgsqlConnection connection)
    {
        if (_check.Fault is not null)
            return false;

        var bytes = await connection.BytesAtAsync(_check.Head.Position);
        return bytes is not null && Entry.HashOf(bytes) == _check.Head.Hash;
    }
}
