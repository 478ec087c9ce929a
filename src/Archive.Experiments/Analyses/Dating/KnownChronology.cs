using Archive.Core;
using Archive.Econometrics.Dating;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Dating;

/// <summary>An official chronology that datings are scored against. It never feeds an estimate, so listing later dates is no look-ahead.</summary>
/// <param name="Span">The periods whose phase it states; null for lists of dates, which are taken as complete.</param>
internal sealed record KnownChronology(
    IReadOnlyList<(TimePeriod Period, bool IsPeak)> Turns,
    (TimePeriod First, TimePeriod Last)? Span
)
{
    public const string ComparisonName = "comparison";
    public const string ReferenceColumn = "reference";

    private static readonly Setting<string?> Against = Setting.Series(
        "against",
        "A recession indicator (1 from after a peak through the trough) to compare the dates with."
    );
    private static readonly Setting<IReadOnlyList<TimePeriod>> Peaks = Setting.Periods(
        "peaks",
        "Known peaks to compare the dates with, in place of 'against'."
    );
    private static readonly Setting<IReadOnlyList<TimePeriod>> Troughs = Setting.Periods(
        "troughs",
        "The known troughs that go with 'peaks'."
    );

    public static IEnumerable<Setting> Settings => [Against, Peaks, Troughs];

    public static void Check(SettingValues settings)
    {
        var turns = Listed(settings);
        if (settings.Has(Against) && turns.Length > 0)
            throw settings.Refuse(
                Against,
                "'against' and the lists of dates both give a chronology.",
                "Keep one of them."
            );
        if (
            turns
                .Zip(turns.Skip(1))
                .Any(pair =>
                    pair.First.IsPeak == pair.Second.IsPeak
                    || pair.First.Period.Frequency != pair.Second.Period.Frequency
                )
        )
            throw settings.Refuse(
                Peaks,
                "The 'peaks' and 'troughs' do not alternate in periods of one frequency.",
                "List a trough between every two peaks, all as months or all as quarters."
            );
    }

    /// <summary>The comparison tables, if the settings give a chronology.</summary>
    public static IEnumerable<Table> Compare(AnalysisTask task, IReadOnlyList<Dated> datings)
    {
        if (task.Get(Against) is not { } name)
            return Listed(task.Settings) is { Length: > 0 } turns
                ? new KnownChronology(turns, null).Tables(datings)
                : [];
        if (task.Data.Match([name]).Count == 0)
            return
            [
                new(ComparisonName, [], [])
                {
                    Notes =
                    [
                        $"{name} had no vintage by then, so there is no comparison; 'peaks' and 'troughs' serve at any date.",
                    ],
                },
            ];
        var indicator = ReadIndicator(task, name);
        return new KnownChronology(
            [.. Chronology.Turns(indicator.Column(0)).Select(turn => (indicator.Periods[turn.Row], turn.IsPeak))],
            (indicator.Periods[0], indicator.Periods[^1])
        ).Tables(datings);
    }

    /// <summary>As published: the preparation steps are for the series analysed.</summary>
    public static Aligned ReadIndicator(AnalysisTask task, string name)
    {
        var series = task.Data.Resolve(name);
        var indicator = Aligned.Of([(series, task.Data.Find(series)!)]);
        return indicator.PerYear > 0 && Dated.IsIndicator(indicator.Column(0))
            ? indicator
            : throw new RefusalException(
                "analysis.not_indicator",
                $"{series} holds values other than 0 and 1.",
                "Name a recession indicator, such as USREC."
            );
    }

    private static (TimePeriod Period, bool IsPeak)[] Listed(SettingValues settings) =>
        [
            .. settings
                .Get(Peaks)
                .Select(period => (period, true))
                .Concat(settings.Get(Troughs).Select(period => (period, false)))
                .OrderBy(turn => turn.period.FirstDay),
        ];

    private IEnumerable<Table> Tables(IReadOnlyList<Dated> datings)
    {
        List<object?[]> pairs = [],
            summaries = [];
        foreach (var dated in datings)
            Compare(dated, pairs, summaries);
        yield return new(ComparisonName, [Dated.KindColumn, Paths.Period, Paths.Series, ReferenceColumn, "gap"], pairs)
        {
            Title = "The dates beside the known ones, paired within a year",
        };
        yield return new(
            "agreement",
            [Paths.Series, "matched", "missed", "extra", "mean_absolute_gap", .. ConcordanceAnalysis.Columns],
            summaries
        )
        {
            Title = "Agreement with the known chronology",
        };
    }

    /// <summary>At the lower of the two frequencies, and over the periods that both cover.</summary>
    private void Compare(Dated dated, List<object?[]> pairs, List<object?[]> summaries)
    {
        var frequency = Turns.Select(turn => turn.Period.Frequency).Append(dated.Periods[0].Frequency).Max();
        int Index(TimePeriod period) => TimePeriod.Containing(period.FirstDay, frequency).Index;
        var first = Math.Max(Index(dated.Periods[0]), Index(Span?.First ?? dated.Periods[0]));
        var last = Math.Min(Index(dated.Periods[^1]), Index(Span?.Last ?? dated.Periods[^1]));
        Placed[] allOwn =
        [
            .. dated.Turns.Select(turn => new Placed(
                dated.Periods[turn.Row],
                turn with
                {
                    Row = Index(dated.Periods[turn.Row]),
                }
            )),
        ];
        Placed[] allKnown = [.. Turns.Select(turn => new Placed(turn.Period, new(Index(turn.Period), turn.IsPeak)))];
        Placed[] Inside(Placed[] turns) => Array.FindAll(turns, one => one.Turn.Row >= first && one.Turn.Row <= last);
        static TurningPoint[] Points(Placed[] turns) => Array.ConvertAll(turns, one => one.Turn);
        double[] Phases(Placed[] turns) =>
            last < first
                ? []
                : Chronology.Recessions(Points(turns), turns.Select(one => one.Turn.Row).Append(last).Max() + 1)[
                    first..(last + 1)
                ];

        var own = Inside(allOwn);
        var known = Inside(allKnown);
        var partners = Chronology.Match(Points(own), Points(known), frequency.PerYear());
        var rows = own.Select((one, at) => (Own: (Placed?)one, Known: known.ElementAtOrDefault(partners[at])))
            .Concat(
                known.Where((_, at) => !partners.Contains(at)).Select(one => (Own: (Placed?)null, Known: (Placed?)one))
            )
            .Select(pair =>
                ((pair.Own ?? pair.Known)!.Turn, pair.Own, pair.Known, Gap: pair.Own?.Turn.Row - pair.Known?.Turn.Row)
            )
            .OrderBy(row => row.Turn.Row)
            .ToList();
        pairs.AddRange(
            rows.Select(row =>
                new object?[] { Dated.KindOf(row.Turn), row.Own?.Period, dated.Name, row.Known?.Period, row.Gap }
            )
        );

        int[] gaps = [.. rows.Select(row => row.Gap).OfType<int>()];
        summaries.Add([
            dated.Name,
            gaps.Length,
            known.Length - gaps.Length,
            own.Length - gaps.Length,
            gaps.Length == 0 ? null : gaps.Average(Math.Abs),
            .. ConcordanceAnalysis.Cells(Concordance.Of(Phases(allOwn), Phases(allKnown))),
        ]);
    }

    /// <summary>A turn at its own period, and at the index of the period that holds it at the frequency of the comparison.</summary>
    private sealed record Placed(TimePeriod Period, TurningPoint Turn);
}
