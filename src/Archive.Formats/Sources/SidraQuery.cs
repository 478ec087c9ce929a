using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Archive.Formats.Sources;

/// <summary>
/// Fetches one query of SIDRA, whole or in halves. A period is a code: 2020, or 202003 within a year.
/// </summary>
internal sealed partial class SidraQuery(SidraPath path, Fetcher fetcher)
{
    private const int MaxDimensions = 9;

    /// <summary>A reply that is no success means that the query is over the limit, and can be split.</summary>
    public Task<SourceResponse> FetchWholeAsync() =>
        GetAsync(path.Periods, maySplit: path.HasAllPeriods || PeriodRange().IsMatch(path.Periods));

    public async Task<JsonElement[]> FetchInPartsAsync()
    {
        var range = PeriodRange().Match(path.Periods);
        if (range.Success)
            return await FetchHalvesAsync(ParseCode(range.Groups[1].Value), ParseCode(range.Groups[2].Value));

        var first = await FetchPeriodCodeAsync("first 1");
        var last = await FetchPeriodCodeAsync("last 1");
        return await FetchHalvesAsync(first, last);
    }

    private async Task<JsonElement[]> FetchHalvesAsync(int from, int to)
    {
        var (earlierEnd, laterStart) = Bisect(from, to);
        var earlier = await FetchRangeAsync(from, earlierEnd);
        var later = await FetchRangeAsync(laterStart, to);

        // Each half that has any rows opens with the row of labels.
        return earlier.Length == 0 ? later : [.. earlier, .. later.Skip(1)];
    }

    private async Task<JsonElement[]> FetchRangeAsync(int from, int to)
    {
        var periods = from == to ? $"{from}" : $"{from}-{to}";
        var reply = await GetAsync(periods, maySplit: from < to);
        return reply.IsSuccess ? reply.Json.Items() : await FetchHalvesAsync(from, to);
    }

    private async Task<int> FetchPeriodCodeAsync(string onePeriod)
    {
        var reply = await GetAsync(onePeriod, maySplit: false);
        return FirstPeriodCode(reply.Json.Items())
            ?? throw Fetcher.Failed(reply.Url, "does not say which period it holds");
    }

    private Task<SourceResponse> GetAsync(string periods, bool maySplit) =>
        fetcher.GetAsync(
            path.ForPeriods(periods),
            reply => reply.Json.IsList(),
            reply => maySplit && IsOverLimit(reply)
        );

    private static bool IsOverLimit(SourceResponse reply) =>
        reply.Status == HttpStatusCode.BadRequest
        && reply.Excerpt.Contains("limit", StringComparison.OrdinalIgnoreCase);

    /// <summary>Codes of six digits are a year and a number within it, so several years are cut between two.</summary>
    private static (int EarlierEnd, int LaterStart) Bisect(int from, int to)
    {
        var areYears = to < 10_000;
        if (areYears || from / 100 == to / 100)
        {
            var middle = (from + to) / 2;
            return (middle, middle + 1);
        }

        var middleYear = (from / 100 + to / 100) / 2;
        return (100 * middleYear + 12, 100 * (middleYear + 1) + 1);
    }

    private static int? FirstPeriodCode(JsonElement[] rows)
    {
        if (rows.Length < 2)
            return null;

        var labels = rows[0];
        var members = Enumerable.Range(1, MaxDimensions).Select(dimension => $"D{dimension}C");
        var member = members.FirstOrDefault(name => PeriodLabel().IsMatch(labels.Text(name) ?? ""));
        if (member is null)
            return null;

        return int.TryParse(rows[1].Text(member), NumberStyles.None, CultureInfo.InvariantCulture, out var code)
            ? code
            : null;
    }

    private static int ParseCode(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex("^([0-9]{4,6})-([0-9]{4,6})$")]
    private static partial Regex PeriodRange();

    [GeneratedRegex(@"^(M[eê]s|Trimestre( Móvel)?|Semestre|Ano) \(", RegexOptions.IgnoreCase)]
    private static partial Regex PeriodLabel();
}
