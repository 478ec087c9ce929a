using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Cointegration;

/// <summary>The fit of an unrestricted VAR of one order, on the sample common to all the orders compared.</summary>
internal sealed record VarOrder(int Order, double LogDeterminant, int Parameters, int Rows)
{
    public double Value(Criterion criterion) => criterion.Of(LogDeterminant, Parameters, Rows);

    /// <summary>Orders from 1 to <paramref name="most"/>, or to the highest that leaves two rows for each regressor.</summary>
    public static VarOrder[] Compare(Matrix levels, int most, DeterministicTerms terms)
    {
        while (
            most > 1
            && (
                2 * Johansen.RowsNeeded(levels.Columns, most, terms) > levels.Rows
                || most > terms.HighestOrder(levels.Rows)
            )
        )
            most--;

        // The longest model's checks cover the shorter ones, and its deterministic terms serve them all.
        var longest = new Johansen(levels, most, terms);
        return
        [
            .. Enumerable
                .Range(1, most)
                .Select(order =>
                {
                    var regressors = Qr.Of(
                        Matrix.SideBySide(
                            longest.Unrestricted,
                            longest.LongRun,
                            longest.LaggedChanges.Slice(.., ..(levels.Columns * (order - 1)))
                        )
                    );
                    var covariance = regressors.Residuals(longest.Changes).Gram() / longest.Rows;
                    return new VarOrder(
                        order,
                        Cholesky.Of(covariance).LogDeterminant,
                        levels.Columns * regressors.Rank,
                        longest.Rows
                    );
                }),
        ];
    }

    public static int Choose(VarOrder[] orders, Criterion criterion) =>
        orders.MinBy(order => order.Value(criterion))!.Order;
}
