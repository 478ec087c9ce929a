namespace Archive.Econometrics.Dating;

/// <summary>A peak or a trough, at a row of the series that was dated.</summary>
internal readonly record struct TurningPoint(int Row, bool IsPeak)
{
    /// <summary>
    /// The series' value there, negated at a trough, so that the stronger of two turns of one kind has the greater
    /// height.
    /// </summary>
    public double Height(double[] series) => IsPeak ? series[Row] : -series[Row];
}
