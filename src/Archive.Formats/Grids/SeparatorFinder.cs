using System.Text;
using System.Text.RegularExpressions;
using Archive.Formats.Cells;

namespace Archive.Formats.Grids;

/// <summary>
/// Finds the separator under which a text's first lines look most like a table. Titles and decimal commas do not
/// mislead it.
/// </summary>
internal static partial class SeparatorFinder
{
    private const int SampleBytes = 1 << 14;
    private const int SampleLines = 80;

    // In order of preference: a comma is the likeliest to occur inside cells.
    private const string Candidates = "\t;|,";

    public static char Find(ReadOnlySpan<byte> utf8)
    {
        var sample = Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, SampleBytes)]);
        var hasHint = sample.Length > 4 && sample.StartsWith("sep=", StringComparison.OrdinalIgnoreCase);
        if (hasHint && Candidates.Contains(sample[4]))
            return sample[4];

        if (sample.Contains('"'))
            sample = QuotedCell().Replace(sample, Unquote);

        var lines = sample.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Take(SampleLines).ToArray();
        var best = BestCandidate(lines);
        if (DatedLines(lines, best).Any())
            return best;

        var isSpaced = lines.Count(IsSpacedRow) > CountRegularLines(lines, best) / 2;
        return isSpaced ? ' ' : best;
    }

    /// <summary>A quoted cell's text, or a stand-in where it holds something that would pass for a separator.</summary>
    private static string Unquote(Match cell)
    {
        var couldMislead = cell.Value.Any(letter => Candidates.Contains(letter) || letter is '\r' or '\n');
        return couldMislead ? "text" : cell.Value.Trim('"');
    }

    private static char BestCandidate(string[] lines)
    {
        var present = Candidates.Where(candidate => lines.Any(line => line.Contains(candidate))).ToArray();
        return present.Length switch
        {
            0 => ',',
            1 => present[0],
            _ => present.MaxBy(candidate => Score(lines, candidate)),
        };
    }

    private static int Score(string[] lines, char separator) =>
        2 * DatedLines(lines, separator).Count() + CountRegularLines(lines, separator);

    /// <summary>The lines that come apart into several cells with a period among the first.</summary>
    private static IEnumerable<string> DatedLines(string[] lines, char separator) =>
        lines.Where(line => HasPeriod(line.Split(separator, count: 6)));

    private static bool HasPeriod(string[] cells)
    {
        if (cells.Length < 2)
            return false;

        return PeriodText.IsPeriod(cells[0].AsSpan().Trim())
            || cells.Any(cell => PeriodText.IsPlainlyPeriod(cell.AsSpan().Trim()));
    }

    /// <summary>The most lines that share one count of the separator.</summary>
    private static int CountRegularLines(string[] lines, char separator)
    {
        var most = 0;
        foreach (var (separatorCount, lineCount) in lines.CountBy(line => line.AsSpan().Count(separator)))
        {
            if (separatorCount > 0)
                most = Math.Max(most, lineCount);
        }

        return most;
    }

    /// <summary>True for a period, spaces and a number, unless all of it is one date such as "May 29 2020".</summary>
    private static bool IsSpacedRow(string line)
    {
        var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.Length > 1
            && PeriodText.IsPeriod(words[0])
            && NumberText.IsNumber(words[^1])
            && !PeriodText.IsPeriod(line.AsSpan().Trim());
    }

    [GeneratedRegex("(?<=^|[\t;|,\r\n ])\"[^\"]*\"")]
    private static partial Regex QuotedCell();
}
