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
    /// A series more frequent than <paramref name="finest"/> is averaged to that, and one less frequent than <paramref name="coarsest"/> is left out.
    /// </summary>
    public static IReadOnlyList<RaggedSeries> Of(Sample sample, Frequency finest, Frequency coarsest) =>
        [
            .. sample
                .RequireLongPeriods()
                .Predictors.Select(series =>
                {
                    var (predictor, prepared) = sample.Offered(series);
                    var values = FrequencyConversion
                        .AtMost(finest, prepared?.Values ?? Observations.Empty(finest))
                        .Between(sample.Periods[0], null);
                    return new RaggedSeries(predictor, values).LeftOut(MixedPanel.Fault(values, coarsest));
                }),
        ];

    /// <exception cref="RefusalException">None is used.</exception>
    public static IReadOnlyList<RaggedSeries> Used(IReadOnlyList<RaggedSeries> indicators) =>
        indicators.Any(indicator => indicator.IsUsed)
            ? [.. indicators.Where(indicator => indicator.IsUsed)]
            : throw Panel.NoneLeft([.. indicators.Select(indicator => indicator.Predictor)]);

    /// <summary>For a factor model, months and quarters mix. A target of longer periods has its indicators averaged to those.</summary>
    public static IReadOnlyList<RaggedSeries> Offered(Sample sample) =>
        sample.History.Frequency <= Frequency.Quarterly
            ? Of(sample, Frequency.Monthly, Frequency.Quarterly)
            : Of(sample, sample.History.Frequency, sample.History.Frequency);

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

    /// <summary>The same series on the same calendar, as a later sample has them. One that it no longer offers has no values.</summary>
    public static MixedPanel AsIn(this MixedPanel panel, Sample later) =>
        panel with
        {
            Values =
            [
                later.History,
                .. panel
                    .Series.Zip(panel.Values)
                    .Skip(1)
                    .Select(own =>
                        later.Predictors.Contains(own.First) && later.Offered(own.First).Prepared is { } prepared
                            ? FrequencyConversion.AtMost(own.Second.Frequency, prepared.Values)
                            : Observations.Empty(own.Second.Frequency)
                    ),
            ],
        };
}
