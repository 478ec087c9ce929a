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

    public static string[] Of(
        IReadOnlyList<ScoredSample> samples,
        ModelSet models,
        OutcomeCache outcomes,
        EvaluationRequest request
    )
    {
        var cases = samples.SelectMany(sample => sample.Cases).ToArray();
        var quantities = samples.Select(sample => sample.Quantity).Distinct().ToArray();
        string?[] notes =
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
        return [.. notes.OfType<string>()];
    }

    private static string Method(ReleaseChoice truth, string benchmark, bool isPairwise)
    {
        var origins = isPairwise
            ? "Each model is scored on the origins that it shares with the benchmark."
            : "Models are compared on common origins.";
        return $"Truth: {truth.Description}. Benchmark: {benchmark}. {origins}";
    }

    private static string? PseudoRealTime(ScoredForecast[] cases, Quantity[] quantities, OutcomeCache outcomes)
    {
        var isSimulated =
            cases.Any(scored => scored.Forecast.Provenance.Basis == Basis.Simulated)
            || quantities.Any(quantity => outcomes.For(quantity).IsPseudoRealTime);
        return isSimulated ? BasisNotes.PseudoRealTime : null;
    }

    private static string Counts(IReadOnlyList<ScoredSample> samples, int scored)
    {
        (int Count, string Words)[] causes =
        [
            (samples.Sum(sample => sample.Dropped.Failed), "failed"),
            (samples.Sum(sample => sample.Dropped.Late), "late"),
            (samples.Sum(sample => sample.Dropped.NoOutcome), "with no outcome yet"),
            (samples.Sum(sample => sample.Dropped.BackHistory), "first published before the archive begins"),
            (samples.Sum(sample => sample.Dropped.Unmatched), "at origins that another model lacks"),
        ];
        var dropped = causes.Sum(cause => cause.Count);
        var listed = causes.Where(cause => cause.Count > 0).Select(cause => $"{cause.Count} {cause.Words}");
        var details = dropped == 0 ? "" : $": {string.Join(", ", listed)}";
        return $"{scored} forecasts scored, {dropped} dropped{details}.";
    }

    private static string? MissingTargets(Quantity[] quantities, OutcomeCache outcomes)
    {
        var missing = Array.FindAll(quantities, quantity => outcomes.For(quantity).Start == Instant.MaxValue);
        if (missing.Length == 0)
            return null;

        var targets = string.Join(", ", missing.Take(MaxTargetsNamed).Select(quantity => quantity.Target));
        return $"No one series in the archive gives the outcomes of {targets}. "
            + "Import them under that name, or submit again with --target.";
    }

    private static string? NoCommonOrigin(IReadOnlyList<ScoredSample> samples) =>
        samples.Any(sample => sample.IsCommon && sample.Cases.Count == 0 && sample.Dropped.Unmatched > 0)
            ? "At some horizon no origin is common to all models. Choose some with --models, or add --pairwise."
            : null;

    private static string? NoBenchmark(IReadOnlyList<ScoredSample> samples, string benchmark)
    {
        var alone = samples.Where(sample => sample.Cases.Count > 0 && sample.Cases[0].Benchmark is null).ToArray();
        if (alone.Length == 0)
            return null;

        var models = string.Join(", ", alone.Select(sample => sample.Model).Distinct());
        return $"Ratios are empty where {benchmark} has no forecast of the same target, transform, horizon and "
            + $"periods: {models}.";
    }

    private static string? BackHistory(ScoredForecast[] cases, ReleaseChoice truth)
    {
        if (!truth.IsCounted || !cases.Any(scored => scored.Outcome.IsBackHistory))
            return null;

        return "The archive's first vintage already held the outcomes. "
            + $"Releases are counted from it, so these need not be {truth.Description}.";
    }

    private static string? OutcomeAlreadyPublic(ScoredForecast[] cases)
    {
        var count = cases.Count(scored => scored.Forecast.Origin >= scored.Outcome.FirstSeen);
        if (count == 0)
            return null;

        return $"{count} scored forecasts have an origin at which a first figure for their period was already public.";
    }

    private static string? ReceivedLate(int count, bool areLeftOut)
    {
        if (count == 0)
            return null;

        var consequence = areLeftOut
            ? " and are left out."
            : ", so the archive cannot vouch for their timing; --on-time leaves them out.";
        return $"{count} submitted forecasts were received after their claimed origin{consequence}";
    }

    private static IEnumerable<string> OtherOrigins(ScoredForecast[] cases, string benchmark)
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
