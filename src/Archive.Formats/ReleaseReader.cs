using Archive.Core;
using Archive.Formats.Drafts;
using Archive.Formats.Files;
using Archive.Formats.Layouts;

namespace Archive.Formats;

/// <summary>Turns files into releases. Every failure is a <see cref="RefusalException"/> with a place.</summary>
internal static class ReleaseReader
{
    /// <summary>The names that <see cref="ImportOptions.Format"/> takes.</summary>
    public static IEnumerable<string> Formats => LayoutRegistry.Names;

    /// <summary>
    /// Reads files, folders and archives lazily: paths in the order given, folders by name, archives as they are
    /// packed.
    /// </summary>
    public static IEnumerable<ImportedFile> Read(IReadOnlyList<string> paths, ImportOptions options)
    {
        var files = Disk.Files(paths).SelectMany(Unpacker.Unpack);
        var place = string.Join(", ", paths.Take(3));
        var sideFiles = SideFiles.Load(options, Disk.File);
        return ReadAll(files, place, options, sideFiles);
    }

    /// <summary>Reads a web reply or an upload, and never touches the file system.</summary>
    public static IEnumerable<ImportedFile> Read(string name, byte[] content, ImportOptions options)
    {
        var files = Unpacker.Unpack(new InputFile(name, name, content, IsAlone: true));
        var sideFiles = SideFiles.Load(options, path => throw SideFileNotAllowed(path, name));
        return ReadAll(files, name, options, sideFiles);
    }

    private static RefusalException SideFileNotAllowed(string path, string place) =>
        new(
            "import.side_file",
            $"The side file '{path}' cannot be read here.",
            "Give a delay in days, or use 'archive import'.",
            place
        );

    private static IEnumerable<ImportedFile> ReadAll(
        IEnumerable<InputFile> files,
        string place,
        ImportOptions options,
        SideFiles sideFiles
    )
    {
        LayoutRegistry.Check(options.Format);

        var frequencies = new Dictionary<SeriesId, Frequency>();
        var withEarlierFiles = options with
        {
            KnownFrequency = id =>
                frequencies.TryGetValue(id, out var seen) ? seen : options.KnownFrequency?.Invoke(id),
        };
        var attempts = ReadAhead.Map(
            files,
            file => file.Content.Length,
            file => (file, TryReadAhead(file, options, sideFiles))
        );

        var anyRead = false;
        Refusal? firstPassedOver = null;
        foreach (var (file, readAhead) in attempts)
        {
            var reading = readAhead ?? ReadOne(file, withEarlierFiles, sideFiles);
            foreach (var (id, frequency) in reading.Frequencies)
                frequencies.TryAdd(id, frequency);

            anyRead |= reading.PassedOver is null;
            firstPassedOver ??= reading.PassedOver;
            yield return reading.File;
        }

        if (!anyRead)
            throw new RefusalException(
                firstPassedOver ?? NoObservations.Because("There is no file in it.", place).Refusal
            );
    }

    /// <summary>
    /// Null when the reading depends on frequencies already known, which the files before this one may yet change.
    /// </summary>
    private static FileReading? TryReadAhead(InputFile file, ImportOptions options, SideFiles sideFiles)
    {
        var neededFrequency = false;
        try
        {
            var reading = ReadOne(file, options with { KnownFrequency = RecordNeed }, sideFiles);
            return neededFrequency ? null : reading;
        }
        catch (RefusalException) when (neededFrequency)
        {
            return null;
        }

        Frequency? RecordNeed(SeriesId _)
        {
            neededFrequency = true;
            return null;
        }
    }

    private static FileReading ReadOne(InputFile file, ImportOptions options, SideFiles sideFiles)
    {
        try
        {
            var draft = new Draft(file, options, sideFiles);
            var format = LayoutRegistry.Read(draft);
            var releases = DraftReleases.Of(draft);
            var imported = new ImportedFile(file.Place, format, releases, draft.Notes.Lines);
            return new FileReading(imported, [.. draft.Frequencies], PassedOver: null);
        }
        catch (RefusalException refused) when (refused.Refusal.Code == NoObservations.Code && !file.IsAlone)
        {
            var note = $"Passed over. {refused.Refusal.Cause}";
            var passedOver = new ImportedFile(file.Place, ImportedFile.NoFormat, Releases: [], [note]);
            return new FileReading(passedOver, Frequencies: [], refused.Refusal);
        }
    }

    private sealed record FileReading(ImportedFile File, (SeriesId, Frequency)[] Frequencies, Refusal? PassedOver);
}
