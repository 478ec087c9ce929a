using Archive.Core;
using Archive.Formats.Cells;
using NodaTime;

namespace Archive.Formats.Submissions;

/// <summary>Turns what files claim into records for one experiment. The ledger adds the time of receipt; the claimed origin is never taken for it.</summary>
internal sealed class Submission(InformationSet everything, Destination destination, SubmitOptions options)
{
    private readonly TargetFinder _targets = new(everything, destination, options);

    /// <summary>The files' forecasts, in their order.</summary>
    /// <exception cref="RefusalException">A target is unknown, a name is taken, or a file contradicts itself.</exception>
    public IEnumerable<ForecastRecorded> Forecasts(IReadOnlyList<SubmittedFile> files)
    {
        if (Names.CheckLabel(destination.Experiment, "an experiment") is { } refusal)
            throw new RefusalException(refusal);
        _targets.CheckMappings(files);
        return files.SelectMany(Forecasts);
    }

    /// <summary>The forecasts that say something new. One that repeats the standing record does not, nor does any from a file that was taken before.</summary>
    public static IEnumerable<ForecastRecorded> News(IEnumerable<ForecastRecorded> forecasts, RecordBook book)
    {
        ForecastRecorded[] held =
        [
            .. book.Forecasts(long.MaxValue)
                .Select(record => record.Event)
                .Where(forecast => forecast.Provenance.IsSubmitted),
        ];
        var taken = held.Select(Source).ToHashSet();
        var standing = new Dictionary<object, ForecastRecorded>();
        foreach (var forecast in held)
            standing[forecast.Question] = forecast;
        foreach (var forecast in forecasts)
        {
            if (
                standing.GetValueOrDefault(forecast.Question) is { } last
                && last.Transform == forecast.Transform
                && last.Result.SameBitsAs(forecast.Result)
            )
                continue;
            if (taken.Add(Source(forecast)))
                yield return standing[forecast.Question] = forecast;
        }

        static object Source(ForecastRecorded forecast) =>
            (forecast.Question, forecast.Transform, forecast.Provenance.Inputs, forecast.Provenance.Settings);
    }

    private IReadOnlyList<ForecastRecorded> Forecasts(SubmittedFile file)
    {
        CheckModels(file);
        var forecasts = new List<ForecastRecorded>();
        var settings = new CanonicalWriter().Flag(options.FromLevels).Text($"{options.Reading.DecimalMark}").ToDigest();
        var targets = file
            .Claims.DistinctBy(claim => claim.Label)
            .ToDictionary(claim => claim.Label, claim => _targets.Find(claim, file));
        foreach (var ofTarget in file.Claims.GroupBy(claim => targets[claim.Label]))
        {
            if (ofTarget.Key is not { } target)
            {
                file.Notes.Add(
                    $"Passed over, since --target does not name them: {Words.Some([.. ofTarget.Select(claim => claim.Label).Distinct()])}."
                );
                continue;
            }
            var zone = everything.ZoneOf(target.Series?.Dataset ?? "");
            foreach (var path in ofTarget.GroupBy(claim => (claim.Model, Origin: claim.Origin.When.In(zone))))
            {
                var day = path.Key.Origin.InZone(zone).Date;
                Claim[] claims =
                [
                    .. path.Select(claim =>
                        claim with
                        {
                            Period = PeriodOf(claim, target, day, file),
                            Transform = TransformOf(claim, target),
                        }
                    ),
                ];
                foreach (
                    var question in (options.FromLevels ? Transformed(claims) : claims)
                        .Where(claim => !claim.IsHistory)
                        .GroupBy(claim => claim.Period!.Value)
                )
                {
                    var first = question.First();
                    var period = question.Key;
                    if (question.FirstOrDefault(claim => claim.Transform != first.Transform) is { } other)
                        throw new RefusalException(
                            "submit.conflict",
                            $"{first.Place} has this forecast in another transform.",
                            "Give each transform its own experiment.",
                            other.Place
                        );
                    var ahead = period.Index - TimePeriod.Containing(day, period.Frequency).Index;
                    forecasts.Add(
                        new(
                            destination.Experiment,
                            options.Model ?? first.Model,
                            path.Key.Origin,
                            target.Name,
                            first.Transform!,
                            period,
                            period.Frequency == Frequency.Weekly ? (int)Math.Floor(ahead / 7.0) : ahead,
                            new(
                                Provenance.SubmittedKind,
                                1,
                                settings,
                                file.Sha256,
                                0,
                                0,
                                everything.Position,
                                first.Origin.Basis
                            ),
                            ClaimedResult.Of(question)
                        )
                    );
                }
            }
        }
        return forecasts;
    }

    private void CheckModels(SubmittedFile file)
    {
        Claim[] models = [.. file.Claims.DistinctBy(claim => claim.Model)];
        if (options.Model is not null && models.Length > 1)
            throw new RefusalException(
                "submit.many_models",
                $"--model names one model, and this file has {Words.Some([.. models.Select(claim => claim.Model)])}.",
                "Leave out --model.",
                file.Name
            );
        foreach (
            var (name, place) in models.Select(claim =>
                options.Model is { } given ? (given, "--model") : (claim.Model, claim.Place)
            )
        )
        {
            if (Names.CheckSeries(name) is not null)
                throw new RefusalException(
                    "name.invalid",
                    $"{Words.Quote(name)} cannot name a model.",
                    $"Use 1 to {Names.LongestSeriesName} characters on one line.",
                    place
                );
            if (destination.OwnModels.Contains(name))
                throw new RefusalException(
                    "submit.own_model",
                    $"'{name}' is one of the experiment's own models.",
                    "Give the submitted one another name, in the file or with --model.",
                    place
                );
        }
    }

    /// <summary>A day or a month stands for the target's period that holds it.</summary>
    private TimePeriod PeriodOf(Claim claim, SubmittedTarget target, LocalDate origin, SubmittedFile file)
    {
        var own = target.Series is { } series ? everything.FrequencyOf(series) : null;
        if (origin.Year is < 1100 or > 8900)
            throw new RefusalException(
                "submit.origin",
                $"The origin {claim.Origin.When} is out of range.",
                "Correct its year.",
                claim.Place
            );
        var written = claim.Period
            ?? TimePeriod
                .Containing(
                    origin,
                    options.Reading.Frequency
                        ?? claim.Unit
                        ?? own
                        ?? throw new RefusalException(
                            "submit.unit",
                            "It gives horizons, and nothing says in what unit.",
                            "Import the target first, or add --frequency.",
                            claim.Place
                        )
                )
                .Plus(claim.Horizon);
        var period =
            (options.Reading.Frequency ?? own) is { } frequency && frequency > written.Frequency
                ? TimePeriod.Containing(written.FirstDay, frequency)
                : written;
        if (period.Frequency > own)
            file.Notes.Add(
                $"{target.Name} is {own.Value.Name()} and the forecasts are {period.Frequency.Name()}, so they are scored against its averages."
            );
        return period;
    }

    private string TransformOf(Claim claim, SubmittedTarget target)
    {
        var own = target.Series is { } series ? destination.Targets.GetValueOrDefault(series) : null;
        var code = options.Transform ?? (options.FromLevels ? own : claim.Transform ?? own) ?? "";
        if (
            options.FromLevels
            && (code == "" || claim.Transform is not (null or "") || claim.Statistic > Statistic.Point)
        )
        {
            throw new RefusalException(
                "submit.from_levels",
                "--from-levels takes point forecasts of levels, and a transform to compute from them.",
                code == "" ? "Add one, such as --transform pca." : "Leave it out.",
                claim.Place
            );
        }
        try
        {
            destination.Transform(Observations.Empty(Frequency.Monthly), code);
            return code;
        }
        catch (RefusalException refused)
        {
            throw new RefusalException(
                refused.Refusal with
                {
                    Place = options.Transform is null ? claim.Place : "--transform",
                }
            );
        }
    }

    /// <summary>Growth within one forecaster's own path, so that a later change of base does not count as an error.</summary>
    private IEnumerable<Claim> Transformed(Claim[] path)
    {
        foreach (var ofFrequency in path.GroupBy(claim => claim.Period!.Value.Frequency))
        {
            var levels = new ObservationsBuilder(ofFrequency.Key);
            foreach (var question in ofFrequency.GroupBy(claim => claim.Period!.Value))
                levels.TrySet(question.Key, ClaimedResult.Of(question).Value);
            var transformed = destination.Transform(levels.Build(), path[0].Transform!);
            foreach (
                var claim in ofFrequency
                    .Select(claim => claim with { Value = transformed[claim.Period!.Value] })
                    .Where(claim => !double.IsNaN(claim.Value))
            )
                yield return claim;
        }
    }
}
