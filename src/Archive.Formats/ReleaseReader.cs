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

    /// <summary>Reads files, folders and archives lazily: paths in the order given, folders by name, archives as they are packed.</summary>
    public static IEnumerable<ImportedFile> Read(IReadOnlyList<string> paths, ImportOptions options) =>
        Read(
            Disk.Files(paths).SelectMany(Unpacker.Unpack),
            string.Join(", ", paths.Take(3)),
            options,
            SideFiles.Load(options, Disk.File)
        );

    /// <summary>Reads a web reply or an upload, and never touches the file system.</summary>
    public static IEnumerable<ImportedFile> Read(string name, byte[] content, ImportOptions options) =>
        Read(
            Unpacker.Unpack(new InputFile(name, name, content, IsAlone: true)),
            name,
            options,
            SideFiles.Load(options, path =>
                throw new RefusalException(
                    "import.side_file",
                    $"The side file '{path}' cannot be read here.",
                    "Give a delay in days, or use 'archive import'.",
                    name
                )
            )
        );

    private static IEnumerable<ImportedFile> Read(
        IEnumerable<InputFile> files,
        string place,
        ImportOptions options,
        SideFiles side
    )
    {
        LayoutRegistry.Check(options.Format);
        var frequencies = new Dictionary<SeriesId, Frequency>();
        var inTurn = options with
        {
            KnownFrequency = id =>
                frequencies.TryGetValue(id, out var seen) ? seen : options.KnownFrequency?.Invoke(id),
        };
        var anyRead = false;
        var passedOver = default(Refusal);
        foreach (
            var (file, early) in ReadAhead.Map(
                files,
                file => file.Content.Length,
                file => (file, ReadEarly(file, options, side))
            )
        )
        {
            var outcome = early ?? ReadOne(file, inTurn, side);
            foreach (var (id, frequency) in outcome.Frequencies)
                frequencies.TryAdd(id, frequency);
            anyRead |= outcome.PassedOver is null;
            passedOver ??= outcome.PassedOver;
            yield return outcome.File;
        }

        if (!anyRead)
            throw new RefusalException(passedOver ?? NoObservations.Because("There is no file in it.", place).Refusal);
    }

    /// <summary>Null when the reading depends on frequencies already known, which the files before this one may yet change.</summary>
    private static Outcome? ReadEarly(InputFile file, ImportOptions options, SideFiles side)
    {
        var asked = false;
        Frequency? Ask(SeriesId _)
        {
            asked = true;
            return null;
        }

        try
        {
            var outcome = ReadOne(file, options with { KnownFrequency = Ask }, side);
            return asked ? null : outcome;
        }
        catch (RefusalException) when (asked)
        {
            return null;
        }
    }

    private static Outcome ReadOne(InputFile file, ImportOptions options, SideFiles side)
    {
        try
        {
            var draft = new Draft(file, options, side);
            var format = LayoutRegistry.Read(draft);
            var releases = DraftReleases.Of(draft);
            return new(new(file.Place, format, releases, draft.Notes.Lines), [.. draft.Frequencies], null);
        }
        catch (RefusalException refused) when (refused.Refusal.Code == NoObservations.Code && !file.IsAlone)
        {
            return new(
                new(file.Place, ImportedFile.NoFormat, [], [$"Passed over. {refused.Refusal.Cause}"]),
                [],
                refused.Refusal
            );
        }
    }

    private sealed record Outcome(ImportedFile File, (SeriesId, Frequency)[] Frequencies, Refusal? PassedOver);
}
