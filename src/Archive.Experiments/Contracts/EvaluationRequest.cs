using Archive.Core;

namespace Archive.Experiments.Contracts;

internal sealed record EvaluationRequest
{
    /// <summary>
    /// <c>first</c> (the default), a number, <c>latest</c>, or a time after the period's end such as <c>90d</c>.
    /// </summary>
    public string? Truth { get; init; }

    /// <summary>Default: the first model.</summary>
    public string? Benchmark { get; init; }

    /// <summary>The models to score beside the benchmark. Default: all.</summary>
    public IReadOnlyList<string> Models { get; init; } = [];

    /// <summary>The first period forecast that is scored.</summary>
    public TimePeriod? From { get; init; }

    public TimePeriod? To { get; init; }

    /// <summary>Takes the outcomes as they were known then.</summary>
    public Moment? AsOf { get; init; }

    /// <summary>
    /// Scores each model on the origins that it shares with the benchmark, instead of those that all share.
    /// </summary>
    public bool Pairwise { get; init; }

    /// <summary>
    /// Leaves out submitted forecasts that were received late; an earlier one that was on time stands in.
    /// </summary>
    public bool OnTime { get; init; }

    /// <summary>Days after its origin's own in which a submitted forecast still counts as on time.</summary>
    public int GraceDays { get; init; }

    /// <summary>Scores by business days to release, and the gain from updating, instead of by horizon.</summary>
    public bool ByDays { get; init; }

    /// <summary>
    /// With <see cref="ByDays"/>, an experiment whose forecasts are the once-a-period yardstick. Default: this one's
    /// own.
    /// </summary>
    public string? Monthly { get; init; }

    /// <summary>The same experiment run on later data, to compare with.</summary>
    public string? Hindsight { get; init; }
}
