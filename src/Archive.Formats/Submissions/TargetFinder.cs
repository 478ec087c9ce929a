using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats.Submissions;

/// <summary>The series that a forecast is of. One that the archive lacks has only its name.</summary>
internal sealed record SubmittedTarget(string Name, SeriesId? Series);

/// <summary>Finds the series behind each name that files of forecasts give their targets.</summary>
internal sealed class TargetFinder(InformationSet everything, Destination destination, SubmitOptions options)
{
    private readonly string? _dataset = options.Reading.Dataset ?? destination.Dataset;
    private readonly string[][] _mappings =
    [
        .. options.Targets.Select(mapping => mapping.Split('=', 2, StringSplitOptions.TrimEntries)),
    ];

    public void CheckMappings(IReadOnlyList<SubmittedFile> files)
    {
        string[] labels = [.. files.SelectMany(file => file.Claims).Select(claim => claim.Label).Distinct()];
        if (_mappings.Any(mapping => mapping.Length == 1) && (labels.Length > 1 || _mappings.Length > 1))
            throw new RefusalException(
                "submit.many_targets",
                $"The forecasts are of {Words.Some(labels)}.",
                $"Say which one each series is, as in --target '{labels[0]}=SERIES'.",
                "--target"
            );
        if (
            _mappings.FirstOrDefault(mapping => mapping.Length == 2 && !labels.Any(label => Same(label, mapping[0])))
            is [var unknown, _]
        )
            throw new RefusalException(
                "submit.label",
                $"No forecast is of '{unknown}'.",
                Spelling.Suggest(unknown, labels, $"They are of {Words.Some(labels)}."),
                "--target"
            );
    }

    /// <summary>Null for a target that the user did not ask for.</summary>
    public SubmittedTarget? Find(Claim claim, SubmittedFile file)
    {
        var mapping = _mappings.FirstOrDefault(pair => pair.Length == 1 || Same(pair[0], claim.Label));
        if (mapping is null && _mappings.Length > 0)
            return null;
        var (name, place) = mapping is null ? (claim.Label, claim.Place) : (mapping[^1], "--target");
        if (name == "")
        {
            return destination.Targets.Keys.ToArray() is [var only]
                ? new(only.ToString(), only)
                : throw new RefusalException(
                    "submit.no_target",
                    "It does not say which series is forecast.",
                    "Add a column 'target', or name the series with --target.",
                    place
                );
        }
        if (Candidates(name) is [_, ..] found)
            return found is [var series]
                ? new(series.ToString(), series)
                : throw SeriesNames.Ambiguous(name, found, place);

        // Forecasts may be lodged before their outcomes are imported, but a name that the user wrote and that is not there is likelier a slip.
        var all = everything.Series();
        var isUsersWord = mapping is not null || file.Format == PlainSubmission.Layout;
        var isOfNewDataset =
            (name.Split('/', 2) is [var prefix, _] ? prefix : options.Reading.Dataset) is { } dataset
            && !everything.Datasets.Contains(dataset);
        if (destination.Targets.Count > 0 || (isUsersWord && all.Count > 0 && !isOfNewDataset))
        {
            var unknown = SeriesNames.Unknown(name, options.Reading.Dataset, all, place);
            throw isUsersWord
                ? unknown
                : new RefusalException(
                    unknown.Refusal with
                    {
                        Mend = $"Say which series it is, as in --target '{name}=SERIES'.",
                    }
                );
        }
        if (Names.CheckSeries(name, place) is { } refusal)
            throw new RefusalException(refusal);
        file.Notes.Add(
            $"The archive has no series {Words.Quote(name)} yet; its forecasts are scored once there is one."
        );
        return new(
            options.Reading.Dataset is null || name.Contains('/') ? name : $"{options.Reading.Dataset}/{name}",
            null
        );
    }

    private static bool Same(string first, string second) => Words.Fold(first) == Words.Fold(second);

    /// <summary>Exact names before those that differ in case or punctuation, and the experiment's own before others.</summary>
    private IReadOnlyList<SeriesId> Candidates(string name)
    {
        var exact = SeriesNames.IsPattern(name) ? [] : everything.Match(name, options.Reading.Dataset);
        var found =
            exact.Count > 0
                ? exact
                : [.. everything.Series(options.Reading.Dataset).Where(series => Same(series.Name, name))];
        return found.Where(destination.Targets.ContainsKey).ToArray() is [_, ..] own ? own
            : found.Where(series => series.Dataset == _dataset).ToArray() is [_, ..] near ? near
            : found;
    }
}
