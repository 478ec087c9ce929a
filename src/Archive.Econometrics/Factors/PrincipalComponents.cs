using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Factors;

/// <summary>Bai and Ng's (2002) criteria for the number of factors.</summary>
internal enum BaiNg
{
    Icp1,
    Icp2,
    Icp3,
}

/// <summary>
/// The leading principal components of a panel's standardised columns. A constant column has the loading 0.
/// </summary>
internal sealed class PrincipalComponents
{
    private readonly int _varyingColumns;

    private PrincipalComponents(Standardised panel, double[] eigenvalues, Matrix loadings)
    {
        Panel = panel;
        Eigenvalues = eigenvalues;
        Loadings = loadings;
        Scores = panel.Values.Times(loadings);
        _varyingColumns = panel.Scales.Count(scale => scale != 0);
    }

    public Standardised Panel { get; }

    /// <summary>Of the correlation matrix, largest first.</summary>
    public double[] Eigenvalues { get; }

    /// <summary>Series by factors. Each column has unit length, and its largest entry is positive.</summary>
    public Matrix Loadings { get; }

    /// <summary>Observations by factors.</summary>
    public Matrix Scores { get; }

    public int Count => Eigenvalues.Length;

    /// <summary>
    /// Observations in rows. Returns fewer than <paramref name="count"/> components where the panel's rank is lower.
    /// </summary>
    public static PrincipalComponents Of(Matrix panel, int count) => Of(new Standardised(panel), count);

    /// <inheritdoc cref="Of(Matrix, int)"/>
    public static PrincipalComponents Of(Standardised panel, int count)
    {
        // For a wide panel ZZ' is the smaller matrix. It has the same eigenvalues, and Z' takes its vectors to
        // loadings.
        var z = panel.Values;
        var isWide = z.Columns > z.Rows;
        var gram = isWide ? z.RowGram() : panel.Gram;
        var eigen = SymmetricEigen.Leading(gram, Math.Min(count, gram.Rows));

        var aboveRounding = eigen.Values.TakeWhile(value => value > 1e-12 * eigen.Values[0]);
        double[] eigenvalues = [.. aboveRounding.Select(value => value / (z.Rows - 1))];
        var loadings = eigen.Vectors.Slice(.., ..eigenvalues.Length);
        if (isWide)
        {
            loadings = z.TransposeTimes(loadings);
            for (var factor = 0; factor < loadings.Columns; factor++)
            {
                Vectors.Scale(1 / Vectors.Norm(loadings.Column(factor)), loadings.Column(factor));
                SymmetricEigen.FixSign(loadings.Column(factor));
            }
        }

        return new PrincipalComponents(panel, eigenvalues, loadings);
    }

    /// <summary>The scores of a further row, given in the panel's own units.</summary>
    public double[] Project(ReadOnlySpan<double> row) => Loadings.TransposeTimes(Panel.Apply(row));

    /// <summary>What each factor adds to the criterion.</summary>
    public double Penalty(BaiNg criterion)
    {
        double series = _varyingColumns;
        double periods = Scores.Rows;
        var smaller = Math.Min(series, periods);
        var weight = (series + periods) / (series * periods);
        return criterion switch
        {
            BaiNg.Icp1 => weight * PortableMath.Log(1 / weight),
            BaiNg.Icp2 => weight * PortableMath.Log(smaller),
            _ => PortableMath.Log(smaller) / smaller,
        };
    }

    /// <summary>The criterion for 0 to <see cref="Count"/> factors.</summary>
    public double[] Criteria(BaiNg criterion)
    {
        double series = _varyingColumns;
        double periods = Scores.Rows;
        var penalty = Penalty(criterion);
        var criteria = new double[Count + 1];
        for (var factors = 0; factors <= Count; factors++)
        {
            var explained = Vectors.Sum(Eigenvalues.AsSpan(0, factors)) / series;
            var unexplained = Math.Max(1 - explained, 1e-12);
            criteria[factors] = PortableMath.Log(unexplained * (periods - 1) / periods) + factors * penalty;
        }

        return criteria;
    }

    /// <summary>The number of factors, from 0 to <see cref="Count"/>, with the least criterion.</summary>
    public int Select(BaiNg criterion)
    {
        var criteria = Criteria(criterion);
        return Array.IndexOf(criteria, criteria.Min());
    }
}
