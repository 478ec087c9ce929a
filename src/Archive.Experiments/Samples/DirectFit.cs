using Archive.Core;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Samples;

/// <summary>
/// Least squares of a design's target on a constant and its columns. A column that the earlier ones explain gets the
/// coefficient 0.
/// </summary>
internal sealed class DirectFit
{
    private readonly Design _design;
    private readonly Qr _qr;

    /// <exception cref="RefusalException">There are no more rows than coefficients.</exception>
    public DirectFit(Design design)
    {
        _design = design.RequireRows(design.Columns.Count + 2);
        var constant = Matrix.Create(design.Rows.Length, 1, (_, _) => 1);
        _qr = Qr.Of(Matrix.SideBySide(constant, design.X));
        Coefficients = _qr.Solve(design.Y);
    }

    /// <summary>The constant's comes first.</summary>
    public double[] Coefficients { get; }

    public double Forecast => Coefficients[0] + Vectors.Dot(Coefficients.AsSpan(1), _design.Now);

    public double[] Residuals => _qr.Residuals(_design.Y);

    /// <summary>n log(SSR / n) + k log n.</summary>
    public double Bic =>
        _design.Y.Length * PortableMath.Log(Vectors.SumOfSquares(Residuals) / _design.Y.Length)
        + Coefficients.Length * PortableMath.Log(_design.Y.Length);

    /// <summary>Each term of the forecast. The contributions add up to it.</summary>
    public Table Contributions() =>
        Contributions(
            ["constant", .. _design.Columns.Select(column => column.Label)],
            Coefficients,
            [1, .. _design.Now],
            $"least squares on {_design.Y.Length} rows"
        );

    /// <summary>The same table for any linear forecast.</summary>
    /// <param name="source">Where the coefficients come from, in a few words.</param>
    public static Table Contributions(
        IReadOnlyList<string> terms,
        double[] coefficients,
        double[] values,
        Sentence source
    )
    {
        var rows = new List<object?[]>();
        foreach (var (index, term) in terms.Index())
            rows.Add([term, coefficients[index], values[index], coefficients[index] * values[index]]);

        return new("contributions", ["term", "coefficient", "value", "contribution"], rows)
        {
            Title = $"What drove the forecast ({source})",
        };
    }
}
