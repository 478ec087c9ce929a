using Archive.Core;

namespace Archive.Formats.Submissions;

/// <summary>One number of a file of forecasts, in the file's own terms.</summary>
/// <param name="Label">What the file calls the target; empty where it names none.</param>
/// <param name="Period">Null where the file gives only <see cref="Horizon"/>.</param>
internal sealed record Claim(
    string Model,
    Publication Origin,
    string Label,
    TimePeriod? Period,
    double Value,
    string Place
)
{
    public Statistic Statistic { get; init; }

    /// <summary>The probability of a quantile.</summary>
    public double Level { get; init; }

    public int Horizon { get; init; }

    /// <summary>The unit of <see cref="Horizon"/>, where the file's hub declares one.</summary>
    public Frequency? Unit { get; init; }

    /// <summary>Null where the file does not say.</summary>
    public string? Transform { get; init; }

    /// <summary>True for a published figure that the forecasters were given to start from.</summary>
    public bool IsHistory { get; init; }
}

internal enum Statistic
{
    Point,
    Median,
    Quantile,
    Draw,
}
