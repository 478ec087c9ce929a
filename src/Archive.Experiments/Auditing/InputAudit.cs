using Archive.Core;
using Archive.Experiments.Definition;
using Archive.Experiments.Inputs;
using NodaTime;

namespace Archive.Experiments.Auditing;

/// <summary>Looks at the inputs of the forecasts that were made at one origin from one ledger position, without fitting a model.</summary>
internal sealed class InputAudit
{
    private readonly Experiment _experiment;
    private readonly KnownData _data;
    private readonly InformationSet _then;
    private readonly InformationSet _now;
    private readonly bool _ledgerMoved;
    private readonly Dictionary<string, SeriesId[]> _offered = [];
    private readonly Dictionary<(string Model, string Target, Digest Inputs), InputFinding> _findings = [];

    public InputAudit(Experiment experiment, InformationSet everything, long inputsAt, Instant origin)
    {
        var cutoff = Instant.Max(origin, experiment.Hindsight?.In(everything.ZoneOf(experiment.Dataset)) ?? origin);
        (_experiment, _data, _now) = (
            experiment,
            experiment.DataAt(everything.At(inputsAt), origin),
            everything.AsOf(cutoff)
        );
        _then = _now.At(inputsAt);
        _ledgerMoved = experiment.Datasets.Any(dataset =>
            !_then.Releases(dataset).SequenceEqual(_now.Releases(dataset))
        );
    }

    public InputFinding Of(ForecastRecorded forecast)
    {
        var key = (forecast.Model, forecast.Target, forecast.Provenance.Inputs);
        return _findings.TryGetValue(key, out var finding) ? finding : _findings[key] = Find(forecast);
    }

    private static IEnumerable<string> Patterns(ModelSpec model) =>
        model.SeriesNames.Select(name => name.Text).Concat(model.Dependencies.SelectMany(Patterns));

    private InputFinding Find(ForecastRecorded forecast)
    {
        if (
            _experiment.Models.FirstOrDefault(spec => spec.Name == forecast.Model) is not { } model
            || _then.Match(forecast.Target) is not [var target]
        )
            return InputFinding.Unknown;
        // A record has one hash for all that was read. Most models read the target alone, or every series that they are offered.
        SeriesId[] inputs = [target];
        var readsTargetAlone = Hashes(inputs);
        if (!readsTargetAlone)
            inputs = [.. Offered(model).Append(target).Distinct()];
        var byOrigin =
            _experiment.Hindsight is not null ? InputsByOrigin.No
            : readsTargetAlone || Hashes(inputs.Where(series => _then.FrequencyOf(series) is not null))
                ? InputsByOrigin.Yes
            : InputsByOrigin.Unproved;
        if (!_ledgerMoved)
            return new(byOrigin, [], [], false);
        var before = Positions(_then);
        var after = Positions(_now);
        return new(byOrigin, [.. before.Except(after)], [.. after.Except(before)], inputs.Any(HasChanged));

        bool Hashes(IEnumerable<SeriesId> read) =>
            ReadLog.Trace(() => read.Select(_data.Find).ToList()).Reads.ToDigest() == forecast.Provenance.Inputs;
        long[] Positions(InformationSet known) =>
            [.. inputs.SelectMany(known.Releases).Select(release => release.Position).Distinct().Order()];
    }

    /// <summary>The series that the model's settings name, in the ledger as it was or as it is.</summary>
    private SeriesId[] Offered(ModelSpec model) =>
        _offered.TryGetValue(model.Name, out var series)
            ? series
            : _offered[model.Name] = [
                .. (_ledgerMoved ? [_then, _now] : new[] { _then })
                    .SelectMany(known =>
                        Match(known, Patterns(model).Except(model.Sample.Excluded))
                            .Except(Match(known, model.Sample.Excluded))
                    )
                    .Distinct(),
            ];

    private IEnumerable<SeriesId> Match(InformationSet known, IEnumerable<string> patterns) =>
        patterns.SelectMany(pattern => known.Match(pattern, _experiment.Dataset));

    private bool HasChanged(SeriesId series) =>
        !_then.MetadataOf(series).SameAs(_now.MetadataOf(series))
        || (_then.Find(series), _now.Find(series)) switch
        {
            ({ } before, { } after) => before.Frequency != after.Frequency || Differences.All(before, after).Any(),
            (var before, var after) => before is not null || after is not null,
        };
}
