namespace Archive.Econometrics.Numerics;

/// <summary>
/// The data cannot support the estimate. The caller knows the series' names, and turns this into a refusal.
/// </summary>
internal sealed class EstimationException(string code, string message, int? column = null) : Exception(message)
{
    public const string TooFewRows = "estimate.too_few_rows";
    public const string ConstantColumn = "estimate.constant_column";
    public const string Collinear = "estimate.collinear";
    public const string NoConvergence = "estimate.no_convergence";

    public string Code { get; } = code;

    /// <summary>The column at fault, from 0, where one is.</summary>
    public int? Column { get; } = column;

    public static void RequireRows(int rows, int needed, string method)
    {
        if (rows < needed)
            throw new EstimationException(TooFewRows, $"{method} needs at least {needed} observations and has {rows}.");
    }
}
