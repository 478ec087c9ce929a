using System.Text;
using System.Text.RegularExpressions;
using Archive.Formats.Cells;

namespace Archive.Formats.Grids;

/// <summary>Finds the separator under which a text's first lines look most like a table. Titles and decimal commas do not mislead it.</summary>
internal static partial class SeparatorFinder
{
    private const int SampleBytes = 1 << 14;
    private const int SampleLines = 80;

    // In order of preference: a comma is the likeliest to occur inside cells.
    private const string Candidates = "\t;|,";

    public static char Find(ReadOnlySpan<byte> utf8)
    {
        var sample = Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, SampleBytes)]);
        if (
            sample.Length > 4
            && sample.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && Candidates.Contains(sample[4])
        )
            return sample[4];
        if (sample.Contains('"'))
            sample = Quoted()
                .Replace(sample, cell =>
                    cell.Value.Any(letter => Candidates.Contains(letter) || letter is '\r' or '\n')
                        ? "text"
                        : cell.Value.Trim('"')
                );
        var lines = sample.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Take(SampleLines).ToArray();
        var present = Candidates.Where(candidate => lines.Any(line => line.Contains(candidate))).ToArray();
        var best =
            present.Length == 0 ? ','
            : present.Length == 1 ? present[0]
            : present.MaxBy(candidate => 2 * Dated(lines, candidate).Count() + Regular(lines, candidate));
        var isSpaced = !Dated(lines, best).Any() && lines.Count(IsSpacedRow) > Regular(lines, best) / 2;
        return isSpaced ? ' ' : best;
    }

    /// <summary>The lines that come apart into several cells with a period among the first.</summary>
    private static IEnumerable<string> Dated(string[] lines, char separator) =>
        lines.Where(line =>
            line.Split(separator, 6) is { Length: > 1 } cells
            && (
                PeriodText.IsPeriod(cells[0].AsSpan().Trim())
                || cells.Any(cell => PeriodText.IsPlainlyPeriod(cell.AsSpan().Trim()))
            )
        );

    /// <summary>The most lines that share one count of the separator.</summary>
    private static int Regular(string[] lines, char separator) =>
        lines
            .CountBy(line => line.AsSpan().Count(separator))
            .Where(group => group.Key > 0)
            .Select(group => group.Value)
            .DefaultIfEmpty()
            .Max();

    private static bool IsSpacedRow(string line) =>
        line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var first, .., var last]
        && PeriodText.IsPeriod(first)
        && NumberText.IsNumber(last)
        && !PeriodText.IsPeriod(line.AsSpan().Trim());

    [GeneratedRegex("(?<=^|[\t;|,\r\n ])\"[^\"]*\"")]
    private static partial Regex Quoted();
}
