using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Spectral;

/// <summary>
/// How one common component moves with the reference's, read at the lead where their correlation is largest in absolute
/// value.
/// </summary>
/// <param name="Lead">Rows by which it comes before the reference; negative if it comes after.</param>
/// <param name="Correlation">At that lead: positive for a pro-cyclical series.</param>
internal readonly record struct Comovement(int Lead, double Correlation)
{
    public static Comovement Of(ReadOnlySpan<double> reference, ReadOnlySpan<double> other, int reach)
    {
        var correlations = Autocorrelation.Cross(reference, other, reach);
        var strongest = Vectors.IndexOfLargestMagnitude(correlations);
        return new(strongest - reach, correlations[strongest]);
    }
}
