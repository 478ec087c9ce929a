using MassTransit;

namespace Archive.Workers.Messaging;

/// <summary>
/// An archive's two queues. Their names hold the database's identity, so that archives can share a broker.
/// </summary>
internal sealed class Queues(string identity)
{
    public string Planning { get; } = $"archive-{identity}-planning";

    public string Jobs { get; } = $"archive-{identity}-jobs";

    public async Task SendAsync<T>(ISendEndpointProvider bus, T message, CancellationToken cancel)
        where T : class
    {
        var name = message is OriginOwed ? Jobs : Planning;
        var queue = await bus.GetSendEndpoint(new Uri($"queue:{name}"));
        await queue.Send(message, cancel);
    }
}
