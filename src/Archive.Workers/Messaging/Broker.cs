using Archive.Core;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Archive.Workers.Messaging;

/// <summary>The RabbitMQ server that ARCHIVE_BROKER names. No message shows its password.</summary>
internal sealed class Broker
{
    private readonly ConnectionFactory _factory;

    private Broker(ConnectionFactory factory) => _factory = factory;

    public string Host => _factory.HostName;

    public ushort Port => (ushort)_factory.Endpoint.Port;

    public string VirtualHost => _factory.VirtualHost == "" ? "/" : _factory.VirtualHost;

    public string User => _factory.UserName;

    public string Password => _factory.Password;

    public bool UsesTls => _factory.Ssl.Enabled;

    public static Broker Parse(string address)
    {
        try
        {
            var broker = new Broker(
                new ConnectionFactory
                {
                    Uri = new Uri(address),
                    RequestedConnectionTimeout = TimeSpan.FromSeconds(10),
                    AutomaticRecoveryEnabled = false,
                }
            );
            broker._factory.VirtualHost = broker.VirtualHost;
            broker._factory.Ssl.AcceptablePolicyErrors = System.Net.Security.SslPolicyErrors.None;
            return broker;
        }
        catch (Exception failure) when (failure is FormatException or ArgumentException)
        {
            throw new RefusalException(
                "broker.address",
                "It is not a RabbitMQ URL.",
                "Write it as amqp://USER:PASSWORD@HOST:5672/VHOST, or unset it to work in memory.",
                "ARCHIVE_BROKER"
            );
        }
    }

    /// <summary>Connects once. The bus itself would go on trying in silence.</summary>
    public async Task CheckAsync(CancellationToken cancel)
    {
        try
        {
            await using var connection = await _factory.CreateConnectionAsync(cancel);
            await connection.CloseAsync(cancel);
        }
        catch (BrokerUnreachableException failure)
        {
            throw new ServiceUnavailableException(
                $"The broker at {Host}:{Port} is out of reach ({failure.GetBaseException().Message}). "
                    + "Check that it runs and that ARCHIVE_BROKER is right, or unset it to work in memory.",
                failure
            );
        }
    }
}
