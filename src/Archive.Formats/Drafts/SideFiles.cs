using System.Globalization;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Drafts;

/// <summary>What --metadata and --delay say of each series, read once for the whole import.</summary>
/// <param name="Delays">
/// Days from a period's end to its release; <see cref="Others"/> stands for every series not named. Null without
/// --delay.
/// </param>
internal sealed record SideFiles(
    IReadOnlyDictionary<string, Metadata> Metadata,
    IReadOnlyDictionary<string, Frequency?> Frequencies,
    IReadOnlyDictionary<string, int>? Delays,
    IReadOnlyList<string> Notes
)
{
    public const string Others = "*";

    private const int MaxDelayDays = 3660;

    public static SideFiles Load(ImportOptions options, Func<string, InputFile> open)
    {
        var notes = new Notes();
        var described = options.Metadata is null ? null : ReadSheet(open(options.Metadata), options, notes);
        var metadata = described?.Metadata(notes) ?? [];
        var frequencies = described?.Frequencies() ?? new Dictionary<string, Frequency?>();
        var delays = LoadDelays(options, open, notes);
        return new SideFiles(metadata, frequencies, delays, notes.Lines);
    }

    private static IReadOnlyDictionary<string, int>? LoadDelays(
        ImportOptions options,
        Func<string, InputFile> open,
        Notes notes
    )
    {
        if (options.Delay is null)
            return null;

        var days = options.Delay.TrimEnd('d');
        if (NumberText.IsNumber(days))
            return new Dictionary<string, int> { [Others] = ParseDelay(days, "--delay") };

        return ReadSheet(open(options.Delay), options, notes).Delays(ParseDelay);
    }

    private static SeriesSheet ReadSheet(InputFile file, ImportOptions options, Notes notes)
    {
        var allSheets = options with { Sheet = null };
        foreach (var grid in Unpacker.Unpack(file).SelectMany(member => GridReader.Read(member, allSheets, notes)))
        {
            if (SeriesSheet.Find(grid) is { } sheet)
                return sheet;
        }

        throw new RefusalException(
            "side_file.unreadable",
            "It has no column of series with something said of each.",
            "Name its columns 'series' and any of: "
                + "delay, title, units, category, transformation, source, licence, frequency.",
            $"{file.Place}:1"
        );
    }

    private static int ParseDelay(string text, string place)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var days);
        if (isNumber && double.IsInteger(days) && Math.Abs(days) <= MaxDelayDays)
            return (int)days;

        throw new RefusalException(
            "delay.unreadable",
            $"{Words.Quote(text)} is not a delay.",
            $"Give whole days from the period's end, at most {MaxDelayDays}.",
            place
        );
    }
}
