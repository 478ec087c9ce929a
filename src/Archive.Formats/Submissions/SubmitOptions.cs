namespace Archive.Formats.Submissions;

/// <summary>What the user says about files of forecasts. Whatever is null is found from each file.</summary>
internal sealed record SubmitOptions
{
    /// <summary>The name for the forecasts of a file that holds one model's.</summary>
    public string? Model { get; init; }

    /// <summary>
    /// Each <c>SERIES</c>, for a file with one target, or <c>LABEL=SERIES</c>. With labels, the file's other targets
    /// are passed over.
    /// </summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    /// <summary>The transform that the values are in.</summary>
    public string? Transform { get; init; }

    /// <summary>
    /// True where the values are levels, and the transform is to be computed along each forecast's own path.
    /// </summary>
    public bool FromLevels { get; init; }

    /// <summary>The path of the Survey of Professional Forecasters' list of deadlines.</summary>
    public string? Dates { get; init; }

    /// <summary>True where the file was uploaded, so that its name is no path and it has no files beside it.</summary>
    public bool IsUpload { get; init; }

    /// <summary>The dataset, layout, frequency and the ways of writing, as for an import.</summary>
    public ImportOptions Reading { get; init; } = new();
}
