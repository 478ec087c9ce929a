using Archive.Workers.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Archive.UseCases.Operations;

/// <summary>Gives a face's host the habits of a worker's.</summary>
internal static class ConfigureHost
{
    /// <summary>A line an event on stderr, as JSON where ARCHIVE_LOG is <c>json</c>.</summary>
    public static void AddLogs(IHostApplicationBuilder builder, LogLevel level) => builder.AddLogs(level);

    /// <summary>Leaves Ctrl-C and SIGTERM to whoever started the host.</summary>
    public static void LeaveSignalsToCaller(IHostApplicationBuilder builder) =>
        builder.Services.AddSingleton<IHostLifetime, WorkerHost.CallersLifetime>();
}
