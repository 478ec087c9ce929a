using System.Globalization;
using Archive.Core;
using Archive.Experiments.Contracts;
using Archive.Queries;
using NodaTime;

namespace Archive.Experiments.Scoring;

/// <summary>What a reader must know before trusting an evaluation.</summary>
internal static class EvaluationNotes
{
    public static IEnumerable<string> Of(
        IReadOnlyList<ScoredSample> samples,
        ModelSet field,
        ReleaseChoice truth,
        EvaluationRequest request,
        Func<Quantity, Outcomes> outcomesOf
    )
    {
        Scored[] cases = [.. samples.SelectMany(sample => sample.Cases)];
        yield return $"Truth: {truth.Description}. Benchmark: {field.Benchmark}. "
            + (
                request.Pairwise
                    ? "Each model is scored on the origins that it shares with the benchmark."
                    : "Models are compared on common origins."
            );
        if (
            cases.Any(one => one.Forecast.Provenance.Basis == Basis.Simulated)
            || samples.Select(sample => sample.Quantity).Distinct().Any(one => outcomesOf(one).IsPseudoRealTime)
        )
            yield return BasisNotes.PseudoRealTime;
        yield return Dropped(samples, cases.Length);
        if (
            samples
                .Select(sample => sample.Quantity)
                .Distinct()
                .Where(one => outcomesOf(one).Start == Instant.MaxValue)
                .Select(one => one.Target)
                .Take(5)
                .ToArray()
            is [_, ..] lacking
        )
            yield return $"No one series in the archive gives the outcomes of {string.Join(", ", lacking)}. Import them under that name, or submit again with --target.";
        if (samples.Any(sample => sample is { IsCommon: true, Cases.Count: 0, Dropped.Unmatched: > 0 }))
            yield return "At some horizon no origin is common to all models. Choose some with --models, or add --pairwise.";
        if (
            samples
                .Where(sample => sample.Cases is [{ Benchmark: null }, ..])
                .Select(sample => sample.Model)
                .Distinct()
                .ToArray()
            is [_, ..] alone
        )
            yield return $"Ratios are empty where {field.Benchmark} has no forecast of the same target, transform, horizon and periods: {string.Join(", ", alone)}.";
        if (truth.IsCounted && cases.Any(one => one.Outcome.IsBackHistory))
            yield return $"The archive's first vintage already held the outcomes. Releases are counted from it, so these need not be {truth.Description}.";
        foreach (var note in truth.GapNotes(cases.Select(one => one.Outcome)))
            yield return note;
        if (cases.Count(one => one.Forecast.Origin >= one.Outcome.FirstSeen) is var informed and > 0)
            yield return $"{informed} scored forecasts have an origin at which a first figure for their period was already public.";
        if (field.ReceivedLate > 0)
        {
            yield return $"{field.ReceivedLate} submitted forecasts were received after their claimed origin"
                + (
                    request.OnTime
                        ? " and are left out."
                        : ", so the archive cannot vouch for their timing; --on-time leaves them out."
                );
        }
        foreach (
            var model in cases
                .Where(one => one.Benchmark is not null)
                .GroupBy(one => one.Forecast.Model, one => (one.Forecast.Origin - one.Benchmark!.Origin).TotalDays)
        )
        {
            if (model.Any(days => days != 0))
            {
                yield return string.Create(
                    CultureInfo.InvariantCulture,
                    $"{model.Key} is compared at other origins than {field.Benchmark}: {model.Average():+0.0;-0.0} days from it on average, from {model.Min():+0.0;-0.0} to {model.Max():+0.0;-0.0}."
                );
            }
        }
    }

    private static string Dropped(IReadOnlyList<ScoredSample> samples, int scored)
    {
        (int Count, string Cause)[] causes =
        [
            (samples.Sum(sample => sample.Dropped.Failed), "failed"),
            (samples.Sum(sample => sample.Dropped.Late), "late"),
            (samples.Sum(sample => sample.Dropped.NoOutcome), "with no outcome yet"),
            (samples.Sum(sample => sample.Dropped.BackHistory), "first published before the archive begins"),
            (samples.Sum(sample => sample.Dropped.Unmatched), "at origins that another model lacks"),
        ];
        var listed = string.Join(
            ", ",
            causes.Where(cause => cause.Count > 0).Select(cause => $"{cause.Count} {cause.Cause}")
        );
        return $"{scored} forecasts scored, {causes.Sum(cause => cause.Count)} dropped{(listed == "" ? "" : $": {listed}")}.";
    }
}
