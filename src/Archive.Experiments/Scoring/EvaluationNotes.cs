using System.Globalization;
using Archive.Core;
using Archive.Experiments.Contracts;
using Archive.Queries;
using NodaTime;

namespace Archive.Experiments.Scoring;

/// <summary>
/// What a reader must know before trusting an evaluation. Each method gives null where it has nothing to say.
/// </summary>
internal static class EvaluationNotes
{
    private const int MaxTargetsNamed = 5;

    public static Sentence[] Of(
        IReadOnlyList<ScoredSample> samples,
        ModelSet models,
        OutcomeCache outcomes,
        EvaluationRequest request
    )
    {
        var cases = samples.SelectMany(sample => sample.Cases).ToArray();
        var quantities = samples.Select(sample => sample.Quantity).Distinct().ToArray();
        Sentence?[] notes =
        [
            Method(outcomes.Truth, models.Benchmark, request.Pairwise),
            PseudoRealTime(cases, quantities, outcomes),
            Counts(samples, cases.Length),
            MissingTargets(quantities, outcomes),
            NoCommonOrigin(samples),
            NoBenchmark(samples, models.Benchmark),
            BackHistory(cases, outcomes.Truth),
            .. outcomes.Truth.GapNotes(cases.Select(scored => scored.Outcome)),
            OutcomeAlreadyPublic(cases),
            ReceivedLate(models.ReceivedLate, request.OnTime),
            .. OtherOrigins(cases, models.Benchmark),
        ];
        return [.. notes.OfType<Sentence>()];
    }

    private static Sentence Method(ReleaseChoice truth, string benchmark, bool isPairwise)
    {
        if (isPairwise)
        {
            return $"Truth: {truth.Description}. Benchmark: {benchmark}. "
                + $"Each model is scored on the origins that it shares with the benchmark.";
        }

        return $"Truth: {truth.Description}. Benchmark: {benchmark}. Models are compared on common origins.";
    }

    private static Sentence? PseudoRealTime(ScoredForecast[] cases, Quantity[] quantities, OutcomeCache outcomes)
    {
        var isSimulated =
            cases.Any(scored => scored.Forecast.Provenance.Basis == Basis.Simulated)
            || quantities.Any(quantity => outcomes.For(quantity).IsPseudoRealTime);
        if (!isSimulated)
            return null;

        return BasisNotes.PseudoRealTime;
    }

    private static Sentence Counts(IReadOnlyList<ScoredSample> samples, int scored)
    {
        (int Count, Func<string, Sentence> Describe)[] causes =
        [
            (samples.Sum(sample => sample.Dropped.Failed), count => $"{count} failed"),
            (samples.Sum(sample => sample.Dropped.Late), count => $"{count} late"),
            (samples.Sum(sample => sample.Dropped.NoOutcome), count => $"{count} with no outcome yet"),
            (samples.Sum(sample => sample.Dropped.BackHistory), count =>
                $"{count} first published before the archive begins"
            ),
            (samples.Sum(sample => sample.Dropped.Unmatched), count => $"{count} at origins that another model lacks"),
        ];
        var dropped = causes.Sum(cause => cause.Count);
        if (dropped == 0)
            return $"{scored} forecasts scored, {dropped} dropped.";

        // Each cause's words follow the list so far, so the whole list has the template of its last cause.
        Sentence? listed = null;
        foreach (var (count, describe) in causes.Where(cause => cause.Count > 0))
            listed = describe(listed is null ? $"{count}" : $"{listed}, {count}");

        return $"{scored} forecasts scored, {dropped} dropped: {listed}.";
    }

    private static Sentence? MissingTargets(Quantity[] quantities, OutcomeCache outcomes)
    {
        var missing = Array.FindAll(quantities, quantity => outcomes.For(quantity).Start == Instant.MaxValue);
        if (missing.Length == 0)
            return null;

        var targets = string.Join(", ", missing.Take(MaxTargetsNamed).Select(quantity => quantity.Target));
        return $"No one series in the archive gives the outcomes of {targets}. "
            + $"Import them under that name, or submit again with --target.";
    }

    private static Sentence? NoCommonOrigin(IReadOnlyList<ScoredSample> samples)
    {
        if (!samples.Any(sample => sample.IsCommon && sample.Cases.Count == 0 && sample.Dropped.Unmatched > 0))
            return null;

        return "At some horizon no origin is common to all models. Choose some with --models, or add --pairwise.";
    }

    private static Sentence? NoBenchmark(IReadOnlyList<ScoredSample> samples, string benchmark)
    {
        var alone = samples.Where(sample => sample.Cases.Count > 0 && sample.Cases[0].Benchmark is null).ToArray();
        if (alone.Length == 0)
            return null;

        var models = string.Join(", ", alone.Select(sample => sample.Model).Distinct());
        return $"Ratios are empty where {benchmark} has no forecast of the same target, transform, horizon and "
            + $"periods: {models}.";
    }

    private static Sentence? BackHistory(ScoredForecast[] cases, ReleaseChoice truth)
    {
        if (!truth.IsCounted || !cases.Any(scored => scored.Outcome.IsBackHistory))
            return null;

        return $"The archive's first vintage already held the outcomes. "
            + $"Releases are counted from it, so these need not be {truth.Description}.";
    }

    private static Sentence? OutcomeAlreadyPublic(ScoredForecast[] cases)
    {
        var count = cases.Count(scored => scored.Forecast.Origin >= scored.Outcome.FirstSeen);
        if (count == 0)
            return null;

        return $"{count} scored forecasts have an origin at which a first figure for their period was already public.";
    }

    private static Sentence? ReceivedLate(int count, bool areLeftOut)
    {
        if (count == 0)
            return null;

        if (areLeftOut)
            return $"{count} submitted forecasts were received after their claimed origin and are left out.";

        return $"{count} submitted forecasts were received after their claimed origin, "
            + $"so the archive cannot vouch for their timing; --on-time leaves them out.";
    }

    private static IEnumerable<Sentence> OtherOrigins(ScoredForecast[] cases, string benchmark)
    {
        var compared = cases.Where(scored => scored.Benchmark is not null);
        foreach (var model in compared.GroupBy(scored => scored.Forecast.Model))
        {
            var days = model.Select(scored => (scored.Forecast.Origin - scored.Benchmark!.Origin).TotalDays).ToArray();
            if (days.All(gap => gap == 0))
                continue;

            yield return $"{model.Key} is compared at other origins than {benchmark}: "
                + $"{Signed(days.Average())} days from it on average, "
                + $"from {Signed(days.Min())} to {Signed(days.Max())}.";
        }
    }

    private static string Signed(double days) => days.ToString("+0.0;-0.0", CultureInfo.InvariantCulture);
}
