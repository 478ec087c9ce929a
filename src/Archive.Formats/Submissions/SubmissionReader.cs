using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Submissions;

/// <summary>One file of forecasts as it was understood. One that was passed over has no claims.</summary>
internal sealed record SubmittedFile(
    string Name,
    string Format,
    Digest Sha256,
    IReadOnlyList<Claim> Claims,
    Notes Notes
);

/// <summary>Reads forecasts made elsewhere from files, folders and archives, and finds each file's layout.</summary>
internal static class SubmissionReader
{
    private static readonly ISubmissionLayout[] Layouts =
    [
        new HubverseSubmission(),
        new BankOfEnglandSubmission(),
        new FocusSubmission(),
        new PlainSubmission(),
        new SpfSubmission(),
        new FocusExportSubmission(),
    ];

    public static IEnumerable<string> Formats =>
        Layouts.Select(layout => layout.Name).Distinct().Order(StringComparer.Ordinal);

    /// <exception cref="RefusalException">A file of forecasts is faulty, or none holds any.</exception>
    public static IReadOnlyList<SubmittedFile> Read(IReadOnlyList<string> paths, SubmitOptions options) =>
        Read(Disk.Files(paths), paths, options);

    /// <summary>Reads an upload, and never touches the file system.</summary>
    public static IReadOnlyList<SubmittedFile> Read(string name, byte[] content, SubmitOptions options) =>
        Read([new InputFile(name, name, content, IsAlone: true)], [name], options with { IsUpload = true });

    private static IReadOnlyList<SubmittedFile> Read(
        IEnumerable<InputFile> given,
        IReadOnlyList<string> paths,
        SubmitOptions options
    )
    {
        if (options.Reading.Format is { } format && !Formats.Contains(format))
            throw new RefusalException(
                "format.unknown",
                $"'{format}' is not a layout of forecasts.",
                Spelling.Suggest(format, Formats),
                "--format"
            );
        SubmittedFile[] files =
        [
            .. given
                .SelectMany(Unpacker.Unpack)
                .Select(file => Read(file, options, isNamed: file.IsAlone || paths.Contains(file.Place))),
        ];
        return files.Any(file => file.Claims.Count > 0)
            ? files
            : throw new RefusalException(
                "submit.no_forecasts",
                string.Join(
                    ' ',
                    ["It holds no forecast.", .. files.Take(1).SelectMany(file => file.Notes.Lines.TakeLast(2))]
                ),
                "Name a file with a row for each forecast.",
                string.Join(", ", paths.Take(3))
            );
    }

    private static SubmittedFile Read(InputFile file, SubmitOptions options, bool isNamed)
    {
        var notes = new Notes();
        var claims = new List<Claim>();
        var format = default(string);
        var grids =
            !isNamed && (FileNames.IsNotData(file.Name) || file.Folder == "hub-config")
                ? []
                : GridReader.Read(file, options.Reading, notes).Where(grid => grid.RowCount > 0).ToArray();
        foreach (var grid in grids)
        {
            var (header, layout) = Enumerable
                .Range(0, Math.Min(Heading.Reach, grid.RowCount))
                .Select(row => (row, Layout: Find(Heading.Keys(grid, row), options.Reading.Format)))
                .FirstOrDefault(found => found.Layout is not null);
            format ??= layout?.Name;
            claims.AddRange(
                layout?.Read(new(file, grid, header, options, notes)).Where(claim => !double.IsNaN(claim.Value)) ?? []
            );
        }
        if (format is null && isNamed)
        {
            throw new RefusalException(
                "submit.layout",
                grids.Length == 0
                    ? "It holds no data."
                    : $"No header of forecasts was found; it starts with {Words.Quote(string.Join(", ", grids[0].Texts(0)))}.",
                "Give it the columns model, origin, target, period and value, or use a hubverse, SPF, Focus or Bank of England file.",
                $"{file.Place}:1"
            );
        }
        if (format is null)
            notes.Add("Passed over: it has no header of forecasts.");
        return new(file.Place, format ?? ImportedFile.NoFormat, Digest.Of(file.Content), claims, notes);
    }

    private static ISubmissionLayout? Find(string[] keys, string? format) =>
        Array.Find(Layouts, layout => (format ?? layout.Name) == layout.Name && layout.Heads(keys));
}
