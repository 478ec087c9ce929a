using System.Globalization;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Drafts;

/// <summary>What --metadata and --delay say of each series, read once for the whole import.</summary>
/// <param name="Delays">Days from a period's end to its release; <see cref="Others"/> stands for every series not named. Null without --delay.</param>
internal sealed record SideFiles(
    IReadOnlyDictionary<string, Metadata> Metadata,
    IReadOnlyDictionary<string, Frequency?> Frequencies,
    IReadOnlyDictionary<string, int>? Delays,
    IReadOnlyList<string> Notes
)
{
    public const string Others = "*";

    private const int LongestDelay = 3660;

    public static SideFiles Load(ImportOptions options, Func<string, InputFile> open)
    {
        var notes = new Notes();
        var described = options.Metadata is null ? null : Sheet(open(options.Metadata), options, notes);
        return new(
            described?.Metadata(notes) ?? [],
            described?.Frequencies() ?? new Dictionary<string, Frequency?>(),
            options.Delay switch
            {
                null => null,
                var text when text.TrimEnd('d') is var days && NumberText.IsNumber(days) => new Dictionary<string, int>
                {
                    [Others] = Days(days, "--delay"),
                },
                var path => Sheet(open(path), options, notes).Delays(Days),
            },
            notes.Lines
        );
    }

    private static SeriesSheet Sheet(InputFile file, ImportOptions options, Notes notes) =>
        Unpacker
            .Unpack(file)
            .SelectMany(member => GridReader.Read(member, options with { Sheet = null }, notes))
            .Select(SeriesSheet.Find)
            .FirstOrDefault(sheet => sheet is not null)
        ?? throw new RefusalException(
            "side_file.unreadable",
            "It has no column of series with something said of each.",
            "Name its columns 'series' and any of: delay, title, units, category, transformation, source, licence, frequency.",
            $"{file.Place}:1"
        );

    private static int Days(string text, string place) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var days)
        && double.IsInteger(days)
        && Math.Abs(days) <= LongestDelay
            ? (int)days
            : throw new RefusalException(
                "delay.unreadable",
                $"{Words.Quote(text)} is not a delay.",
                $"Give whole days from the period's end, at most {LongestDelay}.",
                place
            );
}
