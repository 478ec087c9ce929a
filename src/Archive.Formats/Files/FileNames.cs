using System.Globalization;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats.Files;

/// <summary>What a file's name says: its vintage, and the name that its successive vintages share.</summary>
internal static partial class FileNames
{
    private const string DefaultName = "data";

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
        var isUrl = name.Contains("://", StringComparison.Ordinal);
        var path = isUrl ? name.Split('?')[0] : name;
        var lastStep = path[(path.LastIndexOfAny(['/', '\\']) + 1)..];
        return Endings().Replace(lastStep, "");
    }

    /// <summary>The stem without dates and the marks of copies; the folder's name where nothing else is left.</summary>
    public static string Undated(InputFile file)
    {
        var name = WithoutDates(Stem(file.Name));
        if (name.Length == 0)
            name = WithoutDates(file.Folder);

        return name.Length == 0 ? DefaultName : name;
    }

    /// <summary>Any text as a dataset's name.</summary>
    public static string AsDataset(string text)
    {
        var name = Regex.Replace(text.ToLowerInvariant(), @"[^\p{L}\p{Nd}_.]+", "-").Trim('-', '_', '.');
        return name.Length == 0 ? DefaultName : name[..Math.Min(name.Length, Names.MaxLabelLength)];
    }

    /// <summary>
    /// The one date in the file's name, or the date that names its folder. Two dates are a range of periods, and no
    /// vintage.
    /// </summary>
    /// <exception cref="RefusalException">The date reads both ways, and no order is given.</exception>
    public static Publication? Vintage(InputFile file, DateOrder? order)
    {
        var date = FindDate(file);
        if (!date.Success)
            return null;

        if (ParsePeriod(date, order, file.Place) is not { } period)
            return null;

        if (date.Groups["hour"].Success)
        {
            var clock = $"{Number(date, "hour"):D2}:{Number(date, "minute"):D2}:{Number(date, "second"):D2}";
            if (Moment.TryParse($"{period}T{clock}{date.Groups["offset"].Value}", out var moment))
                return new Publication(moment, Basis.Stated);
        }

        return VintageText.Of(period);
    }

    private static string WithoutDates(string name)
    {
        var undated = Date().Replace(name, "");
        return CopyMark().Replace(undated, "").Trim(' ', '-', '_', '.');
    }

    private static Match FindDate(InputFile file)
    {
        var inName = Date().Matches(Stem(file.Name));
        if (inName.Count > 0)
            return inName.Count == 1 ? inName[0] : Match.Empty;

        var inFolder = Date().Match(file.Folder);
        return inFolder.Length == file.Folder.Length ? inFolder : Match.Empty;
    }

    private static TimePeriod? ParsePeriod(Match date, DateOrder? order, string place)
    {
        if (date.Groups["either"].Success)
            return ParseInEitherOrder(date.Groups["either"].Value, order, place);

        var year = Number(date, "year");
        if (date.Groups["quarter"].Success)
            return PeriodText.Numbered(Frequency.Quarterly, year, Number(date, "quarter"));

        if (date.Groups["day"].Success)
            return PeriodText.Day(year, Number(date, "month"), Number(date, "day"));

        return PeriodText.Numbered(Frequency.Monthly, year, Number(date, "month"));
    }

    /// <summary>Zero for a part that the date lacks.</summary>
    private static int Number(Match date, string part) =>
        date.Groups[part].Success ? int.Parse(date.Groups[part].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static TimePeriod? ParseInEitherOrder(string date, DateOrder? stated, string place)
    {
        var dayFirst = PeriodText.ParseOrNull(date, DateOrder.DayFirst);
        var monthFirst = PeriodText.ParseOrNull(date, DateOrder.MonthFirst);
        if (dayFirst is null || monthFirst is null || dayFirst == monthFirst)
            return dayFirst ?? monthFirst;

        if (stated is null)
            throw new RefusalException(
                "time.ambiguous",
                $"The date in its name may be {dayFirst} or {monthFirst}.",
                "Say which with --date-order dmy or --date-order mdy, or give the time with --published.",
                place
            );

        return stated == DateOrder.DayFirst ? dayFirst : monthFirst;
    }

    [GeneratedRegex(
        """
            (?<![0-9])
            ( (?<year>(19|20)[0-9]{2})
              ( ( [-_.]?(?<month>0[1-9]|1[0-2])[-_.]?(?<day>0[1-9]|[12][0-9]|3[01])
                | -(?<month>0?[1-9]|1[0-2])-(?<day>0?[1-9]|[12][0-9]|3[01]) )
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
        @"(^|[-_ /])(readme|leiame|licen[cs]e)(?![a-z])"
            + @"|\.(md|pdf|docx?|pptx?|rtf|png|jpe?g|svg|py|r|rmd|m|do|ipynb|sh|toml|ya?ml|log)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NotData();
}
