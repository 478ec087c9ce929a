using Archive.Core;
using Archive.Experiments.Analyses.Factors;
using Archive.Experiments.Samples;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Models.MixedFrequency;

/// <summary>A predictor on its own calendar, from the sample's start to its own ragged edge.</summary>
internal sealed record RaggedSeries(Predictor Predictor, Observations Values)
{
    public SeriesId Series => Predictor.Series;

    public bool IsUsed => Predictor.LeftOut is null;

    public RaggedSeries LeftOut(string? reason) =>
        IsUsed ? this with { Predictor = Predictor with { LeftOut = reason } } : this;
}

/// <summary>Reads the predictors for the models that mix frequencies.</summary>
internal static class Indicators
{
    /// <summary>
    /// A series more frequent than <paramref name="finest"/> is averaged to that, and one less frequent than
    /// <paramref name="coarsest"/> is left out.
    /// </summary>
    public static IReadOnlyList<RaggedSeries> Of(Sample sample, Frequency finest, Frequency coarsest)
    {
        var indicators = new List<RaggedSeries>();
        foreach (var series in sample.RequireLongPeriods().Predictors)
        {
            var (predictor, prepared) = sample.Offered(series);
            var converted = FrequencyConversion.AtMost(finest, prepared?.Values ?? Observations.Empty(finest));
            var values = converted.Between(sample.Periods[0], null);
            indicators.Add(new RaggedSeries(predictor, values).LeftOut(MixedPanel.Fault(values, coarsest)));
        }

        return indicators;
    }

    /// <exception cref="RefusalException">None is used.</exception>
    public static IReadOnlyList<RaggedSeries> Used(IReadOnlyList<RaggedSeries> indicators)
    {
        var used = indicators.Where(indicator => indicator.IsUsed).ToList();
        if (used.Count == 0)
            throw Panel.NoneLeft([.. indicators.Select(indicator => indicator.Predictor)]);

        return used;
    }

    /// <summary>
    /// For a factor model, months and quarters mix. A target of longer periods has its indicators averaged to those.
    /// </summary>
    public static IReadOnlyList<RaggedSeries> Offered(Sample sample)
    {
        var frequency = sample.History.Frequency;
        return frequency <= Frequency.Quarterly
            ? Of(sample, Frequency.Monthly, Frequency.Quarterly)
            : Of(sample, frequency, frequency);
    }

    /// <summary>The target, then the indicators.</summary>
    /// <exception cref="RefusalException">The target, or every predictor, is of no use.</exception>
    public static MixedPanel PanelOf(Sample sample)
    {
        var offered = Offered(sample);
        var target = sample.History.Between(sample.Periods[0], null);
        if (MixedPanel.Fault(target, target.Frequency) is { } fault)
            throw new RefusalException(
                "sample.too_short",
                $"{sample.Target.Series} cannot be modelled: {fault}.",
                "Use a longer window or a later origin."
            );

        var used = Used(offered);
        return MixedPanel.Of(
            [sample.Target.Series, .. used.Select(indicator => indicator.Series)],
            [target, .. used.Select(indicator => indicator.Values)]
        );
    }

    /// <summary>
    /// The same series on the same calendar, as a later sample has them. One that it no longer offers has no values.
    /// </summary>
    public static MixedPanel AsIn(this MixedPanel panel, Sample later)
    {
        List<Observations> values = [later.History];
        foreach (var (series, earlier) in panel.Series.Zip(panel.Values).Skip(1))
            values.Add(ValuesIn(later, series, earlier.Frequency));

        return panel with
        {
            Values = [.. values],
        };
    }

    private static Observations ValuesIn(Sample sample, SeriesId series, Frequency frequency)
    {
        var prepared = sample.Predictors.Contains(series) ? sample.Offered(series).Prepared : null;
        return prepared is null
            ? Observations.Empty(frequency)
            : FrequencyConversion.AtMost(frequency, prepared.Values);
    }
}
