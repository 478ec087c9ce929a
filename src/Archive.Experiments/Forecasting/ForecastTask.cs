using Archive.Core;
using Archive.Experiments.Inputs;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;
using NodaTime;

namespace Archive.Experiments.Forecasting;

/// <summary>One question put to one model, with all that it may know.</summary>
internal sealed class ForecastTask
{
    public required SettingValues Settings { get; init; }

    /// <summary>The target, panel, components and designs, shared with the origin's other models.</summary>
    public required Sample Sample { get; init; }

    /// <summary>The information set itself, for a model that needs more than the sample.</summary>
    public required KnownData Data { get; init; }

    /// <summary>The period to forecast, which has no published value yet.</summary>
    public required TimePeriod Period { get; init; }

    /// <summary>Periods from the one that holds the origin.</summary>
    public required int Horizon { get; init; }

    public required long Seed { get; init; }

    /// <summary>How many it may use. The result must not depend on it.</summary>
    public required int Threads { get; init; }

    /// <summary>The names that <see cref="Forecaster.DependsOn"/> gave.</summary>
    public required IReadOnlyList<string> Dependencies { get; init; }

    /// <summary>
    /// One of those models' forecasts of this target, at this origin and all earlier ones, by origin and then period.
    /// Failures are left out.
    /// </summary>
    public required Func<string, IReadOnlyList<PastForecast>> ForecastsOf { get; init; }

    /// <summary>Shared by this model's tasks for this sample, so that one fit can serve every horizon.</summary>
    public required SharedWork AcrossHorizons { get; init; }

    /// <summary>Null unless this is a local run that may start programs.</summary>
    public ProgramRunner? Programs { get; init; }

    public Instant Origin => Data.Moment;

    /// <summary>Rows of the sample from its last to <see cref="Period"/>: at least 1.</summary>
    public int Steps => Sample.StepsTo(Period);

    public T Get<T>(Setting<T> setting) => Settings.Get(setting);

    /// <summary>The shared design of that shape for this task's steps.</summary>
    public Design Design(DesignShape shape) => Sample.Design(Steps, shape);

    /// <summary>That model's answer to this same question; null where it failed.</summary>
    public PastForecast? CurrentOf(string model) =>
        ForecastsOf(model).LastOrDefault(forecast => forecast.Origin == Origin && forecast.Period == Period);

    /// <summary>
    /// For each past period with an outcome, the forecast at this horizon that was made about as long before its end as
    /// this one is.
    /// </summary>
    public IEnumerable<PastForecast> Comparable(IEnumerable<PastForecast> forecasts)
    {
        var lead = LeadTime(Origin, Period);
        var byPeriod = forecasts.Where(past => past.Horizon == Horizon && past.HasOutcome).GroupBy(past => past.Period);
        return byPeriod.Select(period => period.MinBy(DistanceFromLead)!);

        long DistanceFromLead(PastForecast past) =>
            Math.Abs((LeadTime(past.Origin, past.Period) - lead).BclCompatibleTicks);
    }

    private static Duration LeadTime(Instant origin, TimePeriod period) =>
        period.LastDay.AtMidnight().InUtc().ToInstant() - origin;
}

/// <summary>A recorded forecast, as it looks from a later origin or its own.</summary>
/// <param name="Outcome">The target's value as known at the origin that looks back; NaN while there is none.</param>
internal sealed record PastForecast(Instant Origin, TimePeriod Period, int Horizon, double Value, double Outcome)
{
    public bool HasOutcome => !double.IsNaN(Outcome);

    public double Error => Outcome - Value;
}
