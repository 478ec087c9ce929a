using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Cointegration;

/// <summary>Johansen's reduced-rank regression of a system's changes on its lagged levels.</summary>
internal sealed class Johansen
{
    /// <param name="levels">Rows are periods, columns are series.</param>
    /// <param name="order">The lags of the VAR in levels: one more than the lagged differences.</param>
    public Johansen(Matrix levels, int order, DeterministicTerms terms)
    {
        var name = $"A cointegrated system of {levels.Columns} series and order {order}";
        EstimationException.RequireRows(levels.Rows, RowsNeeded(levels.Columns, order, terms), name);
        if (order > terms.HighestOrder(levels.Rows))
            throw new EstimationException(
                EstimationException.TooFewRows,
                $"{name} needs {order + 2} observations on each side of a break."
            );

        var changes = DesignMatrix.Differences(levels);
        DesignMatrix.RequireIndependent(levels);

        Levels = levels;
        Order = order;
        Terms = terms;
        Changes = changes.Slice((order - 1).., ..);
        LongRun = Matrix.SideBySide(DesignMatrix.Lags(levels, 1, order), terms.Restricted(order, Rows));
        LaggedChanges = DesignMatrix.Lags(changes, order - 1, order - 1);
        Unrestricted = terms.Unrestricted(order, Rows, order);
        Canonical = CanonicalCorrelation.Of(Changes, LongRun, Matrix.SideBySide(LaggedChanges, Unrestricted));
    }

    public Matrix Levels { get; }

    public int Order { get; }

    public DeterministicTerms Terms { get; }

    /// <summary>
    /// The changes explained: those from row <see cref="Order"/> on. The regressors below have the same rows.
    /// </summary>
    public Matrix Changes { get; }

    /// <summary>The lagged levels, then the restricted terms.</summary>
    public Matrix LongRun { get; }

    public Matrix LaggedChanges { get; }

    public Matrix Unrestricted { get; }

    /// <summary>Its squared correlations are Johansen's eigenvalues.</summary>
    public CanonicalCorrelation Canonical { get; }

    public int Rows => Changes.Rows;

    public int Series => Levels.Columns;

    public static int RowsNeeded(int series, int order, DeterministicTerms terms)
    {
        var deterministicTerms = terms.Restricted(0, 0).Columns + terms.Unrestricted(0, 0, order).Columns;
        return order + series * (order + 1) + deterministicTerms + 2;
    }

    /// <summary>The statistic for a rank of at most <paramref name="rank"/> against full rank.</summary>
    public double Trace(int rank) => -Rows * Canonical.LogUnexplained(rank..);

    /// <summary>The statistic for a rank of <paramref name="rank"/> against one more.</summary>
    public double MaxEigenvalue(int rank) => -Rows * Canonical.LogUnexplained(rank..(rank + 1));
}
