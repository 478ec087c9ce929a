using Archive.Core;
using Archive.Experiments;

namespace Archive.UseCases.Forecasts;

/// <summary>How one record fared when it was made again.</summary>
/// <param name="Verdict"><c>identical</c>, <c>differs</c>, <c>external</c> or <c>crashed</c>.</param>
/// <param name="Detail">What differs, or why it cannot be made again; null when identical.</param>
internal sealed record ReplayedRecord(string Id, string Verdict, string? Detail)
{
    public bool IsIdentical => Verdict == ReplayVerdict.Identical;

    public bool Differs => Verdict == ReplayVerdict.Differs;
}

/// <summary>The verdicts of a replay, which passes when no record differs.</summary>
internal sealed record ReplayResult(IReadOnlyList<ReplayedRecord> Records)
{
    public bool Passed => !Records.Any(record => record.Differs);

    public Report Report => new([ToTable()]);

    /// <summary>The counts of the verdicts, as a sentence.</summary>
    public string Summary
    {
        get
        {
            if (Records.Count == 0)
                return "There is nothing to replay.";

            var counts = Records.CountBy(record => record.Verdict).Select(count => $"{count.Value} {count.Key}");
            return $"Replayed {Records.Count}: {string.Join(", ", counts)}.";
        }
    }

    public Table ToTable()
    {
        var rows = Records.Select(record => new object?[] { record.Id, record.Verdict, record.Detail });
        return new Table("replay", ["id", "verdict", "detail"], [.. rows]) { Notes = [Summary] };
    }

    internal static ReplayResult Of(IEnumerable<ReplayVerdict> verdicts) =>
        new([.. verdicts.Select(verdict => new ReplayedRecord(verdict.Id, verdict.Verdict, verdict.Detail))]);
}
