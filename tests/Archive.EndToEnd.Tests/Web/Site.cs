using System.Net;
using System.Text.Json.Nodes;
using Archive.UseCases.Access;
using Archive.UseCases.Sessions;
using Archive.Web;
using Archive.Web.Safety;

namespace Archive.EndToEnd.Tests.Web;

/// <summary>What a server answered.</summary>
internal sealed record Answer(HttpResponseMessage Response, byte[] Bytes)
{
    public int Status => (int)Response.StatusCode;

    public string Text => System.Text.Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes);

    /// <summary>The status and the code of a refusal.</summary>
    public (int, string) Refusal => (Status, (string)Json["code"]);

    public Answer Ok =>
        Response.StatusCode == HttpStatusCode.OK
            ? this
            : throw new InvalidOperationException($"{Response.RequestMessage.RequestUri} gave {Status}: {Text}");

    public string Header(string name) =>
        string.Join(
            ", ",
            Response
                .Headers.NonValidated.Concat(Response.Content.Headers.NonValidated)
                .Where(header => header.Key == name)
                .Select(header => header.Value)
        );
}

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

    private WebServer _server;
    private string _writer;

    public TestArchive Archive { get; private init; }

    public Session Session { get; private set; }

    public HttpClient Client { get; private set; }

    public string Url => _server.Addresses[0];

    public static async Task<Site> StartAsync(Func<ServeOptions, ServeOptions> change = null)
    {
        var site = new Site { Archive = await TestArchive.CreateAsync() };
        var options = new ServeOptions("http://127.0.0.1:0");
        site.Session = await site.Archive.OpenAsync();
        site._server = await WebServer.StartAsync(site.Session, (change?.Invoke(options) ?? options).Checked());
        site.Client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(site.Url) };
        return site;
    }

    public Task<Answer> GetAsync(string address, params (string Name, string Value)[] headers) =>
        SendAsync(HttpMethod.Get, address, null, headers);

    public async Task<string> TextAsync(string address) => (await GetAsync(address)).Ok.Text;

    /// <summary>Posts with a token named "writer" that may do anything.</summary>
    public async Task<Answer> PostAsync(string address, string body) =>
        await SendAsync(
            HttpMethod.Post,
            address,
            body,
            ("Authorization", $"Bearer {_writer ??= await Tokens.CreateAsync(Session, "writer", Tokens.Scopes)}")
        );

    public async Task<Site> WithAsync(string file, string query = "dataset=us")
    {
        _ = (await PostAsync($"/api/v1/import?{query}", file)).Ok;
        return this;
    }

    public async Task<Answer> SendAsync(
        HttpMethod method,
        string address,
        string body,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(method, address)
        {
            Content = body is null ? null : new StringContent(body),
        };
        request.Headers.ExpectContinue = body?.Length > 1 << 20;
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        var response = await Client.SendAsync(request);
        return new(response, await response.Content.ReadAsByteArrayAsync());
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await _server.DisposeAsync();
        await Session.DisposeAsync();
        await Archive.DisposeAsync();
    }
}
