using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.UnitRoots;
using Archive.Experiments.Inputs;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Preparation;

/// <summary>
/// Garnitskiy's (2020) choice of transformation: the mildest one after which the augmented Dickey-Fuller test rejects a
/// unit root.
/// </summary>
internal sealed class StationaryStep : PreparationStep
{
    private static readonly Setting<double> Level = Setting.Number("level", 0.05, 0.001, 0.5, "The test's level.");
    private static readonly Setting<int> Rows = Setting.Integer(
        "rows",
        500,
        20,
        100_000,
        "The test looks at this many of the newest values."
    );

    private static readonly Treatment[] ForAnySign =
    [
        TransformStep.By("1"),
        TransformStep.By("2"),
        TransformStep.By("3"),
    ];

    private static readonly Treatment[] ForPositive =
    [
        TransformStep.By("1"),
        TransformStep.By("4"),
        TransformStep.By("5"),
        TransformStep.By("6"),
        new("third difference of the log", values => Transforms.Difference(Transforms.Apply(values, "6"))),
    ];

    public override string Kind => "stationary";

    public override string Summary => "Takes logs and differences until the ADF test rejects a unit root.";

    public override IReadOnlyList<Setting> Settings => [Level, Rows];

    public override bool ReplacesOwnCode => true;

    public override Treatment Fit(SeriesId series, Observations values, SettingValues settings, KnownData data)
    {
        var candidates = values.Rows().Any(row => row.Value <= 0) ? ForAnySign : ForPositive;
        var tried = new List<(Treatment Treatment, double PValue)>();
        foreach (var candidate in candidates)
        {
            var pValue = UnitRootPValue(candidate.Apply(values), settings.Get(Rows));
            tried.Add((candidate, pValue));
            if (pValue < settings.Get(Level))
                break;
        }

        // Where none rejects, the one that comes nearest.
        var chosen = tried.MinBy(attempt => attempt.PValue).Treatment;
        return chosen with { Description = $"{chosen.Description} by ADF" };
    }

    private static double UnitRootPValue(Observations values, int rows)
    {
        double[] sample = [.. values.Cells.ToArray().Where(double.IsFinite).TakeLast(rows)];
        var isConstant = Array.TrueForAll(sample, value => value == sample[0]);
        return isConstant ? 0 : DickeyFuller.Augmented(sample, Deterministic.Constant).P;
    }
}

internal sealed class OutlierStep : PreparationStep
{
    private static readonly Setting<double> Ranges = Setting.Number(
        "ranges",
        Outliers.DefaultRanges,
        0.5,
        1000,
        "A value this many interquartile ranges from the median is an outlier."
    );

    public override string Kind => "outliers";

    public override string Summary =>
        "Replaces each outlier by the median of the five values before it. "
        + "List it after the step that makes the series stationary.";

    public override IReadOnlyList<Setting> Settings => [Ranges];

    public override Treatment Fit(SeriesId series, Observations values, SettingValues settings, KnownData data)
    {
        var cells = values.Cells.ToArray();
        var treated = Outliers.Replace(cells, settings.Get(Ranges));
        var outliers = Outliers.Find(cells, settings.Get(Ranges));
        var replacements = outliers.ToDictionary(row => values.Start + row, row => treated[row]);
        if (replacements.Count == 0)
            return Treatment.None;

        return new($"outliers replaced: {replacements.Count}", vintage =>
            vintage.Map((period, value) => replacements.GetValueOrDefault(period.Index, value))
        );
    }
}

internal sealed class SeasonalStep : PreparationStep
{
    private static readonly Setting<bool> Always = Setting.Flag(
        "always",
        false,
        "True adjusts every series; false only those that an F test finds seasonal at 1%."
    );
    private static readonly Setting<bool> Multiplicative = Setting.Flag(
        "multiplicative",
        false,
        "True adjusts the logarithm of a series that is always positive."
    );

    public override string Kind => "seasonal";

    public override string Summary => "Classical seasonal adjustment of monthly, quarterly and half-yearly series.";

    public override IReadOnlyList<Setting> Settings => [Always, Multiplicative];

    public override Treatment Fit(SeriesId series, Observations values, SettingValues settings, KnownData data)
    {
        if (values.Frequency.IsDated() || values.Frequency == Frequency.Annual)
            return Treatment.None;

        var inLogs = settings.Get(Multiplicative) && !values.Rows().Any(row => row.Value <= 0);
        var cells = (inLogs ? Transforms.Log(values) : values).Cells.ToArray();
        var seasons = values.Frequency.PerYear();

        // A series that is not found seasonal comes back as the same array.
        if (!settings.Get(Always) && SeasonalAdjustment.IfSeasonal(cells, seasons) == cells)
            return Treatment.None;

        var figure = SeasonalAdjustment.Of(cells, seasons).Figure;
        return new("seasonally adjusted", vintage => vintage.Map(Adjust));

        double Adjust(TimePeriod period, double value)
        {
            // An earlier vintage may begin before the values that were fitted, so the remainder may be negative.
            var season = ((period.Index - values.Start) % seasons + seasons) % seasons;
            return inLogs ? value / PortableMath.Exp(figure[season]) : value - figure[season];
        }
    }
}
