using Archive.Core;
using Archive.Experiments.Samples;
using Archive.Experiments.Transformations;

namespace Archive.Experiments.Models.MixedFrequency;

/// <summary>A predictor on its own calendar, from the sample's start to its own ragged edge.</summary>
internal sealed record RaggedSeries(Predictor Predictor, Observations Values)
{
    public SeriesId Series => Predictor.Series;

    public bool IsUsed => Predictor.LeftOut is null;

    public RaggedSeries LeftOut(string? reason) => IsUsed ? this with { Predictor = Predictor with { LeftOut = reason } } : this;
}

/// <summary>Reads the predictors for the models that mix frequencies.</summary>
internal static class Indicators
{
    private const int FewestValues = 8;

    /// <summary>
    /// A series more frequent than <paramref name="finest"/> is averaged to that, and one less frequent than <paramref name="coarsest"/> is left out.
    /// </summary>
    public static IReadOnlyList<RaggedSeries> Of(Sample sample, Frequency finest, Frequency coarsest)
    {
        if (sample.History.Frequency.IsDated())
        {
            throw new RefusalException("model.frequency", $"This model forecasts months or longer periods, and {sample.Target.Series} is {sample.History.Frequency.Name()}.",
                "Use 'di' or another regression model.");
        }
        return [.. sample.Predictors.Select(series =>
        {
            var (predictor, prepared) = sample.Offered(series);
            var values = AtMost(finest, prepared?.Values ?? Observations.Empty(finest)).Between(sample.Periods[0], null);
            return new RaggedSeries(predictor, values).LeftOut(values.Frequency > coarsest ? $"it is only {values.Frequency.Name()}" : Fault(values));
        })];
    }

    /// <exception cref="RefusalException">None is used.</exception>
    public static IReadOnlyList<RaggedSeries> Used(IReadOnlyList<RaggedSeries> indicators) =>
        indicators.Any(indicator => indicator.IsUsed) ? [.. indicators.Where(indicator => indicator.IsUsed)]
            : throw Panel.NoneLeft([.. indicators.Select(indicator => indicator.Predictor)]);

    public static Observations AtMost(Frequency finest, Observations values) => values.Frequency < finest ? FrequencyConversion.Convert(values, finest) : values;

    /// <summary>Why a series is of no use; null when it is.</summary>
    public static string? Fault(Observations values)
    {
        double[] present = [.. values.Cells.ToArray().Where(double.IsFinite)];
        return present.Length < FewestValues ? $"it has {present.Length} values in the sample, fewer than {FewestValues}" : Panel.Fault(present);
    }
}
