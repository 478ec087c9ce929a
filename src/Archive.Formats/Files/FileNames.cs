using System.Globalization;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats.Files;

/// <summary>What a file's name says: its vintage, and the name that its successive vintages share.</summary>
internal static partial class FileNames
{
    /// <summary>True for what systems and editors leave beside a user's files.</summary>
    public static bool IsHidden(string name) =>
        name.StartsWith('.')
        || name.StartsWith("~$", StringComparison.Ordinal)
        || name is "__MACOSX" or "Thumbs.db" or "desktop.ini";

    /// <summary>True for documents, pictures and programs.</summary>
    public static bool IsNotData(string name) => NotData().IsMatch(name);

    public static string Unpacked(string name) => Packing().Replace(name, "");

    /// <summary>The last step of a path or URL, without its endings.</summary>
    public static string Stem(string name)
    {
        var path = name.Contains("://", StringComparison.Ordinal) ? name.Split('?')[0] : name;
        return Endings().Replace(path[(path.LastIndexOfAny(['/', '\\']) + 1)..], "");
    }

    /// <summary>The stem without dates and the marks of copies; the folder's name where nothing else is left.</summary>
    public static string Undated(InputFile file) =>
        new[] { Stem(file.Name), file.Folder }
            .Select(name => CopyMark().Replace(Date().Replace(name, ""), "").Trim(' ', '-', '_', '.'))
            .FirstOrDefault(name => name.Length > 0)
        ?? "data";

    /// <summary>Any text as a dataset's name.</summary>
    public static string AsDataset(string text)
    {
        var name = Regex.Replace(text.ToLowerInvariant(), @"[^\p{L}\p{Nd}_.]+", "-").Trim('-', '_', '.');
        return name.Length == 0 ? "data" : name[..Math.Min(name.Length, Names.LongestLabel)];
    }

    /// <summary>The one date in the file's name, or the date that names its folder. Two dates are a range of periods, and no vintage.</summary>
    /// <exception cref="RefusalException">The date reads both ways, and no order is given.</exception>
    public static Publication? Vintage(InputFile file, DateOrder? order)
    {
        var dates = Date().Matches(Stem(file.Name));
        var match =
            dates.Count == 1 ? dates[0]
            : dates.Count == 0 && Date().Match(file.Folder) is var folder && folder.Length == file.Folder.Length
                ? folder
            : Match.Empty;
        if (!match.Success)
            return null;
        int Part(string name) =>
            match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var period =
            match.Groups["either"].Success ? EitherWay(match.Groups["either"].Value, order, file.Place)
            : Part("quarter") > 0 ? PeriodText.Numbered(Frequency.Quarterly, Part("year"), Part("quarter"))
            : Part("day") > 0 ? PeriodText.Day(Part("year"), Part("month"), Part("day"))
            : PeriodText.Numbered(Frequency.Monthly, Part("year"), Part("month"));
        if (period is not { } named)
            return null;
        var exact = $"{named}T{Part("hour"):D2}:{Part("minute"):D2}:{Part("second"):D2}{match.Groups["offset"].Value}";
        return match.Groups["hour"].Success && Moment.TryParse(exact, out var moment)
            ? new(moment, Basis.Stated)
            : VintageText.Of(named);
    }

    private static TimePeriod? EitherWay(string date, DateOrder? stated, string place)
    {
        TimePeriod? In(DateOrder order) => PeriodText.TryParse(date, order, out var day) ? day : null;
        var dayFirst = In(DateOrder.DayFirst);
        var monthFirst = In(DateOrder.MonthFirst);
        return dayFirst is null || monthFirst is null || dayFirst == monthFirst
            ? dayFirst ?? monthFirst
            : In(
                stated
                    ?? throw new RefusalException(
                        "time.ambiguous",
                        $"The date in its name may be {dayFirst} or {monthFirst}.",
                        "Say which with --date-order dmy or --date-order mdy, or give the time with --published.",
                        place
                    )
            );
    }

    [GeneratedRegex(
        """
            (?<![0-9])
            ( (?<year>(19|20)[0-9]{2})
              ( ( [-_.]?(?<month>0[1-9]|1[0-2])[-_.]?(?<day>0[1-9]|[12][0-9]|3[01]) | -(?<month>0?[1-9]|1[0-2])-(?<day>0?[1-9]|[12][0-9]|3[01]) )
                ( ( T(?<hour>[0-9]{2})(?<mark>[-:.]?) | [_\ ](?<hour>[01][0-9]|2[0-3])(?<mark>[-:.]) )
                  (?<minute>[0-5][0-9])(\k<mark>(?<second>[0-9]{2}))?(?<offset>Z|[-+][0-9]{2}:?[0-9]{2})?
                | [-_]?[0-9]{4,9} )?
              | [-_]?q(?<quarter>[1-4])
              | [-_]?m(?<month>0?[1-9]|1[0-2])
              | [-_.]?(?<month>0[1-9]|1[0-2]) )
            | (?<either>[0-3][0-9](?<dash>[-_.])[0-3][0-9]\k<dash>(19|20)[0-9]{2})
            )(?![0-9])
            """,
        RegexOptions.IgnorePatternWhitespace
            | RegexOptions.IgnoreCase
            | RegexOptions.ExplicitCapture
            | RegexOptions.CultureInvariant
    )]
    private static partial Regex Date();

    [GeneratedRegex(
        @"( ?\([0-9]+\)|[-_ ]+(copy|c[oó]pia|v[0-9]+))+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.RightToLeft
    )]
    private static partial Regex CopyMark();

    [GeneratedRegex(
        @"(\.(csv|tsv|tab|txt|dat|jsonl?|ndjson|xls[xmb]?|parquet|zip|tar|tgz|txz|gz|xz))+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.RightToLeft
    )]
    private static partial Regex Endings();

    [GeneratedRegex(@"\.(gz|xz)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Packing();

    [GeneratedRegex(
        @"(^|[-_ /])(readme|leiame|licen[cs]e)(?![a-z])|\.(md|pdf|docx?|pptx?|rtf|png|jpe?g|svg|py|r|rmd|m|do|ipynb|sh|toml|ya?ml|log)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NotData();
}
