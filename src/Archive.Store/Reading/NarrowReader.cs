using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Projections;

namespace Archive.Store.Reading;

/// <summary>Loads a few series for one question, past the cache, which holds only whole datasets.</summary>
internal static class NarrowReader
{
    /// <param name="choosePosition">Given the ledger's head, the position to read at.</param>
    /// <param name="datasets">Null for all.</param>
    /// <param name="series">Names within a dataset; null for all.</param>
    /// <param name="asOf">Where given, the result serves only for questions as of then.</param>
    public static async Task<InformationSet> LoadAsync(
        Database database,
        Func<long, long> choosePosition,
        IEnumerable<string>? datasets,
        IEnumerable<string>? series,
        Moment? asOf
    )
    {
        await using var connection = await database.ConnectAsync();
        var state = await ProjectionGuard.SoundStateAsync(connection);
        var position = choosePosition(state.Head.Position);
        var logs = await DatasetReader.LoadAsync(connection, position, datasets, series, asOf);
        return new InformationSet(logs, position);
    }
}
