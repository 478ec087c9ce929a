using Archive.Core;
using Archive.Formats.Sources;
using NodaTime;

namespace Archive.Formats.Tests.Sources;

/// <summary>Pulls from a loopback service into a ledger in memory, an hour later each time.</summary>
public abstract class PullTest
{
    private protected const string HtmlPage = "<!DOCTYPE html><html><body>Not here</body></html>";
    private protected const string Key = "abcdefghijklmnopqrstuvwxyz012345";

    private Instant _now = Instant.FromUtc(2025, 6, 30, 12, 0);

    private protected MemoryLedger Ledger { get; } = new();

    private protected List<string> Messages { get; } = [];

    private protected List<ReleaseRecorded> Recorded { get; } = [];

    private protected LocalDate? From { get; set; }

    private protected TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(60);

    private protected int Retries { get; set; } = 3;

    private protected TimeSpan Backoff { get; set; } = TimeSpan.FromMilliseconds(1);

    /// <summary>The dataset's one series.</summary>
    private protected Observations OnlySeries => Ledger.Everything.Find(Assert.Single(Ledger.Everything.Series()));

    /// <summary>How many releases it added.</summary>
    private protected async Task<int> Pull(LoopbackService service, string source, params string[] codes)
    {
        var request = new PullRequest(source, codes)
        {
            BaseUrl = service.Url,
            From = From,
            Key = Key,
            AcceptsTerms = true,
            Timeout = Timeout,
            Retries = Retries,
            Backoff = Backoff,
        };
        var downloads = await Puller.FetchAsync(request, _now.InUtc().Date, Messages.Add, CancellationToken.None);
        _now += Duration.FromHours(1);

        var before = Recorded.Count;
        var files = Puller.Read(downloads, request, Ledger.Everything.FrequencyOf);
        foreach (var release in files.SelectMany(file => file.Releases))
        {
            if (Ledger.Record(release, _now) is ReleaseRecorded recorded)
                Recorded.Add(recorded);
        }

        return Recorded.Count - before;
    }

    private protected static async Task<string> Unavailable(Task pull)
    {
        var error = await Assert.ThrowsAsync<ServiceUnavailableException>(() => pull);
        return error.ToString();
    }

    private protected static async Task<Refusal> Refused(Task pull)
    {
        var error = await Assert.ThrowsAsync<RefusalException>(() => pull);
        return error.Refusal;
    }
}
