using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Supervised;

/// <summary>
/// Finite predictors and the target that they should explain. What several estimators need (the standardised columns,
/// their Gram matrix, the ranks) is computed when first asked for and then shared, across threads too. Every fit has a
/// constant.
/// </summary>
internal sealed class TrainingSet
{
    private const int MinRows = 3;

    // With more columns than this, the whole Gram matrix would take more time and memory than the columns of it that
    // any fit needs.
    private const int MaxGramColumns = 2000;

    private readonly Lazy<Standardised> _standardised;
    private readonly Lazy<double[]> _products;
    private readonly Lazy<ColumnRanks> _ranks;
    private readonly Lazy<double> _minResidualSquares;

    public TrainingSet(Matrix predictors, double[] target)
    {
        Matrix.Require(predictors.Rows == target.Length);
        EstimationException.RequireRows(target.Length, MinRows, "A regression");

        Predictors = predictors;
        Target = target;
        TargetMean = Vectors.Mean(target);
        CentredTarget = DesignMatrix.Varies(target) ? Vectors.Centre(target) : new double[target.Length];
        TotalSquares = Vectors.SumOfSquares(CentredTarget);

        _standardised = new(() => new Standardised(predictors));
        _products = new(() => Standardised.Values.TransposeTimes(CentredTarget));
        _minResidualSquares = new(ComputeMinResidualSquares);
        _ranks = new(() => new ColumnRanks(predictors));
    }

    public Matrix Predictors { get; }

    public double[] Target { get; }

    public int Rows => Predictors.Rows;

    public int Columns => Predictors.Columns;

    /// <summary>The constant's column.</summary>
    public double[] Ones => field ??= [.. Enumerable.Repeat(1.0, Rows)];

    public double TargetMean { get; }

    public double[] CentredTarget { get; }

    public double TotalSquares { get; }

    public Standardised Standardised => _standardised.Value;

    /// <summary>Z'y: each standardised column's product with the centred target.</summary>
    public double[] Products => _products.Value;

    /// <summary>
    /// No linear fit leaves less: that of least squares on every column, or 0 where there are too many for that.
    /// </summary>
    public double MinResidualSquares => _minResidualSquares.Value;

    public ColumnRanks Ranks => _ranks.Value;

    /// <summary>
    /// Z'z for one column. A caller that needs many gets them from the whole Gram matrix, which is far cheaper for
    /// each.
    /// </summary>
    public ReadOnlyMemory<double> GramColumn(int column, bool isOneOfMany) =>
        isOneOfMany && Columns <= MaxGramColumns
            ? Standardised.Gram.Data.AsMemory(column * Columns, Columns)
            : Standardised.Values.TransposeTimes(Standardised.Values.Column(column));

    public TrainingSet SelectColumns(ReadOnlySpan<int> columns) => new(Predictors.SelectColumns(columns), Target);

    /// <summary>
    /// n log(SSR / n) + parameters log n. Fits that are exact but for rounding count as equally good.
    /// </summary>
    public double Bic(double residualSquares, double parameters)
    {
        var variance = Math.Max(residualSquares, 1e-14 * TotalSquares) / Rows;
        return Rows * Criterion.Bic.Of(PortableMath.Log(variance), parameters, Rows);
    }

    /// <summary>In standard deviations of the target for one of the column, so free of all units.</summary>
    public double[] StandardisedSlopes(LinearFit fit)
    {
        var targetScale = Math.Sqrt(TotalSquares / (Rows - 1));
        return [.. fit.Slopes.Zip(Standardised.Scales, (slope, scale) => slope == 0 ? 0 : slope * scale / targetScale)];
    }

    /// <summary>
    /// Turns a fit of the centred target on the standardised columns into one in the data's own units.
    /// </summary>
    public LinearFit Unscale(ReadOnlySpan<double> standardisedSlopes, double standardisedIntercept = 0)
    {
        var slopes = new double[Columns];
        for (var j = 0; j < Columns; j++)
            slopes[j] = Standardised.Scales[j] == 0 ? 0 : standardisedSlopes[j] / Standardised.Scales[j];

        var intercept = TargetMean + standardisedIntercept - Vectors.Dot(slopes, Standardised.Means);
        return new LinearFit(intercept, slopes);
    }

    private double ComputeMinResidualSquares()
    {
        if (Columns >= Math.Min(Rows, MaxGramColumns))
            return 0;

        var slopes = Cholesky.OfGram(Standardised.Gram).Solve(Products);
        return TotalSquares - Vectors.Dot(Products, slopes);
    }
}
