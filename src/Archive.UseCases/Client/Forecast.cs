using Archive.Core;

namespace Archive.Client;

/// <summary>One recorded forecast.</summary>
public sealed class Forecast
{
    private readonly ForecastRecorded _record;

    internal Forecast(ForecastRecorded record, Moment origin)
    {
        _record = record;
        Origin = origin;
    }

    /// <summary>The id that <c>replay</c>, <c>explain</c> and <c>receipt</c> take.</summary>
    public string Id => _record.Id;

    /// <summary>The model's name in its experiment.</summary>
    public string Model => _record.Model;

    /// <summary>The moment whose information it used.</summary>
    public Moment Origin { get; }

    /// <summary>The series forecast, as <c>dataset/NAME</c>.</summary>
    public string Target => _record.Target;

    /// <summary>The period forecast.</summary>
    public TimePeriod Period => _record.Period;

    /// <summary>Periods from the one that holds the origin.</summary>
    public int Horizon => _record.Horizon;

    /// <summary>NaN where the model failed.</summary>
    public double Value => _record.Result.Value;

    /// <summary>By rising level; empty for a point forecast.</summary>
    public IReadOnlyList<(double Level, double Value)> Quantiles =>
        [.. _record.Result.Quantiles.Select(quantile => (quantile.Level, quantile.Value))];

    /// <summary>Why there is no value; null when there is one.</summary>
    public string? Failure => _record.Result.Failure;
}
