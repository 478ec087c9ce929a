using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Library;

/// <summary>The checks of the library's arguments, which the estimators behind it take for granted.</summary>
internal static class Arguments
{
    /// <summary>Beyond this, sums of squares come near to overflowing.</summary>
    private const double MaxMagnitude = 1e100;

    public static T Check<T>(IReadOnlyList<double[]> columns, Func<T> estimate) => Check(columns, _ => false, estimate);

    /// <summary>Checks the data, estimates, and checks the result. A failure of any is an argument exception.</summary>
    /// <param name="mayHaveGaps">Whether the column at an index may hold NaN.</param>
    public static T Check<T>(IReadOnlyList<double[]> columns, Predicate<int> mayHaveGaps, Func<T> estimate)
    {
        if (!IsRectangular(columns))
            throw new ArgumentException("Give series that have values, all of the same length.");

        foreach (var (index, column) in columns.Index())
            RequireUsableValues(column, index, mayHaveGaps(index));

        try
        {
            var result = estimate();
            if (!Results.AreFinite(result))
                throw new ArgumentException("The estimate is not finite: the model is explosive or nearly singular.");

            return result;
        }
        catch (EstimationException failure)
        {
            throw new ArgumentException(failure.Message, failure);
        }
    }

    /// <summary>
    /// For an estimator whose columns are the caller's series, so that a failure can say which one is at fault.
    /// </summary>
    public static T NamingSeries<T>(Func<T> estimate)
    {
        try
        {
            return estimate();
        }
        catch (EstimationException failure) when (failure.Column is { } column)
        {
            throw new ArgumentException($"Series {column}: {failure.Message}", failure);
        }
    }

    public static int Within(int value, int min, int max, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value >= min && value <= max)
            return value;

        var advice = min <= max ? $"Use {min} to {max}." : "There are too few series or rows for any value.";
        throw new ArgumentOutOfRangeException(name, value, advice);
    }

    public static int? Within(
        int? value,
        int min,
        int max,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) => value is { } given ? Within(given, min, max, name) : null;

    public static double Level(double level)
    {
        if (level is > 0 and < 1)
            return level;

        throw new ArgumentOutOfRangeException(nameof(level), level, "Use a level between 0 and 1.");
    }

    public static Matrix NonEmpty(
        IReadOnlyList<double[]> columns,
        [CallerArgumentExpression(nameof(columns))] string name = ""
    )
    {
        if (columns.Count == 0)
            throw new ArgumentException("Give at least one series.", name);

        return Matrix.FromColumns(columns);
    }

    public static double[] Binary(double[] values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        var row = Array.FindIndex(values, value => value is not (0 or 1 or double.NaN));
        if (row >= 0)
            throw new ArgumentException($"Row {row} is neither 0 nor 1.", name);

        return values;
    }

    /// <summary>A caller that does not check for null may pass it for the list, or for any column.</summary>
    private static bool IsRectangular(IReadOnlyList<double[]?>? columns)
    {
        if (columns is null || columns.Count == 0)
            return false;

        var rows = columns[0]?.Length ?? 0;
        return rows > 0 && columns.All(column => column?.Length == rows);
    }

    private static void RequireUsableValues(double[] column, int index, bool mayHaveGaps)
    {
        var row = Array.FindIndex(column, value => double.IsNaN(value) ? !mayHaveGaps : Math.Abs(value) > MaxMagnitude);
        if (row < 0)
            return;

        if (double.IsFinite(column[row]))
            throw new ArgumentException($"Series {index} is too large in row {row}. Rescale it first.");

        throw new ArgumentException($"Series {index} has no number in row {row}. Cut or fill its gaps first.");
    }
}
