using Archive.Core;
using Archive.Queries;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Vintages;

/// <summary>Finds the series that a user's words stand for.</summary>
internal static class FindSeries
{
    /// <summary>Each text may list several names: a comma separates them, unless it is part of one.</summary>
    public static async Task<IReadOnlyList<string>> SplitNamesAsync(
        LedgerView ledger,
        IReadOnlyList<string> texts,
        string? dataset
    )
    {
        var data = await ledger.DataAsync([]);
        var names = new List<string>();
        foreach (var text in texts)
        {
            var isOneName = !text.Contains(',') || data.Match(text, dataset).Count > 0;
            names.AddRange(isOneName ? [text] : text.Split(',', StringSplitOptions.TrimEntries));
        }

        return names;
    }

    /// <summary>In the order named. With no name, the whole dataset, or the whole archive.</summary>
    /// <exception cref="RefusalException">A name or the dataset is unknown.</exception>
    public static async Task<IReadOnlyList<SeriesId>> MatchAsync(
        LedgerView ledger,
        IReadOnlyList<string> names,
        string? dataset
    )
    {
        var data = await ledger.DataAsync(names, dataset);
        return SeriesSelection.Of(data, names, dataset);
    }
}
