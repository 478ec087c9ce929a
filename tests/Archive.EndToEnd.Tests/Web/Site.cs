using Archive.UseCases.Access;
using Archive.UseCases.Sessions;
using Archive.Web;
using Archive.Web.Api;
using Archive.Web.Safety;
using Microsoft.AspNetCore.Routing;

namespace Archive.EndToEnd.Tests.Web;

/// <summary>A new archive, served from this process on a free port of loopback.</summary>
internal sealed class Site : IAsyncDisposable
{
    /// <summary>Three vintages of a quarterly series. Each later one revises a quarter and adds the next.</summary>
    public const string Vintages = """
        series,period,value,published
        gdp,2019-Q4,98,2020-04-30
        gdp,2020-Q1,100,2020-04-30
        gdp,2020-Q1,101,2020-07-30
        gdp,2020-Q2,90,2020-07-30
        gdp,2020-Q2,91,2020-10-29
        gdp,2020-Q3,97,2020-10-29
        """;

    private const int LargeBodyLength = 1 << 20;

    private readonly WebServer _server;
    private readonly HttpClient _client;
    private string _writerToken;

    private Site(TestArchive archive, Session session, WebServer server)
    {
        Archive = archive;
        Session = session;
        _server = server;
        _client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(Url) };
    }

    public TestArchive Archive { get; }

    public Session Session { get; }

    public string Url => _server.Addresses[0];

    /// <summary>The API's routes.</summary>
    public IReadOnlyList<RouteEndpoint> Routes => _server.Endpoints.Described();

    public static async Task<Site> StartAsync(Func<ServeOptions, ServeOptions> change = null)
    {
        var defaults = new ServeOptions("http://127.0.0.1:0");
        var options = change?.Invoke(defaults) ?? defaults;
        var archive = await TestArchive.CreateAsync();
        var session = await archive.OpenAsync();
        return new(archive, session, await WebServer.StartAsync(session, options.Checked()));
    }

    public static async Task<Site> WithVintagesAsync(string query = "dataset=us")
    {
        var site = await StartAsync();
        await site.ImportAsync(Vintages, query);
        return site;
    }

    public static (string, string) Bearer(string token) => ("Authorization", $"Bearer {token}");

    public Task<SiteAnswer> GetAsync(string address, params (string Name, string Value)[] headers) =>
        SendAsync(HttpMethod.Get, address, null, headers);

    public async Task<string> TextAsync(string address)
    {
        var answer = await GetAsync(address);
        return answer.EnsureOk().Text;
    }

    /// <summary>Posts with a token named "writer" that may do anything.</summary>
    public async Task<SiteAnswer> PostAsync(string address, string body)
    {
        _writerToken ??= await ManageTokens.CreateAsync(Session, "writer", ManageTokens.Scopes);
        return await SendAsync(HttpMethod.Post, address, body, Bearer(_writerToken));
    }

    public async Task ImportAsync(string file, string query = "dataset=us")
    {
        var answer = await PostAsync($"/api/v1/import?{query}", file);
        answer.EnsureOk();
    }

    /// <summary>Adds forecasts to the experiment "ours".</summary>
    /// <param name="rows">Each has a model, an origin, a target, a period and a value.</param>
    public async Task SubmitAsync(params string[] rows)
    {
        var file = $"model,origin,target,period,value\n{string.Join('\n', rows)}\n";
        var answer = await PostAsync("/api/v1/submit?experiment=ours", file);
        answer.EnsureOk();
    }

    public async Task<SiteAnswer> SendAsync(
        HttpMethod method,
        string address,
        string body,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(method, address);
        request.Content = body is null ? null : new StringContent(body);

        // The server may refuse a large body unread, and the client must still hear why.
        request.Headers.ExpectContinue = body?.Length > LargeBodyLength;
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);

        var response = await _client.SendAsync(request);
        return new(response, await response.Content.ReadAsByteArrayAsync());
    }

    public async ValueTask DisposeAsync()
    {
        _client.Dispose();
        await _server.DisposeAsync();
        await Session.DisposeAsync();
        await Archive.DisposeAsync();
    }
}
