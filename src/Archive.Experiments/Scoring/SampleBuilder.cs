using Archive.Core;
using Archive.Experiments.Models;
using Archive.Queries;

namespace Archive.Experiments.Scoring;

/// <summary>Turns forecasts into the samples on which models are compared, and counts what is dropped on the way.</summary>
internal sealed class SampleBuilder(Func<Quantity, Outcomes> outcomesOf, ReleaseChoice truth, bool isPairwise)
{
    /// <summary>By quantity, then model, then horizon.</summary>
    public IReadOnlyList<ScoredSample> Samples(ModelSet field)
    {
        var samples = new List<ScoredSample>();
        foreach (
            var quantity in field
                .Forecasts.Concat(field.Late)
                .GroupBy(Quantity.Of)
                .OrderBy(quantity => quantity.Min(forecast => field.Rank(forecast.Model)))
        )
        {
            var outcomes = outcomesOf(quantity.Key);

            // Where the first vintage holds every outcome it is all that there is to score against, and the report says so.
            var skipsBackHistory =
                truth.IsCounted
                && quantity
                    .Select(forecast => outcomes.Of(forecast.Period))
                    .Any(outcome => outcome?.FirstSeen > outcomes.Start);
            samples.AddRange(
                quantity
                    .GroupBy(forecast => forecast.Horizon)
                    .SelectMany(horizon => AtHorizon(field, horizon, outcomes, skipsBackHistory))
                    .OrderBy(sample => field.Rank(sample.Model))
                    .ThenBy(sample => sample.Horizon)
            );
        }
        return samples;
    }

    private IEnumerable<ScoredSample> AtHorizon(
        ModelSet field,
        IEnumerable<ForecastRecorded> forecasts,
        Outcomes outcomes,
        bool skipsBackHistory
    )
    {
        Entrant[] entrants =
        [
            .. forecasts.GroupBy(forecast => forecast.Model).OrderBy(model => field.Rank(model.Key)).Select(Sift),
        ];
        var benchmark = Array.Find(entrants, entrant =>
            entrant.Empty.Model == field.Benchmark && entrant.Usable.Length > 0
        );

        // A model that shares no period with the others is scored alone, so that it does not empty their sample.
        var periods = (benchmark ?? Array.Find(entrants, entrant => entrant.Usable.Length > 0))
            ?.Usable.Select(forecast => forecast.Period)
            .ToHashSet()
            ?? [];
        var overlapping = Array.FindAll(entrants, entrant =>
            entrant.Usable.Any(forecast => periods.Contains(forecast.Period))
        );

        // Nor does one that only adds quantiles to another's forecasts, and so starts later, shorten it.
        var rivals = Array.FindAll(overlapping, entrant => entrant == benchmark || !entrant.Empty.IsCopy);
        var common = isPairwise || rivals.Length == 0 ? null : Line(rivals);
        foreach (var entrant in entrants)
        {
            var line =
                !overlapping.Contains(entrant) ? [entrant]
                : common is not null
                    ? rivals.Contains(entrant) ? rivals
                        : [.. rivals, entrant]
                : benchmark is null || benchmark == entrant ? [entrant]
                : [benchmark, entrant];
            var own = Array.IndexOf(line, entrant);
            var other = Array.IndexOf(line, benchmark);
            var rows =
                entrant.Usable.Length == 0 ? []
                : line == rivals ? common!
                : Line(line);
            yield return entrant.Empty with
            {
                Cases =
                [
                    .. rows.Select(row => new Scored(
                        row[own],
                        other < 0 ? null : row[other],
                        outcomes.Of(row[own].Period)!.Value
                    )),
                ],
                IsCommon = line == rivals,
                Dropped = entrant.Empty.Dropped with { Unmatched = entrant.Usable.Length - rows.Count },
            };
        }

        Entrant Sift(IGrouping<string, ForecastRecorded> model)
        {
            var fates = model.ToLookup(forecast =>
                field.Late.Contains(forecast) ? Fate.Late
                : forecast.Result.Failure is not null ? Fate.Failed
                : outcomes.Of(forecast.Period) is not { } outcome ? Fate.NoOutcome
                : skipsBackHistory && outcome.IsBackHistory ? Fate.BackHistory
                : Fate.Usable
            );
            var dropped = new Dropped(
                fates[Fate.Failed].Count(),
                fates[Fate.Late].Count(),
                fates[Fate.NoOutcome].Count(),
                fates[Fate.BackHistory].Count(),
                0
            );
            var first = model.First();
            var isCopy = model.First().Provenance.Kind.StartsWith(ErrorQuantiles.Name, StringComparison.Ordinal);
            return new(
                new ScoredSample(model.Key, Quantity.Of(first), first.Horizon, [])
                {
                    Dropped = dropped,
                    IsCopy = isCopy,
                },
                [.. fates[Fate.Usable]]
            );
        }
    }

    private static List<ForecastRecorded[]> Line(Entrant[] entrants) =>
        ForecastAligner.Of(Array.ConvertAll(entrants, entrant => entrant.Usable));

    private enum Fate
    {
        Usable,
        Failed,
        Late,
        NoOutcome,
        BackHistory,
    }

    private sealed record Entrant(ScoredSample Empty, ForecastRecorded[] Usable);
}
