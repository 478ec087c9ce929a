using Archive.Core;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Samples;

internal enum RegressorKind
{
    Target,
    Factor,
    Predictor,
    Other,
}

/// <summary>A column of a design: a variable over the sample's rows, taken <paramref name="Lag"/> rows back.</summary>
/// <param name="Name">The variable's name without the lag.</param>
/// <param name="Values">One for each row of the sample, not lagged; NaN where there is none.</param>
/// <param name="Predictor">Set where the variable is a column of the panel.</param>
internal sealed record Regressor(
    RegressorKind Kind,
    string Name,
    ReadOnlyMemory<double> Values,
    int Lag = 0,
    Predictor? Predictor = null
)
{
    public string Label => Lag == 0 ? Name : $"{Name} (t-{Lag})";

    public double At(int row) => row >= Lag ? Values.Span[row - Lag] : double.NaN;

    /// <summary>The variable at t and the rows before it, <paramref name="count"/> in all.</summary>
    public IEnumerable<Regressor> Lags(int count) => Enumerable.Range(0, count).Select(lag => this with { Lag = lag });
}

/// <summary>Which columns a design has. Each count of lags includes t itself, so 0 leaves that group out.</summary>
internal sealed record DesignShape(int TargetLags, int Factors = 0, int FactorLags = 1, int PredictorLags = 0);

/// <summary>
/// A direct regression: y(t + steps) beside what is known at t, over all rows whose values lie in the window. It has no
/// constant column.
/// </summary>
internal sealed class Design
{
    /// <exception cref="RefusalException">A regressor has no value on the last row, or no row is complete.</exception>
    public Design(double[] target, int steps, IEnumerable<Regressor> regressors)
    {
        Columns = [.. regressors];
        Rows = CompleteRows(target, steps, Columns);
        if (Rows.Length == 0)
            throw TooShort("The sample has no complete row.");

        Now = [.. Columns.Select(column => column.At(target.Length - 1))];
        var gap = Array.FindIndex(Now, double.IsNaN);
        if (gap >= 0)
            throw new RefusalException(
                "sample.gap",
                $"{Columns[gap].Label} has no value to forecast from.",
                "Use fewer lags, or fill the gap in the series."
            );

        Y = [.. Rows.Select(row => target[row + steps])];
        X = ValuesOn(Rows, Columns);
    }

    public IReadOnlyList<Regressor> Columns { get; }

    /// <summary>The row t of the sample behind each row of <see cref="X"/>.</summary>
    public int[] Rows { get; }

    public Matrix X { get; }

    public double[] Y { get; }

    /// <summary>The regressors on the sample's last row, from which the forecast is made.</summary>
    public double[] Now { get; }

    /// <summary>
    /// The target that it was made from, with NaN wherever it has no row, so that smaller designs can be judged on the
    /// same rows.
    /// </summary>
    public double[] TargetOnOwnRows(double[] target, int steps) =>
        [.. target.Select((value, row) => Array.BinarySearch(Rows, row - steps) >= 0 ? value : double.NaN)];

    public int[] ColumnsOf(RegressorKind kind) =>
        [.. Enumerable.Range(0, Columns.Count).Where(column => Columns[column].Kind == kind)];

    /// <exception cref="RefusalException">There are fewer rows.</exception>
    public Design RequireRows(int needed)
    {
        if (Rows.Length >= needed)
            return this;

        var rows = Counts.Of(Rows.Length, "complete row");
        throw TooShort($"The sample has {rows}, and the model needs at least {needed}.");
    }

    private static int[] CompleteRows(double[] target, int steps, IReadOnlyList<Regressor> columns)
    {
        var isComplete = new bool[target.Length];
        for (var row = 0; row < target.Length; row++)
            isComplete[row] = row + steps < target.Length && !double.IsNaN(target[row + steps]);

        foreach (var column in columns)
        {
            var values = column.Values.Span;
            for (var row = 0; row < isComplete.Length; row++)
                isComplete[row] &= row >= column.Lag && !double.IsNaN(values[row - column.Lag]);
        }

        return [.. Enumerable.Range(0, isComplete.Length).Where(row => isComplete[row])];
    }

    private static Matrix ValuesOn(int[] rows, IReadOnlyList<Regressor> columns)
    {
        var matrix = new Matrix(rows.Length, columns.Count);
        foreach (var (index, column) in columns.Index())
        {
            var source = column.Values.Span;
            var destination = matrix.Column(index);
            for (var row = 0; row < destination.Length; row++)
                destination[row] = source[rows[row] - column.Lag];
        }

        return matrix;
    }

    private static RefusalException TooShort(string cause) =>
        new(
            "sample.too_short",
            cause,
            "Use a longer window, a later origin, a nearer horizon, or fewer lags and factors."
        );
}
