using Archive.Core;
using Archive.Experiments.Models;

namespace Archive.Experiments.Scoring;

/// <summary>
/// Turns forecasts into the samples on which models are compared, and counts what is dropped on the way.
/// </summary>
internal sealed class SampleBuilder(ModelSet models, OutcomeCache outcomeCache, bool isPairwise)
{
    private enum Usability
    {
        Usable,
        Failed,
        Late,
        NoOutcome,
        BackHistory,
    }

    /// <summary>By quantity, then model, then horizon.</summary>
    public IReadOnlyList<ScoredSample> Build()
    {
        var quantities = models
            .Forecasts.Concat(models.Late)
            .GroupBy(Quantity.Of)
            .OrderBy(forecasts => forecasts.Min(forecast => models.Rank(forecast.Model)));
        return [.. quantities.SelectMany(OfQuantity)];
    }

    private IEnumerable<ScoredSample> OfQuantity(IGrouping<Quantity, ForecastRecorded> forecasts)
    {
        var outcomes = outcomeCache.For(forecasts.Key);

        // Where the first vintage holds every outcome it is all that there is to score against, and the report says so.
        var skipsBackHistory =
            outcomeCache.Truth.IsCounted
            && forecasts.Any(forecast => outcomes.Of(forecast.Period)?.FirstSeen > outcomes.Start);

        var samples = new List<ScoredSample>();
        foreach (var horizon in forecasts.GroupBy(forecast => forecast.Horizon))
        {
            var byModel = horizon.GroupBy(forecast => forecast.Model).OrderBy(model => models.Rank(model.Key));
            var candidates = byModel.Select(model => Screen(model, outcomes, skipsBackHistory));
            samples.AddRange(Compare([.. candidates], outcomes));
        }

        return samples.OrderBy(sample => models.Rank(sample.Model)).ThenBy(sample => sample.Horizon);
    }

    /// <summary>Sets aside those of one model's forecasts that cannot be scored.</summary>
    private Candidate Screen(IGrouping<string, ForecastRecorded> forecasts, Outcomes outcomes, bool skipsBackHistory)
    {
        var sorted = forecasts.ToLookup(forecast => UsabilityOf(forecast, outcomes, skipsBackHistory));
        var first = forecasts.First();
        var emptySample = new ScoredSample(forecasts.Key, Quantity.Of(first), first.Horizon, [])
        {
            IsCopy = first.Provenance.Kind.StartsWith(ErrorQuantiles.Name, StringComparison.Ordinal),
            Dropped = new DropCounts(
                sorted[Usability.Failed].Count(),
                sorted[Usability.Late].Count(),
                sorted[Usability.NoOutcome].Count(),
                sorted[Usability.BackHistory].Count(),
                Unmatched: 0
            ),
        };
        return new Candidate(emptySample, [.. sorted[Usability.Usable]]);
    }

    private Usability UsabilityOf(ForecastRecorded forecast, Outcomes outcomes, bool skipsBackHistory)
    {
        if (models.Late.Contains(forecast))
            return Usability.Late;

        if (forecast.Result.Failure is not null)
            return Usability.Failed;

        if (outcomes.Of(forecast.Period) is not { } outcome)
            return Usability.NoOutcome;

        return skipsBackHistory && outcome.IsBackHistory ? Usability.BackHistory : Usability.Usable;
    }

    /// <summary>A sample for each model, of one quantity at one horizon.</summary>
    private IEnumerable<ScoredSample> Compare(Candidate[] candidates, Outcomes outcomes)
    {
        var scorable = Array.FindAll(candidates, candidate => candidate.Usable.Length > 0);
        var benchmark = Array.Find(scorable, candidate => candidate.EmptySample.Model == models.Benchmark);

        // A model that shares no period with the others is scored alone, so that it does not empty their sample.
        var reference = benchmark ?? scorable.FirstOrDefault();
        var periods = reference?.Usable.Select(forecast => forecast.Period).ToHashSet() ?? [];
        var overlapping = Array.FindAll(scorable, candidate =>
            candidate.Usable.Any(forecast => periods.Contains(forecast.Period))
        );

        // Nor does one that only adds quantiles to another's forecasts, and so starts later, shorten it.
        var rivals = Array.FindAll(overlapping, candidate => candidate == benchmark || !candidate.EmptySample.IsCopy);
        var commonRows = isPairwise || rivals.Length == 0 ? null : Align(rivals);
        foreach (var candidate in candidates)
        {
            var isCommon = commonRows is not null && rivals.Contains(candidate);
            var group = isCommon ? rivals : OwnGroup(candidate);
            var rows = isCommon ? commonRows! : Align(group);
            var cases = Cases(rows, Array.IndexOf(group, candidate), Array.IndexOf(group, benchmark), outcomes);
            yield return candidate.EmptySample with
            {
                Cases = cases,
                IsCommon = isCommon,
                Dropped = candidate.EmptySample.Dropped with { Unmatched = candidate.Usable.Length - cases.Count },
            };
        }

        // The models on whose shared origins one is scored, where those are not the common ones.
        Candidate[] OwnGroup(Candidate candidate)
        {
            if (!overlapping.Contains(candidate))
                return [candidate];

            if (commonRows is not null)
                return [.. rivals, candidate];

            return benchmark is null || benchmark == candidate ? [candidate] : [benchmark, candidate];
        }
    }

    /// <param name="benchmarkColumn">Negative where the rows hold no benchmark.</param>
    private static List<ScoredForecast> Cases(
        List<ForecastRecorded[]> rows,
        int column,
        int benchmarkColumn,
        Outcomes outcomes
    ) =>
        rows.ConvertAll(row =>
        {
            var forecast = row[column];
            var benchmark = benchmarkColumn < 0 ? null : row[benchmarkColumn];
            return new ScoredForecast(forecast, benchmark, outcomes.Of(forecast.Period)!.Value);
        });

    private static List<ForecastRecorded[]> Align(Candidate[] group)
    {
        if (group.Any(candidate => candidate.Usable.Length == 0))
            return [];

        return ForecastAligner.Align(Array.ConvertAll(group, candidate => candidate.Usable));
    }

    /// <summary>One model's forecasts that can be scored, and the sample that they are to fill.</summary>
    private sealed record Candidate(ScoredSample EmptySample, ForecastRecorded[] Usable);
}
