using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats.Submissions;

/// <summary>The series that a forecast is of. One that the archive lacks has only its name.</summary>
internal sealed record SubmittedTarget(string Name, SeriesId? Series);

/// <summary>Finds the series behind each name that files of forecasts give their targets.</summary>
internal sealed class TargetFinder(InformationSet everything, Destination destination, SubmitOptions options)
{
    private readonly string? _dataset = options.Reading.Dataset ?? destination.Dataset;
    private readonly TargetMapping[] _mappings = [.. options.Targets.Select(TargetMapping.Parse)];

    public void CheckMappings(IReadOnlyList<SubmittedFile> files)
    {
        string[] labels = [.. files.SelectMany(file => file.Claims).Select(claim => claim.Label).Distinct()];
        var hasBareSeries = _mappings.Any(mapping => mapping.Label is null);
        if (hasBareSeries && (labels.Length > 1 || _mappings.Length > 1))
            throw new RefusalException(
                "submit.many_targets",
                $"The forecasts are of {Words.QuoteSome(labels)}.",
                $"Say which one each series is, as in --target '{labels[0]}=SERIES'.",
                "--target"
            );

        foreach (var mapping in _mappings)
        {
            if (mapping.Label is { } label && !labels.Any(mapping.AppliesTo))
                throw new RefusalException(
                    "submit.label",
                    $"No forecast is of '{label}'.",
                    Spelling.Suggest(label, labels, $"They are of {Words.QuoteSome(labels)}."),
                    "--target"
                );
        }
    }

    /// <summary>Null for a target that the user did not ask for.</summary>
    public SubmittedTarget? Find(Claim claim, SubmittedFile file)
    {
        var mapping = Array.Find(_mappings, candidate => candidate.AppliesTo(claim.Label));
        if (mapping is null && _mappings.Length > 0)
            return null;

        var name = mapping?.Series ?? claim.Label;
        var place = mapping is null ? claim.Place : "--target";
        if (name == "")
            return OnlyTarget(place);

        var found = Candidates(name);
        if (found.Count > 1)
            throw SeriesNames.Ambiguous(name, found, place);

        if (found.Count == 1)
            return new SubmittedTarget(found[0].ToString(), found[0]);

        var isWrittenByUser = mapping is not null || file.Format == PlainSubmission.Layout;
        CheckMayBeAbsent(name, place, isWrittenByUser);
        return AbsentTarget(name, place, file);
    }

    private SubmittedTarget OnlyTarget(string place)
    {
        if (destination.Targets.Count != 1)
            throw new RefusalException(
                "submit.no_target",
                "It does not say which series is forecast.",
                "Add a column 'target', or name the series with --target.",
                place
            );

        var series = destination.Targets.Keys.Single();
        return new SubmittedTarget(series.ToString(), series);
    }

    /// <summary>
    /// Forecasts may be lodged before their outcomes are imported, but a name that the user wrote and that is not there
    /// is likelier a slip.
    /// </summary>
    private void CheckMayBeAbsent(string name, string place, bool isWrittenByUser)
    {
        var allSeries = everything.Series();
        var isLikelySlip = isWrittenByUser && allSeries.Count > 0 && !IsOfNewDataset(name);
        if (destination.Targets.Count == 0 && !isLikelySlip)
            return;

        var unknown = SeriesNames.Unknown(name, options.Reading.Dataset, allSeries, place);
        if (isWrittenByUser)
            throw unknown;

        var mend = $"Say which series it is, as in --target '{name}=SERIES'.";
        throw new RefusalException(unknown.Refusal with { Mend = mend });
    }

    private bool IsOfNewDataset(string name)
    {
        var parts = name.Split('/', 2);
        var dataset = parts.Length == 2 ? parts[0] : options.Reading.Dataset;
        return dataset is not null && !everything.Datasets.Contains(dataset);
    }

    private SubmittedTarget AbsentTarget(string name, string place, SubmittedFile file)
    {
        if (Names.CheckSeries(name, place) is { } refusal)
            throw new RefusalException(refusal);

        file.Notes.Add(
            $"The archive has no series {Words.Quote(name)} yet; its forecasts are scored once there is one."
        );

        var dataset = options.Reading.Dataset;
        var fullName = dataset is null || name.Contains('/') ? name : $"{dataset}/{name}";
        return new SubmittedTarget(fullName, Series: null);
    }

    /// <summary>
    /// Exact names before those that differ in case or punctuation, and the experiment's own before others.
    /// </summary>
    private IReadOnlyList<SeriesId> Candidates(string name)
    {
        var found = SeriesNames.IsPattern(name) ? [] : everything.Match(name, options.Reading.Dataset);
        if (found.Count == 0)
            found = [.. everything.Series(options.Reading.Dataset).Where(series => AreAlike(series.Name, name))];

        var ofExperiment = found.Where(destination.Targets.ContainsKey).ToArray();
        if (ofExperiment.Length > 0)
            return ofExperiment;

        var ofDataset = found.Where(series => series.Dataset == _dataset).ToArray();
        return ofDataset.Length > 0 ? ofDataset : found;
    }

    private static bool AreAlike(string first, string second) => Words.Fold(first) == Words.Fold(second);

    /// <summary>One <c>--target</c>: <c>LABEL=SERIES</c>, or a bare series, which applies to any label.</summary>
    private sealed record TargetMapping(string? Label, string Series)
    {
        public static TargetMapping Parse(string text)
        {
            var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
            return new TargetMapping(parts.Length == 2 ? parts[0] : null, parts[^1]);
        }

        public bool AppliesTo(string label) => Label is null || AreAlike(Label, label);
    }
}
