using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Archive.Workers.Jobs;

/// <summary>The workers' traces and metrics. They go nowhere unless an exporter is configured.</summary>
internal sealed class WorkerMetrics : IDisposable
{
    public const string Name = "Archive";

    private readonly Meter _meter = new(Name);
    private readonly ConcurrentDictionary<string, int> _owed = new();
    private readonly Histogram<double> _fitTime;

    public WorkerMetrics()
    {
        _fitTime = _meter.CreateHistogram<double>(
            "archive.fit.duration",
            "s",
            "Time to fit all of an experiment's models at one origin."
        );
        _meter.CreateObservableGauge(
            "archive.relay.lag",
            () => RelayLag,
            "{entry}",
            "Ledger entries that the relay has yet to read."
        );
        _meter.CreateObservableGauge(
            "archive.jobs.owed",
            () => _owed.Select(pair => new Measurement<int>(pair.Value, Tag(pair.Key))),
            "{origin}",
            "Origins that were owed when this process last planned the experiment."
        );
    }

    public static ActivitySource Traces { get; } = new(Name);

    public long RelayLag { get; set; }

    public void SetOwed(string experiment, int origins) => _owed[experiment] = origins;

    public void Fitted(string experiment, TimeSpan took) => _fitTime.Record(took.TotalSeconds, Tag(experiment));

    public void Dispose() => _meter.Dispose();

    private static KeyValuePair<string, object?> Tag(string experiment) => new("experiment", experiment);
}
