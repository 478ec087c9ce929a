using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Definition;
using Archive.UseCases.Analyses;
using Archive.UseCases.Audit;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Pages;

/// <summary>One forecast or recorded analysis: what it said, and what it was made from.</summary>
internal sealed class RecordOverview
{
    private static readonly string[] FindingColumns =
    [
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
    ];

    private readonly Entry _entry;
    private readonly ExperimentRecords _records;
    private readonly Provenance _provenance;

    private RecordOverview(Entry entry, ExperimentRecords records, Table? findings)
    {
        _entry = entry;
        _records = records;
        Findings = findings;
        if (entry.Event is ForecastRecorded forecast)
        {
            Forecast = forecast;
            Name = forecast.Model;
            Origin = records.OriginOf(forecast);
            _provenance = forecast.Provenance;
        }
        else
        {
            var analysis = (AnalysisRecorded)entry.Event;
            Name = analysis.Name;
            Origin = records.Describe(analysis.Origin);
            _provenance = analysis.Provenance;
        }
    }

    public string Id => _entry.Event.RecordId!;

    public string Experiment => _records.Name;

    /// <summary>The model's or the analysis'.</summary>
    public string Name { get; }

    public Moment Origin { get; }

    /// <summary>Null for an analysis.</summary>
    public ForecastRecorded? Forecast { get; }

    /// <summary>What an audit finds of a forecast, in one row; null for an analysis.</summary>
    public Table? Findings { get; }

    public bool IsSubmitted => _provenance.IsSubmitted;

    public SeriesTitles Titles => new(_records.Data);

    public static async Task<RecordOverview> LoadAsync(LedgerView ledger, string id)
    {
        var position = await ledger.PositionAsync();
        var entry = await ExperimentRecords.RequireRecordAsync(ledger.Session, id, position);
        var records = await ExperimentRecords.LoadAsync(ledger, entry.Event.Subject);
        if (entry.Event is not ForecastRecorded forecast)
            return new(entry, records, findings: null);

        var findings = await AuditLedger.ForecastsAsync(ledger.Session, forecast.Id, position);
        return new(entry, records, findings.Only(FindingColumns));
    }

    /// <summary>What went into it, with the series to draw. This refits a forecast's model.</summary>
    public async Task<Report> ExplainAsync(LedgerView ledger)
    {
        var report = await ExplainRecord.RunAsync(ledger, Id);
        return ChartSeries.Added(report, _records.Data.At(_provenance.InputsAt), Origin);
    }

    public Table MethodFacts()
    {
        object?[] row = [_provenance.Kind, _provenance.Revision, _provenance.Seed];
        return new("settings", ["kind", "revision_number", "seed"], [row]);
    }

    public Table ReceiptFacts()
    {
        object?[] row =
        [
            Id,
            _entry.Position,
            Moment.At(_entry.RecordedAt),
            _entry.Actor,
            _provenance.InputsAt,
            _provenance.Inputs.ToString(),
            _provenance.Settings.ToString(),
        ];
        return new(
            "receipt",
            ["full_id", "position", "recorded_at", "actor", "inputs_at", "inputs_hash", "settings_hash"],
            [row]
        );
    }

    /// <summary>
    /// A line for each setting, defaults included, as in the file that it was made from, which need not be the
    /// experiment's latest. Null for a submitted forecast.
    /// </summary>
    public string? SettingsText()
    {
        if (IsSubmitted)
            return null;

        var file = new RegisteredExperiments(_records.Book).ExperimentOf(_provenance);
        var spec = file.Models.Concat<Spec>(file.Analyses).FirstOrDefault(listed => listed.Name == Name);
        if (spec is null)
            return null;

        var defaults = spec
            .Method.Settings.Where(setting => setting.DefaultText != "")
            .Select(setting => $"{setting.Name} = {setting.DefaultText}");
        var lines = spec.Determinants.Concat(defaults).DistinctBy(line => line.Split(" = ")[0]);
        return string.Join('\n', lines);
    }
}
