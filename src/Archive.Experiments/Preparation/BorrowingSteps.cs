using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Inputs;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Preparation;

/// <summary>A step that rebuilds a series with the help of another, taken as published and averaged to the same frequency.</summary>
internal abstract class BorrowingStep : PreparationStep
{
    protected abstract Setting<string?> Donor { get; }

    public override IReadOnlyList<Setting> Settings => [Donor];

    public override Treatment Fit(SeriesId series, Observations values, SettingValues settings, KnownData data)
    {
        var donor = data.Resolve(settings.Get(Donor)!);
        if (donor == series)
            return Treatment.None;
        var help = FrequencyConversion.Convert(data.Find(donor)!, values.Frequency);
        return new($"{Kind} from {donor}", vintage =>
            Rebuild(vintage, help)
            ?? throw new RefusalException(
                "prepare.no_overlap",
                $"{series} and {donor} share no run of values that '{Kind}' can use.",
                "Name another series. A splice needs positive values."
            )
        );
    }

    /// <summary>Null where the two have nothing in common.</summary>
    protected abstract Observations? Rebuild(Observations series, Observations donor);

    protected override void Check(SettingValues settings)
    {
        if (!settings.Has(Donor))
            throw settings.Refuse(Donor, $"'{Kind}' needs a second series.", $"Add {Donor.Name} = \"NAME\".");
    }

    /// <summary>The newest run of consecutive periods in which every series has a value.</summary>
    protected static TimePeriod[] NewestRun(params Observations[] all) =>
        [
            .. all[0]
                .Rows()
                .Select(row => row.Period)
                .Reverse()
                .SkipWhile(period => !Covers(all, period))
                .TakeWhile(period => Covers(all, period))
                .Reverse(),
        ];

    private static bool Covers(Observations[] all, TimePeriod period) =>
        Array.TrueForAll(all, series => double.IsFinite(series[period]));
}

internal sealed class SpliceStep : BorrowingStep
{
    public override string Kind => "splice";

    public override string Summary => "Keeps the series' long-run growth and takes its fluctuations from another.";

    protected override Setting<string?> Donor { get; } =
        Setting.Series("cycle", "The series that gives the fluctuations. Required.");

    protected override Observations? Rebuild(Observations series, Observations donor)
    {
        var trend = Transforms.Log(series);
        var cycle = Transforms.Log(donor);
        return NewestRun(trend, cycle) is not [var first, ..] periods
            ? null
            : Observations.Of(
                first,
                Array.ConvertAll(
                    Splice
                        .Of(
                            Array.ConvertAll(periods, period => trend[period]),
                            Array.ConvertAll(periods, period => cycle[period])
                        )
                        .Values,
                    Portable.Exp
                )
            );
    }
}

internal sealed class BackcastStep : BorrowingStep
{
    public override string Kind => "backcast";

    public override string Summary => "Extends the series back over the span of a longer one, and fills its gaps.";

    protected override Setting<string?> Donor { get; } =
        Setting.Series("by", "The long series that explains it. Required.");

    protected override Observations? Rebuild(Observations series, Observations donor)
    {
        if (series.LastWithValue is not { } last || NewestRun(donor.Between(null, last)) is not [var first, ..] periods)
            return null;
        var filled = Backcast
            .Of(
                Array.ConvertAll(periods, period => series[period]),
                Matrix.FromColumns(Array.ConvertAll(periods, period => donor[period]))
            )
            .Values;
        var start = series.First < first ? series.First!.Value : first;
        return Observations.Of(
            start,
            [
                .. Enumerable
                    .Range(0, last.Since(start) + 1)
                    .Select(start.Plus)
                    .Select(period =>
                        period >= first && period <= periods[^1] ? filled[period.Since(first)] : series[period]
                    ),
            ]
        );
    }
}
