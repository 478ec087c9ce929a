using Archive.Core;
using Archive.Formats.Sources;
using NodaTime;

namespace Archive.Formats.Tests.Sources;

/// <summary>Pulls from a loopback service into a ledger in memory, an hour later each time.</summary>
public abstract class PullTest
{
    private protected const string Page = "<!DOCTYPE html><html><body>Not here</body></html>";
    private protected const string Key = "abcdefghijklmnopqrstuvwxyz012345";

    private Instant _now = Instant.FromUtc(2025, 6, 30, 12, 0);

    private protected MemoryLedger Ledger { get; } = new();

    private protected List<string> Told { get; } = [];

    private protected List<ReleaseRecorded> Recorded { get; } = [];

    private protected LocalDate? From { get; set; }

    private protected TimeSpan Patience { get; set; } = TimeSpan.FromSeconds(60);

    /// <summary>The dataset's one series.</summary>
    private protected Observations Only => Ledger.Everything.Find(Assert.Single(Ledger.Everything.Series()));

    /// <summary>How many releases it added.</summary>
    private protected async Task<int> Pull(LoopbackService service, string source, params string[] codes)
    {
        var request = new PullRequest(source, codes)
        {
            BaseUrl = service.Url,
            From = From,
            Key = Key,
            AcceptsTerms = true,
            Timeout = Patience,
            Backoff = TimeSpan.FromMilliseconds(1),
        };
        var downloads = await Puller.FetchAsync(request, _now.InUtc().Date, Told.Add, CancellationToken.None);
        var before = Recorded.Count;
        _now += Duration.FromHours(1);
        Recorded.AddRange(
            Puller
                .Read(downloads, request, Ledger.Everything.FrequencyOf)
                .SelectMany(file => file.Releases)
                .Select(release => Ledger.Record(release, _now))
                .OfType<ReleaseRecorded>()
        );
        return Recorded.Count - before;
    }

    private protected static async Task<string> Unavailable(Task pull) =>
        (await Assert.ThrowsAsync<ServiceUnavailableException>(() => pull)).ToString();

    private protected static async Task<Refusal> Refused(Task pull) =>
        (await Assert.ThrowsAsync<RefusalException>(() => pull)).Refusal;
}
