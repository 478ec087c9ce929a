using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Archive.Workers.Hosting;

/// <summary>
/// Writes a file again at each health check that passes, so that a probe need only look at its age and a worker needs
/// no port.
/// </summary>
internal sealed class HealthFile(string path) : IHealthCheckPublisher
{
    public Task PublishAsync(HealthReport report, CancellationToken cancellationToken) =>
        report.Status == HealthStatus.Healthy
            ? File.WriteAllTextAsync(path, "healthy\n", cancellationToken)
            : Task.CompletedTask;
}
