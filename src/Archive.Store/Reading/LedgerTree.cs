using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;

namespace Archive.Store.Reading;

/// <summary>The ledger's Merkle tree, built from the events themselves. After the first time only new entries are read.</summary>
internal sealed class LedgerTree(Database database)
{
    private readonly Lock _lock = new();
    private readonly MerkleTree _tree = new();
    private readonly HistoryCheck _check = new([]);
    private Task _latest = Task.CompletedTask;

    /// <summary>The tree, which holds at least what was committed before the call, and goes on growing.</summary>
    /// <exception cref="InvalidDataException">An entry is not sound.</exception>
    public async Task<MerkleTree> CatchUpAsync()
    {
        Task mine;
        lock (_lock)
            mine = _latest = ReadAfterAsync(_latest);
        await mine;
        return _tree;
    }

    private async Task ReadAfterAsync(Task earlier)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        await using var connection = await database.ConnectAsync();
        await foreach (var page in connection.SoundPagesAsync(_check))
        {
            foreach (var entry in page)
                _tree.Add(entry.Hash);
        }
        if (_check.Fault is { } fault)
            throw new InvalidDataException(fault.ToString());
    }
}
