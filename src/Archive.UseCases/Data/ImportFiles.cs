using Archive.Core;
using Archive.Formats;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Data;

/// <summary>What the user says about the files of one import. Whatever is null is found from each file.</summary>
internal sealed record ImportFilesRequest
{
    public ReadingOptions Reading { get; init; } = new();

    /// <summary>The publication time of a file that states none itself.</summary>
    public Moment? Published { get; init; }

    /// <summary>The name for the series of a file that holds one.</summary>
    public string? Series { get; init; }

    /// <summary>True when what a file leaves out is not withdrawn.</summary>
    public bool Partial { get; init; }

    /// <summary>Days from a period's end to its simulated release, or the path of a file of delays.</summary>
    public string? Delay { get; init; }

    /// <summary>The path of a side file that describes the series.</summary>
    public string? Metadata { get; init; }

    /// <summary>Stores each file's own bytes in the ledger too.</summary>
    public bool KeepSource { get; init; }

    public ImportRequest Recording { get; init; } = new();
}

/// <summary>Records the releases in files: all of them, or none.</summary>
internal static class ImportFiles
{
    /// <summary>The layouts that <see cref="ReadingOptions.Format"/> may name.</summary>
    public static IEnumerable<string> Layouts => ReleaseReader.Formats;

    /// <param name="paths">Files, folders and archives, or <c>-</c> for standard input.</param>
    public static Task<Report> FromPathsAsync(
        Session session,
        IReadOnlyList<string> paths,
        ImportFilesRequest request,
        CancellationToken cancel
    ) => ImportReleases.FilesAsync(session, paths, OptionsOf(request), request.Recording, cancel);

    /// <summary>Never touches the file system, whatever the name and the request say.</summary>
    public static Task<Report> FromUploadAsync(
        Session session,
        string name,
        byte[] content,
        ImportFilesRequest request,
        CancellationToken cancel
    )
    {
        var options = ImportReleases.WithKnownFrequencies(session, OptionsOf(request));
        var files = ReleaseReader.Read(name, content, options);
        return ImportReleases.RecordAsync(session, files, request.Recording, cancel);
    }

    private static ImportOptions OptionsOf(ImportFilesRequest request) =>
        request.Reading.ToImportOptions() with
        {
            Published = request.Published,
            Series = request.Series,
            Partial = request.Partial,
            Delay = request.Delay,
            Metadata = request.Metadata,
            KeepSource = request.KeepSource,
        };
}
