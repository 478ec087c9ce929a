using Archive.Core;
using Archive.Econometrics.Factors;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Inputs;

namespace Archive.Experiments.Samples;

/// <summary>A series offered as a predictor.</summary>
/// <param name="Category">From its metadata; null where it has none.</param>
/// <param name="Treatment">How it was prepared, in a few words.</param>
/// <param name="LeftOut">Why it is not in the panel; null when it is.</param>
internal sealed record Predictor(SeriesId Series, string? Category, string Treatment, string? LeftOut = null);

/// <summary>
/// The predictors over a sample's rows: standardised, with gaps as 0. Shared between models, so never to be changed.
/// </summary>
internal sealed class Panel
{
    private readonly SharedWork _shared = new();
    private readonly Lazy<Standardised> _standardised;

    /// <param name="offered">Each with its value in every row, or with the reason why it was left out already.</param>
    public Panel(int rows, IEnumerable<(Predictor Predictor, double[] Column)> offered)
    {
        var kept = new List<(Predictor Predictor, double[] Column)>();
        var leftOut = new List<Predictor>();
        foreach (var (predictor, column) in offered)
        {
            var reason = predictor.LeftOut ?? Fault(column);
            if (reason is null)
                kept.Add((predictor, column));
            else
                leftOut.Add(predictor with { LeftOut = reason });
        }

        Predictors = kept.ConvertAll(each => each.Predictor);
        LeftOut = leftOut;
        Values = new Matrix(rows, kept.Count);
        for (var column = 0; column < kept.Count; column++)
            Standardise(kept[column].Column, Values.Column(column));

        _standardised = new(() => new Standardised(Values, rescale: false));
    }

    /// <summary>One column for each of <see cref="Predictors"/>.</summary>
    public Matrix Values { get; }

    public IReadOnlyList<Predictor> Predictors { get; }

    public IReadOnlyList<Predictor> LeftOut { get; }

    /// <summary>
    /// The leading principal components, or fewer where the panel's rank is lower. Filled gaps are not standardised
    /// again.
    /// </summary>
    public PrincipalComponents Components(int count) =>
        _shared.Once(count, () => PrincipalComponents.Of(RequirePredictors()._standardised.Value, count));

    /// <exception cref="RefusalException">No predictor is left.</exception>
    public Panel RequirePredictors() => Predictors.Count > 0 ? this : throw NoneLeft(LeftOut);

    public static RefusalException NoneLeft(IReadOnlyList<Predictor> leftOut)
    {
        if (leftOut.Count == 0)
            return new(
                "sample.no_predictors",
                "There are no predictors.",
                "List series other than the target under 'predictors'."
            );

        return new(
            "sample.no_predictors",
            $"Every predictor was left out; {leftOut[0].Series}, because {leftOut[0].LeftOut}.",
            "List others under 'predictors', or set a 'window' or 'start' that they cover."
        );
    }

    /// <summary>Why a column cannot be used; null when it can. Up to a tenth of it may be missing.</summary>
    public static string? Fault(double[] column)
    {
        var present = Present(column);
        var missing = column.Length - present.Length;
        if (missing * 10 > column.Length)
            return $"{missing} of the {column.Length} values in its window are missing";

        if (Array.TrueForAll(present, value => value == present[0]))
            return "it is constant";

        var variance = Vectors.Variance(present);
        var canStandardise = variance > 0 && double.IsFinite(variance);
        return canStandardise ? null : "its values are too large or too small to standardise";
    }

    private static double[] Present(double[] column) =>
        Array.TrueForAll(column, double.IsFinite) ? column : [.. column.Where(double.IsFinite)];

    private static void Standardise(double[] column, Span<double> standardised)
    {
        var present = Present(column);
        var mean = Vectors.Mean(present);
        var scale = Math.Sqrt(Vectors.Variance(present));
        for (var row = 0; row < column.Length; row++)
            standardised[row] = double.IsFinite(column[row]) ? (column[row] - mean) / scale : 0;
    }
}
