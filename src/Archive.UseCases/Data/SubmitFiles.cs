using Archive.Core;
using Archive.Formats.Submissions;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Data;

/// <summary>What the user says about files of forecasts. Whatever is null is found from each file.</summary>
/// <param name="Experiment">The experiment that they join. A new name starts one.</param>
internal sealed record SubmitFilesRequest(string Experiment)
{
    /// <summary>The name for the forecasts of a file that holds one model's.</summary>
    public string? Model { get; init; }

    /// <summary>Each <c>SERIES</c>, for a file with one target, or <c>LABEL=SERIES</c>.</summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    /// <summary>The transform that the values are in.</summary>
    public string? Transform { get; init; }

    /// <summary>True where the values are levels, to be transformed along each forecast's own path.</summary>
    public bool FromLevels { get; init; }

    /// <summary>The path of the Survey of Professional Forecasters' list of deadlines.</summary>
    public string? Dates { get; init; }

    public ReadingOptions Reading { get; init; } = new();

    /// <summary>Reads and checks everything, and stores nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>The name of the token that asked for it, if one did.</summary>
    public string Actor { get; init; } = "";
}

/// <summary>Records the forecasts in files that were made elsewhere: all of them, or none.</summary>
internal static class SubmitFiles
{
    /// <summary>The layouts that <see cref="ReadingOptions.Format"/> may name.</summary>
    public static IEnumerable<string> Layouts => SubmissionReader.Formats;

    /// <param name="open">Called once the files have been read.</param>
    public static async Task<Report> FromPathsAsync(
        Func<Task<Session>> open,
        IReadOnlyList<string> paths,
        SubmitFilesRequest request
    )
    {
        var options = OptionsOf(request);
        var files = SubmissionReader.Read(paths, options);
        var session = await open();
        return await SubmitForecasts.RunAsync(
            session,
            request.Experiment,
            files,
            options,
            request.DryRun,
            request.Actor
        );
    }

    /// <summary>Never touches the file system, whatever the name says.</summary>
    public static Task<Report> FromUploadAsync(Session session, string name, byte[] content, SubmitFilesRequest request)
    {
        var options = OptionsOf(request);
        var files = SubmissionReader.Read(name, content, options);
        return SubmitForecasts.RunAsync(session, request.Experiment, files, options, request.DryRun, request.Actor);
    }

    private static SubmitOptions OptionsOf(SubmitFilesRequest request) =>
        new()
        {
            Model = request.Model,
            Targets = request.Targets,
            Transform = request.Transform,
            FromLevels = request.FromLevels,
            Dates = request.Dates,
            Reading = request.Reading.ToImportOptions(),
        };
}
