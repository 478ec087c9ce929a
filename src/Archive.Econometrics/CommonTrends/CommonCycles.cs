using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.CommonTrends;

/// <summary>
/// Vahid and Engle's search for cofeature vectors: combinations of the changes that their past cannot predict.
/// With s of them, n series share n - s cycles, and s cannot exceed n less the cointegrating rank.
/// </summary>
internal sealed class CommonCycles(Vecm model)
{
    public CanonicalCorrelation Canonical { get; } =
        CanonicalCorrelation.Of(
            model.System.Changes,
            Matrix.SideBySide(model.System.LaggedChanges, model.Corrections),
            model.System.Unrestricted
        );

    public int MaxCofeatures => model.System.Series - model.Rank;

    /// <summary>
    /// The test of at least so many cofeature vectors; null where the model has too few regressors to contradict it.
    /// </summary>
    public TestResult? Test(int cofeatures)
    {
        var cycles = model.System.Series - cofeatures;
        return Canonical.Predictors > cycles ? Canonical.Test(cycles, rowsLost: model.System.Order) : null;
    }

    /// <summary>The most cofeature vectors that the test accepts and the cointegrating rank allows.</summary>
    public int Choose(double level)
    {
        bool IsRejected(int cofeatures) => Test(cofeatures)?.P < level;
        return Enumerable.Range(1, MaxCofeatures).TakeWhile(cofeatures => !IsRejected(cofeatures)).Count();
    }

    /// <summary>Series by vectors, with the identity as its top square.</summary>
    public Matrix Cofeatures(int count)
    {
        var vectors = Canonical.Weights.Slice(.., ^count..);
        return vectors * Lu.Of(vectors.Slice(..count, ..)).Inverse();
    }
}
