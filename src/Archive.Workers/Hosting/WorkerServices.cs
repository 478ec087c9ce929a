using Archive.Store;
using Archive.Workers.Jobs;
using Archive.Workers.Messaging;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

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
            (host.WaitUntilStarted, host.StartTimeout) = (true, TimeSpan.FromSeconds(60))
        );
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

    /// <summary>What a long-running worker has besides: the relay, the sweeper and its place among the workers.</summary>
    public static void AddWatching(this IServiceCollection services)
    {
        services
            .AddSingleton<RelayLeaderService>()
            .AddHostedService(provider => provider.GetRequiredService<RelayLeaderService>())
            .AddHostedService<Sweeper>();
        services.AddHealthChecks().AddCheck<RelayLeaderService>("database");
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
                transport.Host(broker.Host, broker.Port, broker.VirtualHost, host =>
                {
                    host.Username(broker.User);
                    host.Password(broker.Password);
                    host.PublisherConfirmation = true;
                    host.Heartbeat(TimeSpan.FromSeconds(30));
                    if (broker.UsesTls)
                    {
                        host.UseSsl(tls =>
                        {
                            tls.ServerName = broker.Host;
                            tls.EnforcePolicyErrors(
                                System.Net.Security.SslPolicyErrors.RemoteCertificateChainErrors
                                    | System.Net.Security.SslPolicyErrors.RemoteCertificateNameMismatch
                            );
                        });
                    }
                });
                AddQueues(context, transport, options, queues);
            }
        );

    private static void AddQueues<T>(
        IBusRegistrationContext context,
        IBusFactoryConfigurator<T> transport,
        WorkerOptions options,
        Queues queues
    )
        where T : IReceiveEndpointConfigurator
    {
        Add<PlanningConsumer>(queues.Planning, inHand: 1);
        Add<JobConsumer>(queues.Jobs, options.JobsInHand);

        void Add<TConsumer>(string queue, int inHand)
            where TConsumer : class, IConsumer => transport.ReceiveEndpoint(queue, (T endpoint) =>
            {
                (endpoint.PrefetchCount, endpoint.ConcurrentMessageLimit) = (inHand, inHand);
                // Messages are sent to their queue. One that fails for good is dropped, since the sweeper finds its work still owed.
                (endpoint.ConfigureConsumeTopology, endpoint.PublishFaults) = (false, false);
                endpoint.DiscardFaultedMessages();
                endpoint.DiscardSkippedMessages();
                endpoint.UseMessageRetry(retry => retry.Intervals([.. options.RetryWaits]));
                endpoint.ConfigureConsumer<TConsumer>(context);
            });
    }
}
