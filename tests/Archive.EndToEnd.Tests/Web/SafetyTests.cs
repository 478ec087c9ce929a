using System.Text;
using Archive.Core;
using Archive.Formats.Submissions;
using Archive.UseCases.Access;
using Archive.Web.Safety;

namespace Archive.EndToEnd.Tests.Web;

public class SafetyTests
{
    private const string Import = "/api/v1/import?dataset=us";
    private const string Series = "/api/v1/series";

    [Fact]
    public async Task Writing_needs_a_bearer_token_with_that_scope_even_on_loopback()
    {
        await using var site = await Site.StartAsync();
        var reader = await ManageTokens.CreateAsync(site.Session, "reader", ["read", "submit"]);
        var feed = await ManageTokens.CreateAsync(site.Session, "feed", ["import"]);

        var without = await ImportAsync(site);
        var asPassword = await ImportAsync(site, Password(feed));
        var mistyped = await ImportAsync(site, Site.Bearer("mistyped"));
        var outOfScope = await ImportAsync(site, Site.Bearer(reader));

        Assert.Equal((401, "token.missing"), without.Refusal);
        Assert.Equal((401, "token.missing"), asPassword.Refusal);
        Assert.Equal((401, "token.invalid"), mistyped.Refusal);
        Assert.Equal((403, "token.scope"), outOfScope.Refusal);
        Assert.Equal(0, await site.Archive.PositionAsync());
    }

    [Fact]
    public async Task A_write_records_its_tokens_name_and_never_its_secret()
    {
        await using var site = await Site.StartAsync();
        var feed = await ManageTokens.CreateAsync(site.Session, "feed", ["import"]);

        var answer = await ImportAsync(site, Site.Bearer(feed));

        var entry = await site.Session.Ledger.Catalogue.EntryAsync(1);
        var stored = (string)
            await site.Archive.SqlAsync(
                "select string_agg(t::text || encode(hash, 'escape'), '') from archive.tokens t"
            );
        Assert.Equal(200, answer.Status);
        Assert.Equal("feed", entry.Actor);
        Assert.Contains("feed", stored);
        Assert.DoesNotContain(feed, stored);
    }

    [Fact]
    public async Task A_revoked_token_is_refused_at_once_and_its_name_is_not_used_again()
    {
        await using var site = await Site.StartAsync();
        var feed = await ManageTokens.CreateAsync(site.Session, "feed", ["import"]);
        var before = await ImportAsync(site, Site.Bearer(feed));

        await ManageTokens.RevokeAsync(site.Session, "feed");
        var after = await ImportAsync(site, Site.Bearer(feed));
        var again = await Assert.ThrowsAsync<RefusalException>(() =>
            ManageTokens.CreateAsync(site.Session, "feed", ["import"])
        );

        Assert.Equal(200, before.Status);
        Assert.Equal((401, "token.invalid"), after.Refusal);
        Assert.Equal("token.exists", again.Refusal.Code);
    }

    [Fact]
    public async Task A_server_that_others_reach_needs_a_token_for_reading_too()
    {
        await using var site = await Site.StartAsync(options => options with { Hosts = ["archive.test"] });
        await site.ImportAsync(Site.Vintages);
        var token = await ManageTokens.CreateAsync(site.Session, "reader", ["read"]);

        // The second request puts the answer in the server's cache, which must not give it to the third.
        await site.GetAsync($"{Series}?at=3", Site.Bearer(token), ("Host", "archive.test"));
        var withToken = await site.GetAsync($"{Series}?at=3", Site.Bearer(token), ("Host", "archive.test"));
        var without = await site.GetAsync($"{Series}?at=3", ("Host", "archive.test"));
        var page = await site.GetAsync("/");

        Assert.Equal(200, withToken.Status);
        Assert.Equal("private, max-age=31536000, immutable", withToken.Header("Cache-Control"));
        Assert.Equal((401, "token.missing"), without.Refusal);
        Assert.StartsWith("Basic", page.Header("WWW-Authenticate"));
        Assert.Equal(200, await StatusAsync(site, "/", Password(token)));
        Assert.Equal(200, await StatusAsync(site, $"/fred/series?series_id=gdp&api_key={token}"));
        Assert.Equal(400, await StatusAsync(site, "/fred/series?series_id=gdp&api_key=mistyped"));
        Assert.Equal(200, await StatusAsync(site, "/health"));
    }

    [Theory]
    [InlineData("http://127.0.0.1:1;http://[::1]:1;http://localhost:1", false, true)]
    [InlineData("http://0.0.0.0:1", false, false)]
    [InlineData("http://*:1", false, false)]
    [InlineData("http://127.0.0.1:1;http://archive.test:1", false, false)]
    [InlineData("http://0.0.0.0:1", true, true)]
    public void Reading_is_open_only_on_loopback_or_on_purpose(string urls, bool isPublic, bool isOpen)
    {
        var options = new ServeOptions(urls) { IsPublic = isPublic };

        Assert.Equal(isOpen, options.Checked().IsOpenToRead);
    }

    [Theory]
    [InlineData("8080")]
    [InlineData("")]
    [InlineData("http://localhost:80a")]
    [InlineData("http://localhost:99999")]
    [InlineData("https://localhost:8080")]
    [InlineData("http://localhost:8080/archive")]
    public void An_address_that_is_not_plain_http_with_a_port_is_refused(string urls)
    {
        var refused = Assert.Throws<RefusalException>(() => new ServeOptions(urls).Checked());

        Assert.Equal("serve.url", refused.Refusal.Code);
    }

    [Fact]
    public async Task Other_host_names_and_other_sites_pages_are_turned_away()
    {
        await using var site = await Site.StartAsync();

        var otherHost = await site.GetAsync(Series, ("Host", "other.test"));
        var otherOrigin = await site.GetAsync(Series, ("Origin", "http://other.test"));
        var hiddenOrigin = await site.GetAsync(Series, ("Origin", "null"));
        var embedded = await site.GetAsync(Series, ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "image"));
        var ownOrigin = await site.GetAsync(Series, ("Origin", site.Url));
        var followedLink = await site.GetAsync(
            Series,
            ("Sec-Fetch-Site", "cross-site"),
            ("Sec-Fetch-Dest", "document")
        );

        Assert.Equal((403, "request.host"), otherHost.Refusal);
        Assert.Equal((403, "request.origin"), otherOrigin.Refusal);
        Assert.Equal((403, "request.origin"), hiddenOrigin.Refusal);
        Assert.Equal((403, "request.origin"), embedded.Refusal);
        Assert.Equal(200, ownOrigin.Status);
        Assert.Equal(200, followedLink.Status);
    }

    [Fact]
    public async Task Uploads_and_answers_past_their_limits_are_refused_with_the_limit()
    {
        await using var site = await Site.StartAsync(options => options with { MaxMegabytes = 1, MaxCells = 10 });
        await site.ImportAsync(Site.Vintages);

        var upload = await site.PostAsync(Import, new string('1', (1 << 20) + 1));
        var values = await site.GetAsync("/api/v1/get?series=gdp");
        var triangle = await site.GetAsync("/api/v1/triangle?series=gdp&limit=1");
        var page = await site.GetAsync("/api/v1/get?series=gdp&limit=3");

        Assert.Equal((413, "limit.body"), upload.Refusal);
        Assert.Equal((422, "limit.result"), values.Refusal);
        Assert.Equal((422, "limit.result"), triangle.Refusal);
        Assert.Equal(200, page.Status);
    }

    [Fact]
    public async Task A_client_past_the_rate_is_told_to_wait_while_health_still_answers()
    {
        await using var site = await Site.StartAsync(options => options with { Rate = 1 });

        var answers = await Task.WhenAll(Enumerable.Range(0, 40).Select(_ => site.GetAsync("/api/v1/datasets")));

        var refused = answers.Where(answer => answer.Status != 200).ToList();
        Assert.InRange(refused.Count, 1, 36);
        Assert.All(refused, answer => Assert.Equal((429, "limit.rate"), answer.Refusal));
        Assert.All(refused, answer => Assert.Equal("1", answer.Header("Retry-After")));
        Assert.Equal(200, await StatusAsync(site, "/health"));
    }

    [Fact]
    public async Task A_replay_past_the_limit_is_refused_until_a_place_is_free()
    {
        var limits = new RequestLimits(new(ServeOptions.DefaultUrl) { MaxReplays = 1 });
        var held = new TaskCompletionSource<int>();
        var first = limits.RunLongAsync(() => held.Task);

        var second = await Assert.ThrowsAsync<RefusalException>(() => limits.RunLongAsync(() => Task.FromResult(2)));
        held.SetResult(1);

        Assert.Equal("limit.replays", second.Refusal.Code);
        Assert.Equal(1, await first);
        Assert.Equal(3, await limits.RunLongAsync(() => Task.FromResult(3)));
    }

    [Fact]
    public async Task An_upload_cannot_name_a_file_of_delays()
    {
        await using var site = await Site.WithVintagesAsync();
        var delays = site.Archive.Write("delays.csv", "series,delay\ngdp,30\n");

        var answer = await site.PostAsync($"{Import}&delay={delays}", Site.Vintages);

        Assert.Equal((400, "parameter.invalid"), answer.Refusal);
    }

    [Fact]
    public async Task An_upload_is_read_without_the_files_that_lie_beside_its_name()
    {
        await using var archive = await TestArchive.CreateAsync();
        var survey = "YEAR,QUARTER,GDP1,GDP2\n2020,2,100,92\n"u8.ToArray();

        // Beside a file on disk, this list would move the origin from the assumed 15th to the 12th.
        archive.Write("spf-release-dates.txt", "2020 Q2 5/12/20 5/15/20\n");

        var file = SubmissionReader.Read(archive.PathOf("mean.csv"), survey, new()).Single();

        Assert.Contains(file.Notes.Lines, note => note.Contains("assumed to close"));
    }

    private static Task<SiteAnswer> ImportAsync(Site site, params (string, string)[] headers) =>
        site.SendAsync(HttpMethod.Post, Import, Site.Vintages, headers);

    private static async Task<int> StatusAsync(Site site, string address, params (string, string)[] headers)
    {
        var answer = await site.GetAsync(address, headers);
        return answer.Status;
    }

    private static (string, string) Password(string token) =>
        ("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{token}"))}");
}
