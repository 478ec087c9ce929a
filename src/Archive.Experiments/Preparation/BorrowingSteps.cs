using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Inputs;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Preparation;

/// <summary>
/// A step that rebuilds a series with the help of another, taken as published and averaged to the same frequency.
/// </summary>
internal abstract class BorrowingStep : PreparationStep
{
    protected abstract Setting<string?> Donor { get; }

    public override IReadOnlyList<Setting> Settings => [Donor];

    public override Treatment Fit(SeriesId series, Observations values, SettingValues settings, KnownData data)
    {
        var donor = data.Resolve(settings.Get(Donor)!);
        if (donor == series)
            return Treatment.None;

        var donorValues = FrequencyConversion.Convert(data.Find(donor)!, values.Frequency);
        return new($"{Kind} from {donor}", vintage =>
            Rebuild(vintage, donorValues)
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
    protected static TimePeriod[] NewestRun(params Observations[] all)
    {
        var newestFirst = all[0].Rows().Select(row => row.Period).Reverse();
        var run = newestFirst.SkipWhile(period => !IsCovered(period)).TakeWhile(IsCovered);
        return [.. run.Reverse()];

        bool IsCovered(TimePeriod period) => Array.TrueForAll(all, series => double.IsFinite(series[period]));
    }

    protected static double[] ValuesIn(TimePeriod[] periods, Observations series) =>
        Array.ConvertAll(periods, period => series[period]);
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
        var periods = NewestRun(trend, cycle);
        if (periods.Length == 0)
            return null;

        var logs = Splice.Of(ValuesIn(periods, trend), ValuesIn(periods, cycle)).Values;
        return Observations.Of(periods[0], Array.ConvertAll(logs, PortableMath.Exp));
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
        if (series.LastWithValue is not { } last)
            return null;

        var periods = NewestRun(donor.Between(null, last));
        if (periods.Length == 0)
            return null;

        var filled = Backcast.Of(ValuesIn(periods, series), Matrix.FromColumns(ValuesIn(periods, donor))).Values;

        // Outside the donor's run the series keeps its own values.
        var firstFilled = periods[0];
        var start = series.First < firstFilled ? series.First!.Value : firstFilled;
        var values = new double[last.Since(start) + 1];
        for (var row = 0; row < values.Length; row++)
        {
            var period = start.Plus(row);
            var isFilled = period >= firstFilled && period <= periods[^1];
            values[row] = isFilled ? filled[period.Since(firstFilled)] : series[period];
        }

        return Observations.Of(start, values);
    }
}
