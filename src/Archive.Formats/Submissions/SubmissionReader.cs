using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Submissions;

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
        ReadAll(Disk.Files(paths), paths, options);

    /// <summary>Reads an upload, and never touches the file system.</summary>
    public static IReadOnlyList<SubmittedFile> Read(string name, byte[] content, SubmitOptions options) =>
        ReadAll([new InputFile(name, name, content, IsAlone: true)], [name], options with { IsUpload = true });

    private static IReadOnlyList<SubmittedFile> ReadAll(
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

        var files = new List<SubmittedFile>();
        foreach (var file in given.SelectMany(Unpacker.Unpack))
            files.Add(ReadFile(file, options, isNamed: file.IsAlone || paths.Contains(file.Place)));

        if (files.TrueForAll(file => file.Claims.Count == 0))
            throw NoForecasts(files, paths);

        return files;
    }

    /// <param name="isNamed">True where the user named this very file, so that it may not be passed over.</param>
    private static SubmittedFile ReadFile(InputFile file, SubmitOptions options, bool isNamed)
    {
        var notes = new Notes();
        var isSkipped = !isNamed && (FileNames.IsNotData(file.Name) || file.Folder == "hub-config");
        Grid[] grids = isSkipped
            ? []
            : [.. GridReader.Read(file, options.Reading, notes).Where(grid => grid.RowCount > 0)];

        var claims = new List<Claim>();
        string? format = null;
        foreach (var grid in grids)
        {
            var (layout, headerRow) = FindHeader(grid, options.Reading.Format);
            if (layout is null)
                continue;

            format ??= layout.Name;
            var sheet = new SubmissionSheet(file, grid, headerRow, options, notes);
            claims.AddRange(layout.Read(sheet).Where(claim => !double.IsNaN(claim.Value)));
        }

        if (format is null && isNamed)
            throw NoHeader(file, grids);

        if (format is null)
            notes.Add("Passed over: it has no header of forecasts.");

        return new SubmittedFile(file.Place, format ?? ImportedFile.NoFormat, Digest.Of(file.Content), claims, notes);
    }

    /// <param name="format">The only layout to try, where the user names one.</param>
    private static (ISubmissionLayout? Layout, int Row) FindHeader(Grid grid, string? format)
    {
        var candidates = Array.FindAll(Layouts, layout => format is null || layout.Name == format);
        for (var row = 0; row < Math.Min(Heading.MaxStartRow, grid.RowCount); row++)
        {
            var keys = Heading.Keys(grid, row);
            var found = Array.Find(candidates, layout => layout.IsHeader(keys));
            if (found is not null)
                return (found, row);
        }

        return (null, 0);
    }

    private static RefusalException NoHeader(InputFile file, Grid[] grids)
    {
        var cause = "It holds no data.";
        if (grids.Length > 0)
        {
            var firstRow = string.Join(", ", grids[0].Texts(0));
            cause = $"No header of forecasts was found; it starts with {Words.Quote(firstRow)}.";
        }

        return new RefusalException(
            "submit.layout",
            cause,
            "Give it the columns model, origin, target, period and value, "
                + "or use a hubverse, SPF, Focus or Bank of England file.",
            $"{file.Place}:1"
        );
    }

    private static RefusalException NoForecasts(List<SubmittedFile> files, IReadOnlyList<string> paths)
    {
        // The first file's last notes say why its rows were passed over.
        var reasons = files.Take(1).SelectMany(file => file.Notes.Lines.TakeLast(2));
        return new RefusalException(
            "submit.no_forecasts",
            string.Join(' ', reasons.Prepend("It holds no forecast.")),
            "Name a file with a row for each forecast.",
            string.Join(", ", paths.Take(3))
        );
    }
}
