namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// Numbers the unknowns period by period: the factors, then the monthly error of each quarterly series.
/// </summary>
internal readonly record struct StateIndex(int Periods, int Factors, int Width)
{
    public int Size => Periods * Width;

    public int At(int period, int slot) => period * Width + slot;

    /// <summary>Each factor's path through a vector of all unknowns.</summary>
    public double[][] Paths(double[] unknowns)
    {
        var paths = new double[Factors][];
        for (var factor = 0; factor < Factors; factor++)
        {
            paths[factor] = new double[Periods];
            for (var period = 0; period < Periods; period++)
                paths[factor][period] = unknowns[At(period, factor)];
        }

        return paths;
    }
}
