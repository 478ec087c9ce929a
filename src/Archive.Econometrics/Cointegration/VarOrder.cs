using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Cointegration;

/// <summary>The fit of an unrestricted VAR of one order, on the sample common to all the orders compared.</summary>
internal sealed record VarOrder(int Order, double LogDeterminant, int Parameters, int Rows)
{
    public double Value(Criterion criterion) => criterion.Of(LogDeterminant, Parameters, Rows);

    /// <summary>
    /// Orders from 1 to <paramref name="maxOrder"/>, or to the highest that leaves two rows for each regressor.
    /// </summary>
    public static VarOrder[] Compare(Matrix levels, int maxOrder, DeterministicTerms terms)
    {
        while (maxOrder > 1 && !HasRowsFor(levels, maxOrder, terms))
            maxOrder--;

        // The longest model's checks cover the shorter ones, and its deterministic terms serve them all.
        var longest = new Johansen(levels, maxOrder, terms);
        return [.. Enumerable.Range(1, maxOrder).Select(order => Fit(longest, order))];
    }

    public static int Choose(VarOrder[] orders, Criterion criterion) =>
        orders.MinBy(order => order.Value(criterion))!.Order;

    private static bool HasRowsFor(Matrix levels, int order, DeterministicTerms terms) =>
        2 * Johansen.RowsNeeded(levels.Columns, order, terms) <= levels.Rows
        && order <= terms.HighestOrder(levels.Rows);

    private static VarOrder Fit(Johansen longest, int order)
    {
        var laggedChanges = longest.LaggedChanges.Slice(.., ..(longest.Series * (order - 1)));
        var regressors = Qr.Of(Matrix.SideBySide(longest.Unrestricted, longest.LongRun, laggedChanges));
        var covariance = regressors.Residuals(longest.Changes).Gram() / longest.Rows;
        var parameters = longest.Series * regressors.Rank;
        return new(order, Cholesky.Of(covariance).LogDeterminant, parameters, longest.Rows);
    }
}
