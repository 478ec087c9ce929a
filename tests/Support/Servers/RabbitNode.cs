using System.Net;
using System.Net.Sockets;

namespace Archive.Testing;

/// <summary>
/// A private RabbitMQ node with every listener on loopback. It takes some ten seconds to start, so tests share one.
/// </summary>
internal sealed class RabbitNode : IDisposable
{
    private static readonly Lazy<Task<RabbitNode>> SharedNode = new(async () =>
    {
        var node = new RabbitNode();
        SharedServers.StopLater(() => Task.Run(node.Dispose));
        await node.StartAsync();
        return node;
    });

    private readonly Scratch _folder = new();
    private readonly int _port = FreePort();
    private readonly Dictionary<string, string> _environment;
    private readonly Child _portMapper;
    private Child _server;

    public RabbitNode()
    {
        var mapperPort = $"{FreePort()}";
        _environment = new()
        {
            ["HOME"] = _folder.Folder,
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["ERL_EPMD_PORT"] = mapperPort,
            ["RABBITMQ_DIST_PORT"] = $"{FreePort()}",
            ["RABBITMQ_NODENAME"] = "test@localhost",
            ["RABBITMQ_CONF_ENV_FILE"] = _folder.Write("env.conf", ""),
            ["RABBITMQ_CONFIG_FILE"] = _folder.Write("rabbitmq.conf", $"listeners.tcp.1 = 127.0.0.1:{_port}\n"),
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = _folder.Write("plugins", "[].\n"),
            ["RABBITMQ_MNESIA_BASE"] = _folder.PathOf("data"),
            ["RABBITMQ_LOG_BASE"] = _folder.PathOf("log"),
            ["RABBITMQ_PID_FILE"] = _folder.PathOf("pid"),
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] =
                "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} "
                + "+S 1:1 +sbwt none +sbwtdcpu none +sbwtdio none",
        };
        _portMapper = new Child("epmd", ["-address", "127.0.0.1", "-port", mapperPort]);
    }

    public string Url => $"amqp://guest:guest@127.0.0.1:{_port}";

    /// <summary>The node that the tests of this process share. A test that crashes a broker makes its own.</summary>
    public static Task<RabbitNode> SharedAsync() => SharedNode.Value;

    /// <summary>A loopback port on which nothing listens just now.</summary>
    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Starts it, or starts it again after <see cref="Crash"/>, on the same port and data.</summary>
    public async Task StartAsync()
    {
        // Debian's wrapper on the PATH would run the system's node instead.
        const string Debian = "/usr/lib/rabbitmq/bin/rabbitmq-server";
        _server = new Child(File.Exists(Debian) ? Debian : "rabbitmq-server", [], _environment, _folder.Folder);
        await _server.SaysAsync("completed with");
    }

    /// <summary>As kill -9.</summary>
    public void Crash()
    {
        _server?.Dispose();
        _server = null;
    }

    public void Dispose()
    {
        Crash();
        _portMapper.Dispose();
        _folder.Dispose();
    }
}
