using Archive.Store;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Archive.Workers.Hosting;

/// <summary>Keeps this process counted among the archive's workers, which is how an import knows to leave forecasts to it. It is healthy while the database has it so.</summary>
internal sealed class Attendance(Ledger ledger, ILogger<Attendance> log) : BackgroundService, IHealthCheck
{
    private volatile bool _isPresent;

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(_isPresent ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy("The database is out of reach."));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await ledger.Jobs.AttendAsync(() =>
                {
                    _isPresent = true;
                    log.LogInformation("Ready for work");
                }, stoppingToken);
            }
            catch (Exception failure)
            {
                if (_isPresent && !stoppingToken.IsCancellationRequested)
                    log.LogWarning("Lost the database, and will keep trying: {Reason}", failure.Message);
                _isPresent = false;
                await Task.Delay(TimeSpan.FromSeconds(1), stoppingToken);
            }
        }
    }
}
