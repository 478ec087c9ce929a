using System.Net;
using System.Net.Sockets;
using System.Text;
using Archive.Formats.Sources;

namespace Archive.Formats.Tests.Sources;

public class RetryTests : PullTest
{
    private const string OneMonth = """[{"data":"01/01/2020","valor":"0.21"}]""";
    private const string SeriesPath = "/dados/serie/bcdata.sgs.433/dados";

    [Fact]
    public async Task Rate_limits_outages_and_broken_connections_are_retried()
    {
        var rateLimit = Answer.Of(429, "") with { Headers = "Retry-After: 0\r\n" };
        var cutShort = Answer.Of(200, OneMonth) with { IsCutShort = true };
        Answer[] answers = [rateLimit, Answer.Of(503, HtmlPage), cutShort, OneMonth];
        using var service = new LoopbackService(asked => answers[asked.Number - 1]);

        var added = await Pull(service, "sgs", "433");

        Assert.Equal(1, added);
        Assert.Equal(3, Messages.Count);
    }

    [Fact]
    public async Task A_service_that_hangs_times_out()
    {
        using var service = new LoopbackService(_ => Answer.Of(200, "") with { Hangs = true });
        Timeout = TimeSpan.FromMilliseconds(50);

        var message = await Unavailable(Pull(service, "sgs", "433"));

        Assert.Contains("did not answer within 0.05 seconds, at the last of 4 attempts", message);
    }

    [Theory]
    [InlineData(408, 0, "nothing. Nothing of this pull")]
    [InlineData(423, 1, "nothing, at the last of 2 attempts. Nothing of this pull")]
    [InlineData(500, 100, "nothing, at the last of 101 attempts. Nothing of this pull")]
    public async Task Every_retry_that_was_asked_for_is_made(int status, int retries, string ending)
    {
        using var service = new LoopbackService(_ => Answer.Of(status, ""));
        Retries = retries;
        Backoff = TimeSpan.Zero;

        var message = await Unavailable(Pull(service, "sgs", "433"));

        Assert.Contains($"answered HTTP {status} with {ending}", message);
        Assert.Equal(retries + 1, service.Requests.Count);
    }

    [Theory]
    [InlineData(503, "", "1")]
    [InlineData(420, "", "4")]
    [InlineData(429, "", "4")]
    [InlineData(429, "Retry-After: 7\r\n", "7")]
    [InlineData(200, "Retry-After: 7\r\n", "7")]
    [InlineData(503, "Retry-After: 3600\r\n", "120")]
    [InlineData(503, "Date: Wed, 01 Jan 2020 00:00:00 GMT\r\nRetry-After: Wed, 01 Jan 2020 00:00:30 GMT\r\n", "30")]
    public async Task The_wait_follows_the_reply_and_can_be_cancelled(int status, string headers, string seconds)
    {
        using var service = new LoopbackService(_ => Answer.Of(status, "") with { Headers = headers });
        using var cancellation = new CancellationTokenSource();
        var request = new PullRequest("sgs", ["433"]) { BaseUrl = service.Url };

        var pull = Puller.FetchAsync(request, today: default, CancelInsteadOfWaiting, cancellation.Token);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => pull);
        Assert.EndsWith($"; trying again in {seconds} s.", Assert.Single(Messages));

        void CancelInsteadOfWaiting(string message)
        {
            Messages.Add(message);
            cancellation.Cancel();
        }
    }

    [Fact]
    public async Task A_retry_after_a_redirect_starts_from_the_first_address()
    {
        var redirect = Answer.Of(302, "") with { Headers = "Location: /down\r\n" };
        Answer[] answers = [redirect, HtmlPage, OneMonth];
        using var service = new LoopbackService(asked => answers[asked.Number - 1]);

        await Pull(service, "sgs", "433");

        Assert.Equal([SeriesPath, "/down", SeriesPath], service.Requests.Select(asked => asked.Path));
    }

    [Fact]
    public async Task A_reply_over_the_size_limit_is_refused_without_a_retry()
    {
        var refusal = await Refused(PullHeadersOnly(Fetcher.MaxReplyBytes + 1, TimeSpan.FromMinutes(1), retries: 3));

        Assert.Equal("pull.too_large", refusal.Code);
        Assert.Empty(Messages);
    }

    [Fact]
    public async Task The_time_out_covers_the_body()
    {
        var message = await Unavailable(PullHeadersOnly(contentLength: 10, TimeSpan.FromMilliseconds(100), retries: 0));

        Assert.Contains("did not answer within 0.1 seconds", message);
    }

    /// <summary>Pulls from a service that announces a body and never sends it.</summary>
    private async Task PullHeadersOnly(int contentLength, TimeSpan timeout, int retries)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var request = new PullRequest("sgs", ["433"])
        {
            BaseUrl = $"http://{listener.LocalEndpoint}",
            Timeout = timeout,
            Retries = retries,
        };
        var pull = Puller.FetchAsync(request, today: default, Messages.Add, CancellationToken.None);

        // On a busy machine the pull may time out before it connects.
        var accept = listener.AcceptTcpClientAsync();
        await Task.WhenAny(accept, pull);
        using var connection = accept.IsCompleted ? await accept : null;
        var headers = Encoding.ASCII.GetBytes($"HTTP/1.1 200 OK\r\nContent-Length: {contentLength}\r\n\r\n");
        connection?.Client.Send(headers, SocketFlags.None, out _);

        await pull;
    }
}
