using Archive.Workers.Jobs;
using MassTransit.Logging;
using MassTransit.Monitoring;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace Archive.Workers.Hosting;

/// <summary>Logs on stderr, and traces and metrics for whoever asks for them.</summary>
internal static class Observability
{
    /// <summary>A line an event, as JSON where ARCHIVE_LOG is <c>json</c>. Libraries speak only of trouble.</summary>
    public static void AddLogs(this IHostApplicationBuilder builder, LogLevel level)
    {
        builder
            .Logging.SetMinimumLevel(level > LogLevel.Warning ? level : LogLevel.Warning)
            .AddFilter("Archive", level);
        builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        const string Timestamp = "yyyy-MM-ddTHH:mm:ss.fffZ";
        if (Environment.GetEnvironmentVariable("ARCHIVE_LOG") == "json")
            builder.Logging.AddJsonConsole(json => (json.UseUtcTimestamp, json.TimestampFormat) = (true, Timestamp));
        else
            builder.Logging.AddSimpleConsole(text =>
                (text.SingleLine, text.UseUtcTimestamp, text.TimestampFormat) = (true, true, Timestamp + " ")
            );
    }

    /// <summary>Exports over OTLP where OTEL_EXPORTER_OTLP_ENDPOINT is set, and otherwise does nothing.</summary>
    public static void AddExport(this IHostApplicationBuilder builder)
    {
        if (!string.IsNullOrEmpty(Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT")))
            AddOtlp(builder);
    }

    private static void AddOtlp(IHostApplicationBuilder builder)
    {
        builder.Configuration.AddEnvironmentVariables();
        builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("archive").AddEnvironmentVariableDetector())
            .WithTracing(traces => traces.AddSource(WorkerMetrics.Name, DiagnosticHeaders.DefaultListenerName))
            .WithMetrics(metrics => metrics.AddMeter(WorkerMetrics.Name, InstrumentationOptions.MeterName))
            .UseOtlpExporter();
    }
}
