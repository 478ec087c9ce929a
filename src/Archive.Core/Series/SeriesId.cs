namespace Archive.Core;

/// <summary>
/// A series' full name, written <c>dataset/NAME</c>. A dataset's name holds no slash; a series' name may.
/// </summary>
/// <param name="Dataset">The dataset that holds the series.</param>
/// <param name="Name">The series' name within it.</param>
public readonly record struct SeriesId(string Dataset, string Name)
{
    internal static IComparer<SeriesId> Order { get; } = Comparer<SeriesId>.Create(Compare);

    /// <summary>The form <c>dataset/NAME</c>.</summary>
    public override string ToString() => $"{Dataset}/{Name}";

    private static int Compare(SeriesId a, SeriesId b)
    {
        var byDataset = string.CompareOrdinal(a.Dataset, b.Dataset);
        return byDataset != 0 ? byDataset : string.CompareOrdinal(a.Name, b.Name);
    }
}
