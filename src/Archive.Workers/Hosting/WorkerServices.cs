using System.Net.Security;
using Archive.Store;
using Archive.Workers.Jobs;
using Archive.Workers.Messaging;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Archive.Workers.Hosting;

/// <summary>Puts the message path together. The consumers are the same on both transports.</summary>
internal static class WorkerServices
{
    /// <summary>The bus and its consumers.</summary>
    public static void AddConsumers(
        this IServiceCollection services,
        Ledger ledger,
        WorkerOptions options,
        Queues queues
    )
    {
        // The variable overrides the code in both directions, so both are set.
        Environment.SetEnvironmentVariable("MASSTRANSIT_USAGE_TELEMETRY", "false");
        services
            .AddSingleton(ledger)
            .AddSingleton(options)
            .AddSingleton(queues)
            .AddSingleton<ExperimentLoader>()
            .AddSingleton<Recorder>()
            .AddSingleton<Workload>()
            .AddSingleton<WorkerMetrics>()
            .AddSingleton<Backlog>();
        services.Configure<MassTransitHostOptions>(host =>
        {
            host.WaitUntilStarted = true;
            host.StartTimeout = TimeSpan.FromSeconds(60);
        });
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.AddConsumer<PlanningConsumer>();
            bus.AddConsumer<JobConsumer>();
            if (options.Broker is null)
                bus.UsingInMemory((context, transport) => AddQueues(context, transport, options, queues));
            else
                UseRabbitMq(bus, Broker.Parse(options.Broker), options, queues);
        });
    }

    /// <summary>
    /// What a long-running worker has besides: the relay, the sweeper and its place among the workers.
    /// </summary>
    public static void AddWatching(this IServiceCollection services)
    {
        services
            .AddSingleton<RelayLeaderService>()
            .AddHostedService(provider => provider.GetRequiredService<RelayLeaderService>())
            .AddHostedService<Sweeper>();
        services.AddHealthChecks().AddCheck<RelayLeaderService>("database");
    }

    public static void AddHealthFile(this IServiceCollection services, string path)
    {
        services.AddSingleton<IHealthCheckPublisher>(new HealthFile(path));
        services.Configure<HealthCheckPublisherOptions>(checks =>
        {
            checks.Delay = TimeSpan.FromSeconds(1);
            checks.Period = TimeSpan.FromSeconds(5);
        });
    }

    private static void UseRabbitMq(
        IBusRegistrationConfigurator bus,
        Broker broker,
        WorkerOptions options,
        Queues queues
    ) =>
        bus.UsingRabbitMq(
            (context, transport) =>
            {
                transport.Host(broker.Host, broker.Port, broker.VirtualHost, host => ConfigureHost(host, broker));
                AddQueues(context, transport, options, queues);
            }
        );

    private static void ConfigureHost(IRabbitMqHostConfigurator host, Broker broker)
    {
        host.Username(broker.User);
        host.Password(broker.Password);
        host.PublisherConfirmation = true;
        host.Heartbeat(TimeSpan.FromSeconds(30));
        if (!broker.UsesTls)
            return;

        host.UseSsl(tls =>
        {
            tls.ServerName = broker.Host;
            tls.EnforcePolicyErrors(
                SslPolicyErrors.RemoteCertificateChainErrors | SslPolicyErrors.RemoteCertificateNameMismatch
            );
        });
    }

    private static void AddQueues<T>(
        IBusRegistrationContext context,
        IBusFactoryConfigurator<T> transport,
        WorkerOptions options,
        Queues queues
    )
        where T : IReceiveEndpointConfigurator
    {
        transport.ReceiveEndpoint(queues.Planning, (T endpoint) => Configure<PlanningConsumer>(endpoint, 1));
        transport.ReceiveEndpoint(queues.Jobs, (T endpoint) => Configure<JobConsumer>(endpoint, options.MaxJobsAtOnce));

        void Configure<TConsumer>(T endpoint, int messagesAtOnce)
            where TConsumer : class, IConsumer
        {
            endpoint.PrefetchCount = messagesAtOnce;
            endpoint.ConcurrentMessageLimit = messagesAtOnce;

            // Messages are sent to their queue, not published.
            endpoint.ConfigureConsumeTopology = false;

            // One that fails for good is dropped, since the sweeper finds its work still to do.
            endpoint.PublishFaults = false;
            endpoint.DiscardFaultedMessages();
            endpoint.DiscardSkippedMessages();
            endpoint.UseMessageRetry(retry => retry.Intervals([.. options.RetryWaits]));
            endpoint.ConfigureConsumer<TConsumer>(context);
        }
    }
}
