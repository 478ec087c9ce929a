using Archive.Core;
using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Queries.Contracts;
using NodaTime;

namespace Archive.Queries;

/// <summary>How far, which way and for how long a series is revised, and whether its revisions look like news or like noise.</summary>
internal static class RevisionsQuery
{
    private const string InLevels =
        "In levels, a change of base year counts as a revision; a growth rate, such as --transform pch, leaves it out.";

    private static readonly string[] Statistics =
    [
        "mean",
        "mean_p",
        "mean_abs",
        "sd",
        "min",
        "max",
        "share_revised",
        "sign_changes",
        "days_to_settle",
        "days_to_final",
        "news_slope",
        "news_p",
        "noise_slope",
        "noise_p",
    ];

    public static Report Run(InformationSet everything, RevisionsRequest request)
    {
        OptionChecks.CheckRange(request.From, request.To);
        if (request.WithinPercent < 0 || request.Lags < 0)
            throw new RefusalException(
                "revisions.setting",
                "--within and --lags cannot be negative.",
                "Give 0 or more."
            );
        var initial = ReleaseChoice.Parse(request.Release ?? "first");
        var final = ReleaseChoice.Parse(request.Final ?? "latest");
        var asked = SeriesSelection.Of(everything, request.Series, request.Dataset);
        SeriesId[] begun =
        [
            .. asked.Where(series => everything.Known(request.AsOf, series).FrequencyOf(series) is not null),
        ];
        if (begun.Length == 0)
            throw SeriesSelection.TooEarly(everything, asked, request.AsOf);

        var summaries = new List<object?[]>();
        var details = new List<object?[]>();
        foreach (var series in begun)
        {
            var known = everything.Known(request.AsOf, series);
            var revisions = Measure(known, series, request, initial, final);
            summaries.Add([
                series,
                revisions.Length,
                .. revisions.Length == 0 ? new object?[Statistics.Length] : Summarise(revisions, request.Lags),
            ]);
            details.AddRange(
                revisions.Select(one =>
                    new object?[]
                    {
                        series,
                        one.Initial.Period,
                        known.Describe(one.Initial.Published, series),
                        one.Initial.Value,
                        one.Final.Value,
                        one.Size,
                        one.DaysTo(one.Settled),
                    }
                )
            );
        }
        string[] notes =
        [
            $"A revision is {final.Description} less {initial.Description}. Periods that entered the archive as history, and those with no later vintage yet, are left out.",
            .. request.Shape.Transform is null ? [InLevels] : Array.Empty<string>(),
            .. BasisNotes.For(everything, begun),
        ];
        return new([
            new("revisions", ["series", "n", .. Statistics], summaries) { Title = "Revisions", Notes = notes },
            new("periods", ["series", "period", "published", "initial", "final", "revision", "days_to_settle"], details)
            {
                Title = "Revisions by period",
            },
        ]);
    }

    private static Revision[] Measure(
        InformationSet known,
        SeriesId series,
        RevisionsRequest request,
        ReleaseChoice initial,
        ReleaseChoice final
    )
    {
        Revision[] revisions =
        [
            .. initial
                .Pick(known, series, request.Shape)
                .Where(one => !one.IsBackHistory && OptionChecks.InRange(one.Period, request.From, request.To))
                .Join(
                    final.Pick(known, series, request.Shape),
                    one => one.Period,
                    one => one.Period,
                    (first, last) => new Revision(first, last)
                ),
        ];
        var newest = Instant.MinValue;
        foreach (var snapshot in Snapshot.OfChanges(known, series, request.Shape))
        {
            newest = snapshot.Published;
            foreach (var revision in revisions)
                revision.See(
                    newest,
                    snapshot.Cells.CellAt(revision.Initial.Period.Index),
                    (request.WithinPercent ?? 20) / 100.0
                );
        }
        return Array.FindAll(revisions, revision => revision.Initial.Published < newest);
    }

    private static object?[] Summarise(Revision[] revisions, int? lagsAsked)
    {
        var sizes = Array.ConvertAll(revisions, one => one.Size);
        var initial = Array.ConvertAll(revisions, one => one.Initial.Value);
        var final = Array.ConvertAll(revisions, one => one.Final.Value);
        var lags = Math.Min(sizes.Length, lagsAsked ?? Autocorrelation.DefaultLags(sizes.Length));
        var constant = sizes.Length > lags + 1 ? Ols.Fit(DesignMatrix.Powers(sizes.Length, 1), sizes) : null;

        // Revisions are news if the early figure forecasts the final one efficiently, and noise if the reverse holds.
        var news = MincerZarnowitz.Test(final, initial, lags + 1);
        var noise = MincerZarnowitz.Test(initial, final, lags + 1);
        return
        [
            Vectors.Mean(sizes),
            constant is { IsExact: false } ? constant.PValues(Errors.NeweyWest(lags))[0] : double.NaN,
            sizes.Average(Math.Abs),
            Math.Sqrt(Vectors.Variance(sizes)),
            sizes.Min(),
            sizes.Max(),
            (double)sizes.Count(size => size != 0) / sizes.Length,
            revisions.Count(one => one.Initial.Value * one.Final.Value < 0),
            Vectors.Median([.. revisions.Select(one => one.DaysTo(one.Settled))]),
            Vectors.Median([.. revisions.Select(one => one.DaysTo(one.Reached))]),
            news?.Slope - 1 ?? double.NaN,
            news?.Verdict.P ?? double.NaN,
            1 - noise?.Slope ?? double.NaN,
            noise?.Verdict.P ?? double.NaN,
        ];
    }

    /// <summary>One period on its way from the initial release to the final one.</summary>
    private sealed class Revision(Released initial, Released final)
    {
        public Released Initial => initial;

        public Released Final => final;

        public double Size => final.Value - initial.Value;

        /// <summary>Since when it has stayed close to the final value.</summary>
        public Instant? Settled { get; private set; }

        /// <summary>Since when it has had the final value.</summary>
        public Instant? Reached { get; private set; }

        public void See(Instant published, double value, double within)
        {
            if (published < initial.Published || published > final.Published || double.IsNaN(value))
                return;
            Settled = Math.Abs(value - final.Value) <= within * Math.Abs(final.Value) ? Settled ?? published : null;
            Reached = value == final.Value ? Reached ?? published : null;
        }

        public double DaysTo(Instant? moment) =>
            Math.Round(((moment ?? initial.Published) - initial.Published).TotalDays);
    }
}
