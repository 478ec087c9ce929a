using Archive.Core;
using Archive.Queries;
using Archive.UseCases.Sessions;
using NodaTime;

namespace Archive.UseCases.Forecasts;

/// <summary>Writes a first experiment file, which runs as it is on the data at hand.</summary>
internal static class DraftExperiment
{
    private const int MaxOrigins = 36;

    /// <param name="series">The target; null for the first series that has values.</param>
    /// <param name="name">The experiment's name; null to name it after the target.</param>
    public static async Task<string> RunAsync(LedgerView ledger, string? series, string? dataset, string? name)
    {
        var data = await ledger.DataAsync([], dataset);
        var target = ChooseTarget(data, series, dataset);
        var values = data.Find(target)!;
        if (values.LastWithValue is not { } last)
            throw new RefusalException(
                "series.empty",
                $"{target} has no values now.",
                "Choose another; 'archive series' lists them."
            );

        var zone = data.ZoneOf(target.Dataset);
        var releaseDays = data.Releases(target)
            .Select(release => release.Published.InZone(zone).Date)
            .Distinct()
            .ToArray();
        var otherSeries = data.Series(target.Dataset).Count - 1;
        string[] lines =
        [
            .. NameLines(ToLabel(name ?? target.Name.ToLowerInvariant()), target.Dataset),
            .. TargetLines(target, last, releaseDays.Length),
            .. TransformLines(values, data.MetadataOf(target)),
            .. PredictorLines(otherSeries),
            .. TimingLines(last, releaseDays),
            .. ModelLines(otherSeries),
        ];
        return string.Join('\n', lines);
    }

    private static SeriesId ChooseTarget(InformationSet data, string? series, string? dataset)
    {
        if (series is not null)
            return SeriesSelection.One(data, series, dataset);

        var all = SeriesSelection.Of(data, [], dataset);
        return all.FirstOrDefault(one => data.Find(one)?.LastWithValue is not null, all[0]);
    }

    private static string ToLabel(string text)
    {
        var characters = text.Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : '-').Take(Names.MaxLabelLength);
        var label = string.Concat(characters).Trim('-', '_');
        return label.Length > 0 ? label : "first";
    }

    private static string[] NameLines(string label, string dataset) =>
        [
            $"# Run it with 'archive run FILE', then see 'archive evaluate {label}'. "
                + "docs/experiments.md describes every key.",
            $"name = \"{label}\"",
            $"dataset = \"{dataset}\"",
            "",
        ];

    private static string[] TargetLines(SeriesId target, TimePeriod last, int releaseDays)
    {
        var vintages =
            releaseDays > 1
                ? $"It has vintages from {releaseDays} days."
                : "It has one vintage, so nothing can be scored yet: "
                    + "import more, or simulate them with 'archive import --delay'.";
        var escaped = target
            .Name.Replace("\\", "\\\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal);
        return
        [
            $"# The series is {last.Frequency.Name()} and ends in {last}. {vintages}",
            $"target = \"{escaped}\"",
            "",
        ];
    }

    private static string[] TransformLines(Observations values, Metadata metadata)
    {
        var (code, meaning) = ChooseTransform(values, metadata);
        return
        [
            $"# The units of the forecast: {meaning}. Others: lin, chg, pch, pc1, pca, cch, log.",
            $"transform = \"{code}\"",
            "",
        ];
    }

    /// <summary>Growth for a series that its publisher takes logarithms of, or that looks like an index.</summary>
    private static (string Code, string Meaning) ChooseTransform(Observations values, Metadata metadata)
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

    private static string[] PredictorLines(int otherSeries) =>
        [
            $"# The other {otherSeries} series of the dataset, or a list such as [\"ip*\", \"other-dataset/rate\"].",
            "predictors = \"all\"",
            "",
        ];

    private static string[] TimingLines(TimePeriod last, LocalDate[] releaseDays)
    {
        // The horizon of the first period that the newest vintage lacks.
        var horizon = last.Plus(1).Since(TimePeriod.Containing(releaseDays[^1], last.Frequency));
        var firstOrigin = Moment.EndOf(releaseDays[Math.Max(0, releaseDays.Length - MaxOrigins)]);
        return
        [
            "# 0 is the period that holds the origin, -1 the one before. "
                + "A period that is already published gets no forecast.",
            $"horizons = [{horizon}, {horizon + 1}]",
            "",
            "# 'every' may also be business-day, week, month or quarter. Add 'to' to end them.",
            $$"""origins = { from = {{firstOrigin}}, every = "release" }""",
            "",
            "# Fit on the newest rows only. Without this the sample expands.",
            "# window = 120",
            "",
        ];
    }

    private static List<string> ModelLines(int otherSeries)
    {
        List<string> lines =
        [
            "# The first model is the benchmark. "
                + "'archive models' lists the kinds, and 'archive models KIND' their settings.",
            "[[model]]",
            "kind = \"rw\"",
            "",
            "[[model]]",
            "kind = \"ar\"",
            "",
        ];
        if (otherSeries >= 2)
        {
            var factors = Math.Clamp(otherSeries / 10, 1, 4);
            lines.AddRange("[[model]]", "kind = \"di\"", "lags = 1", $"factors = {factors}", "");
        }

        return lines;
    }
}
