using Archive.Experiments.Contracts;

namespace Archive.UseCases.Audit;

/// <summary>How closely a check looks at forecasts.</summary>
internal sealed record AuditDepth
{
    /// <summary>Shows a row for each, rather than counts alone.</summary>
    public bool ListsForecasts { get; init; }

    /// <summary>Makes each forecast and analysis again. A user's program is never run.</summary>
    public bool Replays { get; init; }

    /// <summary>Scores an export's forecasts, which no archive holds for <c>evaluate</c>. Null for none.</summary>
    public EvaluationRequest? Scores { get; init; }

    public bool LooksAtForecasts => ListsForecasts || Replays || Scores is not null;
}
