using Archive.Core;
using Archive.Experiments.Definition;
using Archive.Experiments.Inputs;
using NodaTime;

namespace Archive.Experiments.Auditing;

/// <summary>
/// Looks at the inputs of the forecasts that were made at one origin from one ledger position, without fitting a model.
/// </summary>
internal sealed class InputAudit
{
    private readonly Experiment _experiment;
    private readonly KnownData _data;

    /// <summary>What had been published by the origin, in the ledger as it was when the forecasts were made.</summary>
    private readonly InformationSet _then;

    /// <summary>The same, in the ledger as it is.</summary>
    private readonly InformationSet _now;

    private readonly bool _ledgerMoved;
    private readonly Dictionary<string, SeriesId[]> _offered = [];
    private readonly Dictionary<(string Model, string Target, Digest Inputs), InputFinding> _findings = [];

    public InputAudit(Experiment experiment, InformationSet everything, long inputsAt, Instant origin)
    {
        var hindsight = experiment.Hindsight?.In(everything.ZoneOf(experiment.Dataset));
        var cutoff = Instant.Max(origin, hindsight ?? origin);

        _experiment = experiment;
        _data = experiment.DataAt(everything.At(inputsAt), origin);
        _now = everything.AsOf(cutoff);
        _then = _now.At(inputsAt);
        _ledgerMoved = experiment.Datasets.Any(dataset =>
            !_then.Releases(dataset).SequenceEqual(_now.Releases(dataset))
        );
    }

    public InputFinding Of(ForecastRecorded forecast)
    {
        var key = (forecast.Model, forecast.Target, forecast.Provenance.Inputs);
        if (!_findings.TryGetValue(key, out var finding))
        {
            finding = Examine(forecast);
            _findings[key] = finding;
        }

        return finding;
    }

    private InputFinding Examine(ForecastRecorded forecast)
    {
        var model = _experiment.Models.FirstOrDefault(spec => spec.Name == forecast.Model);
        if (model is null)
            return InputFinding.Unknown;

        var targets = _then.Match(forecast.Target);
        if (targets.Count != 1)
            return InputFinding.Unknown;

        // A record has one hash for all that was read. Most models read the target alone, or every series that they
        // are offered.
        var target = targets[0];
        var readsTargetAlone = MatchesDigest([target], forecast);
        SeriesId[] inputs = readsTargetAlone ? [target] : [.. Offered(model).Append(target).Distinct()];
        var byOrigin = Judge(forecast, inputs, readsTargetAlone);
        if (!_ledgerMoved)
            return new InputFinding(byOrigin, Retracted: [], Backfilled: [], HaveChanged: false);

        var before = ReleasePositions(_then, inputs);
        var after = ReleasePositions(_now, inputs);
        return new InputFinding(
            byOrigin,
            Retracted: [.. before.Except(after)],
            Backfilled: [.. after.Except(before)],
            HaveChanged: inputs.Any(HasChanged)
        );
    }

    private InputsByOrigin Judge(ForecastRecorded forecast, SeriesId[] inputs, bool readsTargetAlone)
    {
        if (_experiment.Hindsight is not null)
            return InputsByOrigin.No;

        var begun = inputs.Where(series => _then.FrequencyOf(series) is not null);
        return readsTargetAlone || MatchesDigest(begun, forecast) ? InputsByOrigin.Yes : InputsByOrigin.Unproved;
    }

    /// <summary>True when reading just these series gives the hash that the record holds.</summary>
    private bool MatchesDigest(IEnumerable<SeriesId> series, ForecastRecorded forecast)
    {
        var traced = ReadLog.Trace(() => series.Select(_data.Find).ToList());
        return traced.Reads.ToDigest() == forecast.Provenance.Inputs;
    }

    private static long[] ReleasePositions(InformationSet known, SeriesId[] series) =>
        [.. series.SelectMany(known.Releases).Select(release => release.Position).Distinct().Order()];

    /// <summary>The series that the model's settings name, in the ledger as it was or as it is.</summary>
    private SeriesId[] Offered(ModelSpec model)
    {
        if (_offered.TryGetValue(model.Name, out var series))
            return series;

        var then = OfferedIn(_then, model);
        series = _ledgerMoved ? [.. then.Union(OfferedIn(_now, model))] : [.. then];
        _offered[model.Name] = series;
        return series;
    }

    private IEnumerable<SeriesId> OfferedIn(InformationSet known, ModelSpec model)
    {
        var excluded = model.Sample.Excluded;
        return Match(known, Patterns(model).Except(excluded)).Except(Match(known, excluded));
    }

    private static IEnumerable<string> Patterns(ModelSpec model) =>
        model.SeriesNames.Select(name => name.Text).Concat(model.Dependencies.SelectMany(Patterns));

    private IEnumerable<SeriesId> Match(InformationSet known, IEnumerable<string> patterns) =>
        patterns.SelectMany(pattern => known.Match(pattern, _experiment.Dataset));

    private bool HasChanged(SeriesId series)
    {
        if (!_then.MetadataOf(series).SameAs(_now.MetadataOf(series)))
            return true;

        var before = _then.Find(series);
        var after = _now.Find(series);
        if (before is null || after is null)
            return before is not null || after is not null;

        return before.Frequency != after.Frequency || Differences.All(before, after).Any();
    }
}
