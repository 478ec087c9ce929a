using Archive.Workers.Jobs;
using MassTransit.Logging;
using MassTransit.Monitoring;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace Archive.Workers.Hosting;

/// <summary>Logs on stderr, and traces and metrics for whoever asks for them.</summary>
internal static class Observability
{
    private const string Timestamp = "yyyy-MM-ddTHH:mm:ss.fffZ";

    /// <summary>A line an event, as JSON where ARCHIVE_LOG is <c>json</c>. Libraries speak only of trouble.</summary>
    public static void AddLogs(this IHostApplicationBuilder builder, LogLevel level)
    {
        var levelOfLibraries = level > LogLevel.Warning ? level : LogLevel.Warning;
        builder.Logging.SetMinimumLevel(levelOfLibraries).AddFilter("Archive", level);
        builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (Environment.GetEnvironmentVariable("ARCHIVE_LOG") == "json")
            builder.Logging.AddJsonConsole(ConfigureJson);
        else
            builder.Logging.AddSimpleConsole(ConfigureText);
    }

    /// <summary>Exports over OTLP where OTEL_EXPORTER_OTLP_ENDPOINT is set, and otherwise does nothing.</summary>
    public static void AddExport(this IHostApplicationBuilder builder)
    {
        if (!string.IsNullOrEmpty(Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT")))
            AddOtlp(builder);
    }

    private static void ConfigureJson(JsonConsoleFormatterOptions options)
    {
        options.UseUtcTimestamp = true;
        options.TimestampFormat = Timestamp;
    }

    private static void ConfigureText(SimpleConsoleFormatterOptions options)
    {
        options.SingleLine = true;
        options.UseUtcTimestamp = true;
        options.TimestampFormat = Timestamp + " ";
    }

    // A method of its own, so that OpenTelemetry is loaded only where it is wanted.
    private static void AddOtlp(IHostApplicationBuilder builder)
    {
        builder.Configuration.AddEnvironmentVariables();
        var telemetry = builder.Services.AddOpenTelemetry();
        telemetry.ConfigureResource(resource => resource.AddService("archive").AddEnvironmentVariableDetector());
        telemetry.WithTracing(traces => traces.AddSource(WorkerMetrics.Name, DiagnosticHeaders.DefaultListenerName));
        telemetry.WithMetrics(metrics => metrics.AddMeter(WorkerMetrics.Name, InstrumentationOptions.MeterName));
        telemetry.UseOtlpExporter();
    }
}
