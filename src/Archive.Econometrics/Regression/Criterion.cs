using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regression;

/// <summary>The information criteria of Akaike, Schwarz, and Hannan and Quinn.</summary>
internal enum Criterion
{
    Aic,
    Bic,
    Hq,
}

/// <summary>Computes a <see cref="Criterion"/>. The least value wins.</summary>
internal static class Criteria
{
    /// <summary>
    /// The criterion per row, given the log of the residual variance with divisor n (for a system, of its determinant).
    /// </summary>
    public static double Of(this Criterion criterion, double logVariance, double parameters, int rows)
    {
        var penalty = criterion switch
        {
            Criterion.Aic => 2,
            Criterion.Bic => PortableMath.Log(rows),
            _ => 2 * PortableMath.Log(PortableMath.Log(rows)),
        };
        return logVariance + parameters / rows * penalty;
    }
}
