using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Web;

namespace Archive.Testing;

/// <summary>A web service on a free loopback port that answers as a test tells it to, badly too.</summary>
internal sealed class LoopbackService : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stopped = new();

    public LoopbackService(Func<Asked, Answer> answer)
    {
        _listener.Start();
        _ = ServeAsync(answer, _stopped.Token);
    }

    public string Url => $"http://{_listener.LocalEndpoint}";

    public ConcurrentQueue<Asked> Requests { get; } = new();

    public void Dispose()
    {
        _stopped.Cancel();
        _listener.Dispose();
        _stopped.Dispose();
    }

    private async Task ServeAsync(Func<Asked, Answer> answer, CancellationToken stopped)
    {
        while (true)
            _ = AnswerAsync(await _listener.AcceptTcpClientAsync(stopped), answer, stopped);
    }

    private async Task AnswerAsync(TcpClient client, Func<Asked, Answer> answer, CancellationToken stopped)
    {
        using var connection = client;
        using var reader = new StreamReader(client.GetStream());
        var requestLine = await reader.ReadLineAsync(stopped);
        await SkipHeadersAsync(reader, stopped);

        var asked = new Asked(requestLine.Split(' ')[1], Requests.Count + 1);
        Requests.Enqueue(asked);

        var reply = answer(asked);
        if (reply.Hangs)
            await Task.Delay(Timeout.Infinite, stopped);

        await client.GetStream().WriteAsync(Encode(reply), stopped);
    }

    private static async Task SkipHeadersAsync(StreamReader reader, CancellationToken stopped)
    {
        string line;
        do
        {
            line = await reader.ReadLineAsync(stopped);
        } while (!string.IsNullOrEmpty(line));
    }

    private static byte[] Encode(Answer reply)
    {
        var promisedLength = reply.Body.Length + (reply.IsCutShort ? 100 : 0);
        var head =
            $"HTTP/1.1 {reply.Status} X\r\nConnection: close\r\n"
            + $"Content-Length: {promisedLength}\r\n{reply.Headers}\r\n";
        return [.. Encoding.ASCII.GetBytes(head), .. reply.Body];
    }
}

/// <param name="Target">The path and query as they were sent.</param>
/// <param name="Number">From 1.</param>
internal sealed record Asked(string Target, int Number)
{
    public string Path => Uri.UnescapeDataString(Target.Split('?')[0]);

    public string this[string parameter] =>
        HttpUtility.ParseQueryString(Target.Split('?').ElementAtOrDefault(1) ?? "")[parameter];
}

/// <param name="Headers">Each line with its CRLF.</param>
internal sealed record Answer(int Status, byte[] Body, string Headers = "", bool IsCutShort = false, bool Hangs = false)
{
    public static implicit operator Answer(string body) => Of(200, body);

    public static Answer Of(int status, string body) => new(status, Encoding.UTF8.GetBytes(body));
}
