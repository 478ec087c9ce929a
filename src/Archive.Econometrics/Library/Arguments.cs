using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Library;

/// <summary>The checks at the library's door, which the estimators behind it take for granted.</summary>
internal static class Arguments
{
    public static T Check<T>(IReadOnlyList<double[]> columns, Func<T> estimate)
    {
        if (columns.Count == 0 || columns[0].Length == 0 || columns.Any(column => column.Length != columns[0].Length))
            throw new ArgumentException("Give series that have values, all of the same length.");
        foreach (var (index, column) in columns.Index())
        {
            if (Array.FindIndex(column, value => !double.IsFinite(value)) is var row and >= 0)
                throw new ArgumentException($"Series {index} has no number in row {row}. Cut or fill its gaps first.");
        }
        try
        {
            return estimate();
        }
        catch (EstimationException failure)
        {
            throw new ArgumentException(failure.Message, failure);
        }
    }
}
