using Archive.Core;
using Archive.UseCases.Access;
using Archive.Web.Safety;

namespace Archive.EndToEnd.Tests.Web;

public class SafetyTests
{
    private const string Import = "/api/v1/import?dataset=us";

    [Fact]
    public async Task Writing_needs_a_live_token_with_that_scope_even_on_loopback()
    {
        await using var site = await Site.StartAsync();
        var reader = await Tokens.CreateAsync(site.Session, "reader", ["read", "submit"]);
        var feed = await Tokens.CreateAsync(site.Session, "feed", ["import"]);
        Assert.Equal((401, "token.missing"), (await site.SendAsync(HttpMethod.Post, Import, Site.Vintages)).Refusal);
        Assert.Equal(
            (401, "token.missing"),
            (await site.SendAsync(HttpMethod.Post, Import, Site.Vintages, Password(feed))).Refusal
        );
        Assert.Equal(
            (401, "token.invalid"),
            (await site.SendAsync(HttpMethod.Post, Import, Site.Vintages, Bearer("mistyped"))).Refusal
        );
        Assert.Equal(
            (403, "token.scope"),
            (await site.SendAsync(HttpMethod.Post, Import, Site.Vintages, Bearer(reader))).Refusal
        );
        Assert.Equal(0, await site.Archive.PositionAsync());

        Assert.Equal(200, (await site.SendAsync(HttpMethod.Post, Import, Site.Vintages, Bearer(feed))).Status);
        Assert.Equal("feed", (await site.Session.Ledger.Catalogue.EntryAsync(1)).Actor);
        Assert.DoesNotContain(
            feed,
            (string)
                await site.Archive.SqlAsync(
                    "select string_agg(t::text || encode(hash, 'escape'), '') from archive.tokens t"
                )
        );
        await Tokens.RevokeAsync(site.Session, "feed");
        Assert.Equal(
            (401, "token.invalid"),
            (await site.SendAsync(HttpMethod.Post, Import, Site.Vintages, Bearer(feed))).Refusal
        );
        Assert.Equal(
            "token.exists",
            (await Assert.ThrowsAsync<RefusalException>(() => Tokens.CreateAsync(site.Session, "feed", ["import"])))
                .Refusal
                .Code
        );
    }

    [Fact]
    public async Task A_server_that_others_reach_needs_a_token_for_reading_too()
    {
        await using var site = await (
            await Site.StartAsync(options => options with { Hosts = ["archive.test"] })
        ).WithAsync(Site.Vintages);
        var token = await Tokens.CreateAsync(site.Session, "reader", ["read"]);
        var answer = await site.GetAsync("/api/v1/series?at=3", Bearer(token), ("Host", "archive.test"));
        Assert.Equal((200, "private, max-age=31536000, immutable"), (answer.Status, answer.Header("Cache-Control")));
        Assert.Equal(
            (401, "token.missing"),
            (await site.GetAsync("/api/v1/series?at=3", ("Host", "archive.test"))).Refusal
        );
        Assert.StartsWith("Basic", (await site.GetAsync("/")).Header("WWW-Authenticate"));
        Assert.Equal(200, (await site.GetAsync("/", Password(token))).Status);
        Assert.Equal(200, (await site.GetAsync($"/fred/series?series_id=gdp&api_key={token}")).Status);
        Assert.Equal(400, (await site.GetAsync("/fred/series?series_id=gdp&api_key=mistyped")).Status);
        Assert.Equal(200, (await site.GetAsync("/health")).Status);
    }

    [Theory]
    [InlineData("http://127.0.0.1:1;http://[::1]:1;http://localhost:1", false, true)]
    [InlineData("http://0.0.0.0:1", false, false)]
    [InlineData("http://*:1", false, false)]
    [InlineData("http://127.0.0.1:1;http://archive.test:1", false, false)]
    [InlineData("http://0.0.0.0:1", true, true)]
    public void Reading_is_open_only_on_loopback_or_on_purpose(string urls, bool isPublic, bool isOpen) =>
        Assert.Equal(
            isOpen,
            new ServeOptions(urls) { IsPublic = isPublic }
                .Checked()
                .IsOpenToRead
        );

    [Theory]
    [InlineData("8080")]
    [InlineData("")]
    [InlineData("http://localhost:80a")]
    [InlineData("http://localhost:99999")]
    [InlineData("https://localhost:8080")]
    [InlineData("http://localhost:8080/archive")]
    public void An_address_that_is_not_plain_http_with_a_port_is_refused(string urls) =>
        Assert.Equal("serve.url", Assert.Throws<RefusalException>(() => new ServeOptions(urls).Checked()).Refusal.Code);

    [Fact]
    public async Task Other_host_names_and_other_sites_pages_are_turned_away()
    {
        await using var site = await Site.StartAsync();
        Assert.Equal((403, "request.host"), (await site.GetAsync("/api/v1/series", ("Host", "other.test"))).Refusal);
        Assert.Equal(
            (403, "request.origin"),
            (await site.GetAsync("/api/v1/series", ("Origin", "http://other.test"))).Refusal
        );
        Assert.Equal((403, "request.origin"), (await site.GetAsync("/api/v1/series", ("Origin", "null"))).Refusal);
        Assert.Equal(
            (403, "request.origin"),
            (
                await site.GetAsync("/api/v1/series", ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "image"))
            ).Refusal
        );
        Assert.Equal(200, (await site.GetAsync("/api/v1/series", ("Origin", site.Url))).Status);
        Assert.Equal(
            200,
            (
                await site.GetAsync("/api/v1/series", ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "document"))
            ).Status
        );
    }

    [Fact]
    public async Task Uploads_and_answers_past_their_limits_are_refused_with_the_limit()
    {
        await using var site = await Site.StartAsync(options => options with { MaxMegabytes = 1, MaxCells = 10 });
        await site.WithAsync(Site.Vintages);
        Assert.Equal((413, "limit.body"), (await site.PostAsync(Import, new string('1', (1 << 20) + 1))).Refusal);
        Assert.Equal((422, "limit.result"), (await site.GetAsync("/api/v1/get?series=gdp")).Refusal);
        Assert.Equal((422, "limit.result"), (await site.GetAsync("/api/v1/triangle?series=gdp&limit=1")).Refusal);
        Assert.Equal(200, (await site.GetAsync("/api/v1/get?series=gdp&limit=3")).Status);
    }

    [Fact]
    public async Task A_client_past_the_rate_is_told_to_wait_while_health_still_answers()
    {
        await using var site = await Site.StartAsync(options => options with { Rate = 1 });
        var refused = (await Task.WhenAll(Enumerable.Range(0, 40).Select(_ => site.GetAsync("/api/v1/datasets"))))
            .Where(answer => answer.Status != 200)
            .ToArray();
        Assert.InRange(refused.Length, 1, 36);
        Assert.All(refused, answer =>
            Assert.Equal(((429, "limit.rate"), "1"), (answer.Refusal, answer.Header("Retry-After")))
        );
        Assert.Equal(200, (await site.GetAsync("/health")).Status);
    }

    [Fact]
    public async Task A_replay_past_the_limit_is_refused_until_a_place_is_free()
    {
        var allowance = new RequestLimits(new(ServeOptions.DefaultUrl) { MaxReplays = 1 });
        var held = new TaskCompletionSource<int>();
        var first = allowance.RunLongAsync(() => held.Task);
        Assert.Equal(
            "limit.replays",
            (await Assert.ThrowsAsync<RefusalException>(() => allowance.RunLongAsync(() => Task.FromResult(2))))
                .Refusal
                .Code
        );
        held.SetResult(1);
        Assert.Equal((1, 3), (await first, await allowance.RunLongAsync(() => Task.FromResult(3))));
    }

    [Fact]
    public async Task An_upload_never_makes_the_server_read_a_file()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages);
        var delays = site.Archive.Write("delays.csv", "series,delay\ngdp,30\n");
        Assert.Equal(
            (400, "parameter.invalid"),
            (await site.PostAsync($"{Import}&delay={delays}", Site.Vintages)).Refusal
        );

        // Beside a file on disk, this list would move the origin from the assumed 15th to the 12th.
        site.Archive.Write("spf-release-dates.txt", "2020 Q2 5/12/20 5/15/20\n");
        var survey = "YEAR,QUARTER,GDP1,GDP2\n2020,2,100,92\n"u8.ToArray();
        var notes = Formats
            .Submissions.SubmissionReader.Read(site.Archive.PathOf("mean.csv"), survey, new())
            .Single()
            .Notes.Lines;
        Assert.Contains(notes, note => note.Contains("assumed to close"));
    }

    private static (string, string) Bearer(string token) => ("Authorization", $"Bearer {token}");

    private static (string, string) Password(string token) =>
        ("Authorization", $"Basic {Convert.ToBase64String(System.Text.Encoding.UTF8.GetBytes($"anyone:{token}"))}");
}
