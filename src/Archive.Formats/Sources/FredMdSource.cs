using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Archive.Core;
using NodaTime;

namespace Archive.Formats.Sources;

/// <summary>
/// The FRED-MD and FRED-QD files. A month's file has gone by several names, and one that is not there may answer with a
/// web page.
/// </summary>
/// <param name="kind"><c>md</c> or <c>qd</c>.</param>
internal sealed partial class FredMdSource(string kind) : WebSource
{
    private static readonly (TimePeriod Last, string Path)[] MonthlyArchives =
    [
        (TimePeriod.Month(2014, 12), "historical_fred-md.zip"),
        (TimePeriod.Month(2024, 12), "historical-vintages-of-fred-md-2015-01-to-2024-12.zip"),
    ];

    public override string Name => $"fred-{kind}";

    public override string BaseUrl => "https://www.stlouisfed.org/-/media/project/frbstl/stlouisfed/research/fred-md";

    public override string CodeHelp =>
        "A code is 'current', a vintage such as 2024-06, or a range such as 2024-01..2024-06.";

    public override string DefaultCode => "current";

    private string Folder => kind == "md" ? "monthly" : "quarterly";

    public override bool IsCode(string code) => code == DefaultCode || ParseMonths(code).Length > 0;

    public override async Task<IReadOnlyList<Download>> FetchAsync(
        string code,
        PullRequest request,
        Fetcher fetcher,
        LocalDate today
    )
    {
        if (code == DefaultCode)
        {
            var current = await fetcher.GetAsync($"{Folder}/current.csv", IsPanel);
            return [new Download(current.Url, "current.csv", current.Bytes)];
        }

        var downloads = new List<Download>();
        var archives = new Dictionary<string, SourceResponse>();
        foreach (var month in ParseMonths(code))
        {
            var download = await FindFileAsync(month, fetcher);
            download ??= await FindInArchiveAsync(month, fetcher, archives);
            if (download is null)
                throw NoVintage(month);

            downloads.Add(download);
        }

        return downloads;
    }

    private RefusalException NoVintage(TimePeriod month) =>
        new(
            "pull.no_vintage",
            $"The service has no vintage {month} of {Name}: "
                + "under each of its names it answered with a web page or 'not found'.",
            "A month's vintage appears around its end; 'current' gives the newest."
        );

    private async Task<Download?> FindFileAsync(TimePeriod month, Fetcher fetcher)
    {
        string[] names = [$"{month}-{kind}.csv", $"{Name}_{month.ToString().Replace('-', 'm')}.csv", $"{month}.csv"];
        foreach (var name in names)
        {
            var reply = await fetcher.GetAsync($"{Folder}/{name}", IsPanelOrMarkup, IsNotFound);
            if (IsFile(reply))
                return new Download(reply.Url, $"{month}.csv", reply.Bytes);
        }

        return null;
    }

    /// <param name="fetched">The archives that earlier months needed, by path.</param>
    private async Task<Download?> FindInArchiveAsync(
        TimePeriod month,
        Fetcher fetcher,
        Dictionary<string, SourceResponse> fetched
    )
    {
        if (kind != "md" || month > MonthlyArchives[^1].Last)
            return null;

        var path = MonthlyArchives.First(archive => month <= archive.Last).Path;
        if (!fetched.TryGetValue(path, out var reply))
        {
            reply = await fetcher.GetAsync(path, IsZipOrMarkup, IsNotFound);
            fetched[path] = reply;
        }

        return IsFile(reply) ? await ExtractAsync(month, reply) : null;
    }

    private static async Task<Download?> ExtractAsync(TimePeriod month, SourceResponse archive)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(archive.Bytes));
            var entry = zip.Entries.FirstOrDefault(entry =>
                entry.Length < Fetcher.MaxReplyBytes && IsNamedFor(month, entry.Name)
            );
            if (entry is null)
                return null;

            using var content = entry.Open();
            var bytes = new byte[entry.Length];
            await content.ReadExactlyAsync(bytes);
            return new Download($"{archive.Url}#{entry.Name}", $"{month}.csv", bytes);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Fetcher.Failed(archive.Url, "is a damaged archive");
        }
    }

    private static bool IsNamedFor(TimePeriod month, string fileName)
    {
        var match = EntryName().Match(fileName);
        return match.Success
            && TimePeriod.TryParse($"{match.Groups[1]}-{match.Groups[2]}", out var named)
            && named == month;
    }

    /// <summary>Empty where the code is neither a month nor a range of months.</summary>
    private static TimePeriod[] ParseMonths(string code)
    {
        var ends = code.Split("..");
        if (ends.Length > 2 || !TryParseMonth(ends[0], out var first) || !TryParseMonth(ends[^1], out var last))
            return [];

        var count = Math.Max(0, last.Since(first) + 1);
        return [.. Enumerable.Range(0, count).Select(first.Plus)];
    }

    private static bool TryParseMonth(string text, out TimePeriod month) =>
        TimePeriod.TryParse(text, out month) && month.Frequency == Frequency.Monthly;

    private static bool IsPanel(SourceResponse reply)
    {
        var start = Encoding.Latin1.GetString(reply.Bytes, 0, Math.Min(16, reply.Bytes.Length));
        return !reply.IsMarkup && start.Contains("sasdate", StringComparison.OrdinalIgnoreCase);
    }

    private static bool IsPanelOrMarkup(SourceResponse reply) => reply.IsMarkup || IsPanel(reply);

    private static bool IsZipOrMarkup(SourceResponse reply) =>
        reply.IsMarkup || reply.Bytes.AsSpan().StartsWith("PK"u8);

    private static bool IsFile(SourceResponse reply) => reply.IsSuccess && !reply.IsMarkup;

    [GeneratedRegex(@"^(?!\.).*?([0-9]{4})[-m]([0-9]{1,2})(?![0-9]).*\.csv$", RegexOptions.IgnoreCase)]
    private static partial Regex EntryName();
}
