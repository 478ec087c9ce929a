using Archive.Core;

namespace Archive.Experiments.Auditing;

/// <summary>An audit's findings, forecast by forecast and counted by experiment.</summary>
/// <param name="listsForecasts">False keeps only the counts.</param>
internal sealed class FindingTables(bool listsForecasts)
{
    private const int MaxPositions = 8;

    private static readonly (string Column, string Words, Func<Finding, bool> Holds)[] Counts =
    [
        ("forecasts", "in all", _ => true),
        ("live", "made live", finding => finding.IsLive),
        ("afterwards", "made afterwards", finding => !finding.IsLive),
        ("late", "submitted late", finding => finding.IsLate),
        ("replaced", "replaced", finding => finding.ReplacedBy is not null),
        ("look_ahead", "made from later data", finding => finding.Inputs.ByOrigin == InputsByOrigin.No),
        ("unproved", "with inputs that only a replay proves", finding =>
            finding.Inputs.ByOrigin == InputsByOrigin.Unproved
        ),
        ("assumed", "on assumed publication times", finding => finding.Forecast.Provenance.Basis == Basis.Assumed),
        ("simulated", "on simulated publication times", finding =>
            finding.Forecast.Provenance.Basis == Basis.Simulated
        ),
        ("retracted", "with inputs since retracted", finding => finding.Inputs.Retracted.Length > 0),
        ("backfilled", "with inputs since backfilled", finding => finding.Inputs.Backfilled.Length > 0),
    ];

    private readonly List<object?[]> _forecasts = [];
    private readonly List<(string Name, int[] Counts)> _experiments = [];

    public Table Forecasts =>
        new(
            "forecasts",
            [
                "id",
                "experiment",
                "model",
                "origin",
                "target",
                "period",
                "value",
                "position",
                "recorded_at",
                "inputs_by_origin",
                "timing",
                "outcome_known",
                "late",
                "replaces",
                "replaced_by",
                "basis",
                "retracted",
                "backfilled",
                "inputs_changed",
                "replay",
            ],
            _forecasts
        )
        {
            Title = "Forecasts",
        };

    public Table Experiments =>
        new(
            "experiments",
            ["experiment", .. Counts.Select(count => count.Column)],
            [.. _experiments.Select(experiment => (object?[])[experiment.Name, .. experiment.Counts.Cast<object>()])]
        )
        {
            Title = "Forecasts by experiment",
        };

    /// <summary>The counts over all experiments, as a sentence; null where there are no forecasts.</summary>
    public string? Summary =>
        Counts
            .Select((count, index) => (count.Words, Total: _experiments.Sum(experiment => experiment.Counts[index])))
            .Where(count => count.Total > 0)
            .Select(count => $"{count.Total} {count.Words}")
            .ToArray()
            is [_, ..] counts
            ? $"Forecasts: {string.Join("; ", counts)}."
            : null;

    public void Add(string experiment, InformationSet everything, IEnumerable<Finding> findings)
    {
        var counts = new int[Counts.Length];
        foreach (var finding in findings)
        {
            for (var i = 0; i < counts.Length; i++)
                counts[i] += Counts[i].Holds(finding) ? 1 : 0;
            if (listsForecasts)
                _forecasts.Add(Row(finding, everything));
        }
        _experiments.Add((experiment, counts));
    }

    private static object?[] Row(Finding finding, InformationSet everything)
    {
        var forecast = finding.Forecast;
        var inputs = finding.Inputs;
        return
        [
            forecast.Id,
            forecast.Experiment,
            forecast.Model,
            Moment.Describing(forecast.Origin, forecast.ZoneIn(everything)),
            forecast.Target,
            forecast.Period,
            forecast.Result.Value,
            finding.Record.Position,
            Moment.At(finding.Record.RecordedAt),
            Word(inputs.ByOrigin),
            finding.IsLive ? "live" : "afterwards",
            finding.OutcomeKnown,
            finding.IsLate,
            finding.Replaces,
            finding.ReplacedBy,
            Word(forecast.Provenance.Basis),
            Listed(inputs.Retracted),
            Listed(inputs.Backfilled),
            inputs.ByOrigin == InputsByOrigin.Unknown ? null : inputs.HaveChanged,
            finding.Replay?.Verdict,
        ];
    }

    private static string Word(Enum choice) => choice.ToString().ToLowerInvariant();

    private static string? Listed(long[] positions) =>
        positions.Length == 0
            ? null
            : string.Join(' ', positions.Take(MaxPositions))
                + (positions.Length > MaxPositions ? $" and {positions.Length - MaxPositions} more" : "");
}
