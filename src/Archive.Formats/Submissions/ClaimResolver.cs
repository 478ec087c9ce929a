using Archive.Core;
using Archive.Formats.Grids;
using NodaTime;

namespace Archive.Formats.Submissions;

/// <summary>Gives the claims about one target the period and the transform that their records will have.</summary>
internal sealed class ClaimResolver(
    InformationSet everything,
    Destination destination,
    SubmitOptions options,
    SubmittedTarget target,
    Notes notes
)
{
    /// <param name="path">All that one model says at one origin.</param>
    public IEnumerable<Claim> Resolve(IEnumerable<Claim> path, LocalDate originDay)
    {
        Claim[] resolved = [.. path.Select(claim => Resolve(claim, originDay))];
        return options.FromLevels ? TransformLevels(resolved) : resolved;
    }

    private Claim Resolve(Claim claim, LocalDate originDay)
    {
        var period = PeriodOf(claim, originDay);
        var transform = TransformOf(claim);
        if (options.FromLevels)
            CheckIsLevel(claim, transform);

        CheckTransformCode(claim, transform);
        return claim with { Period = period, Transform = transform };
    }

    /// <summary>A day or a month stands for the target's period that holds it.</summary>
    private TimePeriod PeriodOf(Claim claim, LocalDate originDay)
    {
        var targetFrequency = target.Series is { } series ? everything.FrequencyOf(series) : null;
        if (originDay.Year is < 1100 or > 8900)
            throw new RefusalException(
                "submit.origin",
                $"The origin {claim.Origin.When} is out of range.",
                "Correct its year.",
                claim.Place
            );

        var period = claim.Period ?? PeriodAtHorizon(claim, originDay, targetFrequency);
        var wanted = options.Reading.Frequency ?? targetFrequency;
        if (wanted > period.Frequency)
            period = TimePeriod.Containing(period.FirstDay, wanted.Value);

        if (period.Frequency > targetFrequency)
            notes.Add(
                $"{target.Name} is {targetFrequency.Value.Name()} and the forecasts are {period.Frequency.Name()}, "
                    + "so they are scored against its averages."
            );

        return period;
    }

    private TimePeriod PeriodAtHorizon(Claim claim, LocalDate originDay, Frequency? targetFrequency)
    {
        var unit = options.Reading.Frequency ?? claim.Unit ?? targetFrequency;
        if (unit is null)
            throw new RefusalException(
                "submit.unit",
                "It gives horizons, and nothing says in what unit.",
                "Import the target first, or add --frequency.",
                claim.Place
            );

        return TimePeriod.Containing(originDay, unit.Value).Plus(claim.Horizon);
    }

    /// <summary>The user's, else the file's unless its values are to be transformed, else the experiment's.</summary>
    private string TransformOf(Claim claim)
    {
        var ofFile = options.FromLevels ? null : claim.Transform;
        var ofExperiment = target.Series is { } series ? destination.Targets.GetValueOrDefault(series) : null;
        return options.Transform ?? ofFile ?? ofExperiment ?? "";
    }

    private static void CheckIsLevel(Claim claim, string transform)
    {
        var isPointOfLevel = string.IsNullOrEmpty(claim.Transform) && claim.Statistic == Statistic.Point;
        if (isPointOfLevel && transform != "")
            return;

        throw new RefusalException(
            "submit.from_levels",
            "--from-levels takes point forecasts of levels, and a transform to compute from them.",
            transform == "" ? "Add one, such as --transform pca." : "Leave it out.",
            claim.Place
        );
    }

    private void CheckTransformCode(Claim claim, string transform)
    {
        try
        {
            destination.Transform(Observations.Empty(Frequency.Monthly), transform);
        }
        catch (RefusalException refused)
        {
            var place = options.Transform is null ? claim.Place : "--transform";
            throw new RefusalException(refused.Refusal with { Place = place });
        }
    }

    /// <summary>
    /// Growth within one forecaster's own path, so that a later change of base does not count as an error.
    /// </summary>
    private IEnumerable<Claim> TransformLevels(Claim[] path)
    {
        foreach (var ofFrequency in path.GroupBy(claim => claim.Period!.Value.Frequency))
        {
            var levels = new ObservationsBuilder(ofFrequency.Key);
            foreach (var question in ofFrequency.GroupBy(claim => claim.Period!.Value))
                levels.TrySet(question.Key, ClaimedResult.Of(question).Value);

            var transformed = destination.Transform(levels.Build(), path[0].Transform!);
            foreach (var claim in ofFrequency)
            {
                var value = transformed[claim.Period!.Value];
                if (!double.IsNaN(value))
                    yield return claim with
                    {
                        Value = value,
                    };
            }
        }
    }
}
