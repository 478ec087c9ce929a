using Archive.Core;
using Archive.Queries;

namespace Archive.UseCases.Forecasts;

/// <summary>A first experiment file that runs as it is on the data at hand.</summary>
internal static class ExperimentTemplate
{
    private const int Origins = 36;

    /// <param name="series">The target; null for the first series that has values.</param>
    /// <param name="name">The experiment's name; null to name it after the target.</param>
    public static string For(InformationSet everything, string? series, string? dataset, string? name)
    {
        var target = series is not null
            ? SeriesSelection.One(everything, series, dataset)
            : SeriesSelection
                .Of(everything, [], dataset)
                .OrderBy(one => everything.Find(one)?.LastWithValue is null)
                .First();
        var values = everything.Find(target)!;
        var last = values.LastWithValue
            ?? throw new RefusalException(
                "series.empty",
                $"{target} has no values now.",
                "Choose another; 'archive series' lists them."
            );
        var zone = everything.ZoneOf(target.Dataset);
        var releases = everything
            .Releases(target)
            .Select(release => release.Published.InZone(zone).Date)
            .Distinct()
            .ToArray();

        // The first two periods that the newest vintage lacks.
        var next = last.Plus(1).Since(TimePeriod.Containing(releases[^1], last.Frequency));
        var others = everything.Series(target.Dataset).Count - 1;
        var (transform, meaning) = TransformFor(values, everything.MetadataOf(target));
        var label = Label(name ?? target.Name.ToLowerInvariant());
        var vintages =
            releases.Length > 1
                ? $"It has vintages from {releases.Length} days."
                : "It has one vintage, so nothing can be scored yet: import more, or simulate them with 'archive import --delay'.";
        return $$"""
                # Run it with 'archive run FILE', then see 'archive evaluate {{label}}'. docs/experiments.md describes every key.
                name = "{{label}}"
                dataset = "{{target.Dataset}}"

                # The series is {{last.Frequency.Name()}} and ends in {{last}}. {{vintages}}
                target = "{{target.Name.Replace("\\", "\\\\", StringComparison.Ordinal).Replace(
                    "\"",
                    "\\\"",
                    StringComparison.Ordinal
                )}}"

                # The units of the forecast: {{meaning}}. Others: lin, chg, pch, pc1, pca, cch, log.
                transform = "{{transform}}"

                # The other {{others}} series of the dataset, or a list such as ["ip*", "other-dataset/rate"].
                predictors = "all"

                # 0 is the period that holds the origin, -1 the one before. A period that is already published gets no forecast.
                horizons = [{{next}}, {{next + 1}}]

                # 'every' may also be business-day, week, month or quarter. Add 'to' to end them.
                origins = { from = {{Moment.EndOf(
                    releases[Math.Max(0, releases.Length - Origins)]
                )}}, every = "release" }

                # Fit on the newest rows only. Without this the sample expands.
                # window = 120

                # The first model is the benchmark. 'archive models' lists the kinds, and 'archive models KIND' their settings.
                [[model]]
                kind = "rw"

                [[model]]
                kind = "ar"

                """
            + (others < 2 ? "" : $"\n[[model]]\nkind = \"di\"\nlags = 1\nfactors = {Math.Clamp(others / 10, 1, 4)}\n");
    }

    private static string Label(string text) =>
        string.Concat(text.Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : '-').Take(Names.LongestLabel))
            .Trim('-', '_')
            is { Length: > 0 } label
            ? label
            : "first";

    /// <summary>Growth for a series that its publisher takes logarithms of, or that looks like an index; otherwise the series as it is.</summary>
    private static (string Code, string Meaning) TransformFor(Observations values, Metadata metadata)
    {
        var numbers = values.Rows().Select(row => row.Value).Where(double.IsFinite).ToArray();
        var looksLikeIndex = numbers.All(number => number > 0) && numbers[^1] > 20;
        return metadata[Metadata.Transformation] switch
        {
            "2" or "3" or "chg" => ("chg", "the change on the period before"),
            "5" or "6" or "7" or "pch" or "cch" => ("pch", "percent on the period before"),
            null when looksLikeIndex => ("pch", "percent on the period before, since the series looks like a level"),
            _ => ("lin", "the series as published"),
        };
    }
}
