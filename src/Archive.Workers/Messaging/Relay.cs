using Archive.Core;
using Archive.Store.Events;
using Archive.Store.Jobs;
using JasperFx.Events.Daemon;
using JasperFx.Events.Projections;
using Marten;
using Marten.Subscriptions;
using MassTransit;

namespace Archive.Workers.Messaging;

/// <summary>
/// The Marten subscription that tells the bus of new releases. It moves on only once the broker has confirmed the
/// message.
/// </summary>
internal sealed class Relay : SubscriptionBase
{
    private readonly IBus _bus;
    private readonly Queues _queues;

    public Relay(IBus bus, Queues queues)
    {
        _bus = bus;
        _queues = queues;
        Name = JobBoard.RelayName;
        IncludeType<StoredRelease>();
        IncludeType<StoredRetraction>();
    }

    public override async Task<IChangeListener> ProcessEventsAsync(
        EventRange page,
        ISubscriptionController controller,
        IDocumentOperations operations,
        CancellationToken cancellationToken
    )
    {
        var stored = page.Events.Select(envelope => envelope.Data).OfType<StoredEntry>();
        var changes = stored.Where(entry => entry is StoredRelease or StoredRetraction);
        string[] datasets = [.. changes.Select(entry => Entry.Read(entry.Bytes).Event.Subject).Distinct()];
        if (datasets.Length > 0)
            await _queues.SendAsync(_bus, new DatasetsChanged(datasets), cancellationToken);
        return NullChangeListener.Instance;
    }
}
