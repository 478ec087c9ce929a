using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models;

/// <summary>
/// Another model's forecast with quantiles from its own past errors. Each past period gives one error, that of the
/// forecast made about as long before the period's end as this one, so daily origins do not count one outcome twenty
/// times and bands narrow as the release nears.
/// </summary>
internal sealed class ErrorQuantiles : Forecaster
{
    public const string Name = "quantiles";

    public static readonly Setting<string?> Of = Setting.Text(
        "model",
        null,
        "The model whose errors are used; without it, the nearest one above that stands alone."
    );
    public static readonly Setting<IReadOnlyList<double>> Levels = Setting.Numbers(
        "levels",
        [0.05, 0.25, 0.5, 0.75, 0.95],
        0.001,
        0.999,
        "The probabilities, rising."
    );

    private static readonly Setting<int> MinErrors = Setting.Integer(
        "min_errors",
        8,
        2,
        10_000,
        "With fewer known errors it makes no forecast."
    );
    private static readonly Setting<int?> MaxErrors = Setting.OptionalInteger(
        "max_errors",
        2,
        100_000,
        "Uses only that many of the latest errors; without it, all."
    );

    public override string Kind => Name;

    public override string Summary =>
        "Another model's forecast, with quantiles from that model's past real-time errors.";

    public override IReadOnlyList<Setting> Settings => [Of, Levels, MinErrors, MaxErrors];

    public override IReadOnlyList<string> DependsOn(SettingValues settings, IReadOnlyList<string> above)
    {
        if (settings.Get(Of) is { } named)
            return [named];

        if (above.Count == 0)
            throw settings.Refuse(
                Of,
                "'quantiles' has no model above it.",
                "List it below the model whose errors it uses."
            );

        return [above[^1]];
    }

    public override ForecastResult Forecast(ForecastTask task)
    {
        var model = task.Dependencies[0];
        var current = task.CurrentOf(model);
        if (current is null)
            throw new RefusalException(
                "model.no_base",
                $"'{model}' made no forecast at this origin.",
                "See the reason recorded for it."
            );

        double[] errors = [.. PastForecasts(task).Select(forecast => forecast.Error).Order()];
        var minErrors = task.Get(MinErrors);
        if (errors.Length < minErrors)
            throw new RefusalException(
                "sample.too_short",
                $"It knows of {Counts.Of(errors.Length, "past error")}, and quantiles need at least {minErrors}.",
                "Start the origins earlier, or lower 'min_errors'."
            );

        var point = current.Value;
        var quantiles = task.Get(Levels).Select(level => new Quantile(level, point + ErrorAt(errors, level)));
        return new(point, [.. quantiles], null);
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var rows = new List<object?[]>();
        foreach (var past in PastForecasts(task))
            rows.Add([past.Period, past.Value, past.Outcome, past.Error]);

        var table = new Table("errors", ["period", "forecast", "outcome", "error"], rows)
        {
            Title = $"Past errors of {task.Dependencies[0]}, as known at the origin",
        };
        return [table];
    }

    protected override void Check(SettingValues settings)
    {
        var levels = settings.Get(Levels);
        if (levels.Count == 0 || levels.Zip(levels.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw settings.Refuse(Levels, "The quantiles' levels must rise.", "Write them as [0.05, 0.5, 0.95].");

        if (settings.Get(MaxErrors) < settings.Get(MinErrors))
            throw settings.Refuse(
                MaxErrors,
                "'max_errors' is below 'min_errors'.",
                "Raise the one or lower the other."
            );
    }

    private static IEnumerable<PastForecast> PastForecasts(ForecastTask task) =>
        task.Comparable(task.ForecastsOf(task.Dependencies[0])).TakeLast(task.Get(MaxErrors) ?? int.MaxValue);

    /// <summary>
    /// The next error falls below the k-th of n with probability k / (n + 1), so this rule (R's type 6) keeps its
    /// coverage in small samples.
    /// </summary>
    private static double ErrorAt(double[] sorted, double level)
    {
        var position = Math.Clamp(level * (sorted.Length + 1) - 1, 0, sorted.Length - 1);
        var below = Math.Min((int)position, sorted.Length - 2);
        return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }
}
