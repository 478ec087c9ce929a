using Archive.Core;

namespace Archive.Experiments.Auditing;

/// <summary>An audit's findings, forecast by forecast and counted by experiment.</summary>
/// <param name="listsForecasts">False keeps only the counts.</param>
internal sealed class FindingTables(bool listsForecasts)
{
    private const int MaxPositions = 8;

    private static readonly string[] ForecastColumns =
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
    ];

    private static readonly CountedKind[] Counted =
    [
        new("forecasts", "in all", _ => true),
        new("live", "made live", finding => finding.IsLive),
        new("afterwards", "made afterwards", finding => !finding.IsLive),
        new("late", "submitted late", finding => finding.IsLate),
        new("replaced", "replaced", finding => finding.ReplacedBy is not null),
        new("look_ahead", "made from later data", finding => finding.Inputs.ByOrigin == InputsByOrigin.No),
        new("unproved", "with inputs that only a replay proves", finding =>
            finding.Inputs.ByOrigin == InputsByOrigin.Unproved
        ),
        new("assumed", "on assumed publication times", finding => finding.Basis == Basis.Assumed),
        new("simulated", "on simulated publication times", finding => finding.Basis == Basis.Simulated),
        new("retracted", "with inputs since retracted", finding => finding.Inputs.Retracted.Length > 0),
        new("backfilled", "with inputs since backfilled", finding => finding.Inputs.Backfilled.Length > 0),
    ];

    private readonly List<object?[]> _forecasts = [];
    private readonly List<(string Name, int[] Counts)> _experiments = [];

    public Table Forecasts => new("forecasts", ForecastColumns, _forecasts) { Title = "Forecasts" };

    public Table Experiments
    {
        get
        {
            string[] columns = ["experiment", .. Counted.Select(kind => kind.Column)];
            var rows = _experiments.ConvertAll<object?[]>(experiment => [experiment.Name, .. experiment.Counts]);
            return new Table("experiments", columns, rows) { Title = "Forecasts by experiment" };
        }
    }

    /// <summary>The counts over all experiments, as a sentence; null where there are no forecasts.</summary>
    public string? Summary
    {
        get
        {
            var phrases = new List<string>();
            foreach (var (index, kind) in Counted.Index())
            {
                var total = _experiments.Sum(experiment => experiment.Counts[index]);
                if (total > 0)
                    phrases.Add($"{total} {kind.Words}");
            }

            return phrases.Count == 0 ? null : $"Forecasts: {string.Join("; ", phrases)}.";
        }
    }

    public void Add(string experiment, InformationSet everything, IEnumerable<Finding> findings)
    {
        var counts = new int[Counted.Length];
        foreach (var finding in findings)
        {
            for (var i = 0; i < counts.Length; i++)
                counts[i] += Counted[i].Includes(finding) ? 1 : 0;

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
            NameOf(inputs.ByOrigin),
            finding.IsLive ? "live" : "afterwards",
            finding.OutcomeKnown,
            finding.IsLate,
            finding.Replaces,
            finding.ReplacedBy,
            finding.Basis.Name(),
            ListPositions(inputs.Retracted),
            ListPositions(inputs.Backfilled),
            inputs.ByOrigin == InputsByOrigin.Unknown ? null : inputs.HaveChanged,
            finding.Replay?.Verdict,
        ];
    }

    private static string NameOf(InputsByOrigin byOrigin) =>
        byOrigin switch
        {
            InputsByOrigin.Yes => "yes",
            InputsByOrigin.No => "no",
            InputsByOrigin.Unproved => "unproved",
            _ => "unknown",
        };

    private static string? ListPositions(long[] positions)
    {
        if (positions.Length == 0)
            return null;

        var listed = string.Join(' ', positions.Take(MaxPositions));
        return positions.Length > MaxPositions ? $"{listed} and {positions.Length - MaxPositions} more" : listed;
    }

    /// <summary>A kind of finding that is counted, with its column and its words in the summary.</summary>
    private sealed record CountedKind(string Column, string Words, Func<Finding, bool> Includes);
}
