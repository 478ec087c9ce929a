using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Library;

/// <summary>The checks at the library's door, which the estimators behind it take for granted.</summary>
internal static class Arguments
{
    /// <summary>Beyond this, sums of squares come near to overflowing.</summary>
    private const double Largest = 1e100;

    public static T Check<T>(IReadOnlyList<double[]> columns, Func<T> estimate) => Check(columns, _ => false, estimate);

    /// <param name="mayHaveGaps">Whether the column at an index may hold NaN.</param>
    public static T Check<T>(IReadOnlyList<double[]> columns, Predicate<int> mayHaveGaps, Func<T> estimate)
    {
        if (columns is not [{ Length: > 0 }, ..] || columns.Any(column => column?.Length != columns[0].Length))
            throw new ArgumentException("Give series that have values, all of the same length.");
        foreach (var (index, column) in columns.Index())
        {
            if (
                Array.FindIndex(column, value => double.IsNaN(value) ? !mayHaveGaps(index) : Math.Abs(value) > Largest)
                is var row
                    and >= 0
            )
            {
                throw new ArgumentException(
                    double.IsFinite(column[row])
                        ? $"Series {index} is too large in row {row}. Rescale it first."
                        : $"Series {index} has no number in row {row}. Cut or fill its gaps first."
                );
            }
        }
        try
        {
            var result = estimate();
            return Results.AreFinite(result)
                ? result
                : throw new ArgumentException("The estimate is not finite: the model is explosive or nearly singular.");
        }
        catch (EstimationException failure)
        {
            throw new ArgumentException(failure.Message, failure);
        }
    }

    /// <summary>For an estimator whose columns are the caller's series, so that a failure can say which one is at fault.</summary>
    public static T Naming<T>(Func<T> estimate)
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

    public static int Within(
        int value,
        int least,
        int most,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) =>
        value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(
                name,
                value,
                least <= most ? $"Use {least} to {most}." : "There are too few series or rows for any value."
            );

    public static int? Within(
        int? value,
        int least,
        int most,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) => value is { } given ? Within(given, least, most, name) : null;

    public static double Level(double level) =>
        level is > 0 and < 1
            ? level
            : throw new ArgumentOutOfRangeException(nameof(level), level, "Use a level between 0 and 1.");

    public static Matrix Some(
        IReadOnlyList<double[]> columns,
        [CallerArgumentExpression(nameof(columns))] string name = ""
    ) =>
        columns.Count > 0
            ? Matrix.FromColumns(columns)
            : throw new ArgumentException("Give at least one series.", name);

    public static double[] Binary(double[] values, [CallerArgumentExpression(nameof(values))] string name = "") =>
        Array.FindIndex(values, value => value is not (0 or 1 or double.NaN)) is var row and >= 0
            ? throw new ArgumentException($"Row {row} is neither 0 nor 1.", name)
            : values;
}
