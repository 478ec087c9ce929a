using System.IO.Compression;
using System.Net;
using System.Text.RegularExpressions;
using Archive.Core;
using NodaTime;

namespace Archive.Formats.Sources;

/// <summary>The FRED-MD and FRED-QD files. A month's file has gone by several names, and one that is not there may answer with a web page.</summary>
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

    public override bool IsCode(string code) => code == DefaultCode || Months(code).Length > 0;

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
            return [new(current.Url, "current.csv", current.Bytes)];
        }
        var downloads = new List<Download>();
        var archives = new Dictionary<string, SourceResponse>();
        foreach (var month in Months(code))
        {
            downloads.Add(
                await FindFileAsync(month, fetcher)
                    ?? await FindInArchiveAsync(month, fetcher, archives)
                    ?? throw new RefusalException(
                        "pull.no_vintage",
                        $"The service has no vintage {month} of {Name}: under each of its names it answered with a web page or 'not found'.",
                        "A month's vintage appears around its end; 'current' gives the newest."
                    )
            );
        }
        return downloads;
    }

    private async Task<Download?> FindFileAsync(TimePeriod month, Fetcher fetcher)
    {
        foreach (
            var name in new[]
            {
                $"{month}-{kind}.csv",
                $"{Name}_{month.ToString().Replace('-', 'm')}.csv",
                $"{month}.csv",
            }
        )
        {
            if (
                await fetcher.GetAsync($"{Folder}/{name}", reply => reply.IsMarkup || IsPanel(reply), IsNotFound) is
                { IsSuccess: true, IsMarkup: false } file
            )
                return new(file.Url, $"{month}.csv", file.Bytes);
        }
        return null;
    }

    private async Task<Download?> FindInArchiveAsync(
        TimePeriod month,
        Fetcher fetcher,
        Dictionary<string, SourceResponse> fetched
    )
    {
        if (kind != "md" || Array.Find(MonthlyArchives, archive => month <= archive.Last).Path is not { } path)
            return null;
        if (!fetched.TryGetValue(path, out var reply))
            fetched[path] = reply = await fetcher.GetAsync(
                path,
                page => page.IsMarkup || page.Bytes.AsSpan().StartsWith("PK"u8),
                IsNotFound
            );
        if (!reply.IsSuccess || reply.IsMarkup)
            return null;
        try
        {
            using var zip = new ZipArchive(new MemoryStream(reply.Bytes));
            var member = zip.Entries.FirstOrDefault(entry =>
                entry.Length < Fetcher.LargestReply
                && MemberName().Match(entry.Name) is { Success: true } name
                && TimePeriod.TryParse($"{name.Groups[1]}-{name.Groups[2]}", out var labelled)
                && labelled == month
            );
            if (member is null)
                return null;
            using var content = member.Open();
            var bytes = new byte[member.Length];
            await content.ReadExactlyAsync(bytes);
            return new($"{reply.Url}#{member.Name}", $"{month}.csv", bytes);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Fetcher.Failed(reply.Url, "is a damaged archive");
        }
    }

    private static TimePeriod[] Months(string code) =>
        code.Split("..") is { Length: <= 2 } ends
        && TimePeriod.TryParse(ends[0], out var first)
        && TimePeriod.TryParse(ends[^1], out var last)
        && first.Frequency == Frequency.Monthly
        && last.Frequency == Frequency.Monthly
            ? [.. Enumerable.Range(0, Math.Max(0, last.Since(first) + 1)).Select(first.Plus)]
            : [];

    private static bool IsPanel(SourceResponse reply) =>
        !reply.IsMarkup
        && System
            .Text.Encoding.Latin1.GetString(reply.Bytes, 0, Math.Min(16, reply.Bytes.Length))
            .Contains("sasdate", StringComparison.OrdinalIgnoreCase);

    private static bool IsNotFound(SourceResponse reply) => reply.Status == HttpStatusCode.NotFound;

    [GeneratedRegex(@"^(?!\.).*?([0-9]{4})[-m]([0-9]{1,2})(?![0-9]).*\.csv$", RegexOptions.IgnoreCase)]
    private static partial Regex MemberName();
}
