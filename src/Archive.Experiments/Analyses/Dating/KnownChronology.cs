using Archive.Core;
using Archive.Econometrics.Dating;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Dating;

/// <summary>An official chronology that datings are scored against. It never feeds an estimate, so listing later dates is no look-ahead.</summary>
/// <param name="Span">The periods whose phase it states; null for lists of dates, which are taken as complete.</param>
internal sealed record KnownChronology(IReadOnlyList<(TimePeriod Period, bool IsPeak)> Turns, (TimePeriod First, TimePeriod Last)? Span)
{
    public const string ComparisonName = "comparison";
    public const string ReferenceColumn = "reference";

    private static readonly Setting<string?> Against = Setting.Series("against", "A recession indicator (1 from after a peak through the trough) to compare the dates with.");
    private static readonly Setting<IReadOnlyList<TimePeriod>> Peaks = Setting.Periods("peaks", "Known peaks to compare the dates with, in place of 'against'.");
    private static readonly Setting<IReadOnlyList<TimePeriod>> Troughs = Setting.Periods("troughs", "The known troughs that go with 'peaks'.");

    public static IEnumerable<Setting> Settings => [Against, Peaks, Troughs];

    public static void Check(SettingValues settings)
    {
        var turns = Listed(settings);
        if (settings.Has(Against) && turns.Length > 0)
            throw settings.Refuse(Against, "'against' and the lists of dates both give a chronology.", "Keep one of them.");
        if (turns.Zip(turns.Skip(1)).Any(pair => pair.First.IsPeak == pair.Second.IsPeak || pair.First.Period.Frequency != pair.Second.Period.Frequency))
            throw settings.Refuse(Peaks, "The 'peaks' and 'troughs' do not alternate in periods of one frequency.", "List a trough between every two peaks, all as months or all as quarters.");
    }

    /// <summary>The comparison tables, if the settings give a chronology.</summary>
    public static IEnumerable<Table> Compare(AnalysisTask task, IReadOnlyList<Dated> datings)
    {
        if (task.Get(Against) is not { } name)
            return Listed(task.Settings) is { Length: > 0 } turns ? new KnownChronology(turns, null).Tables(datings) : [];
        if (task.Data.Match([name]).Count == 0)
            return [new(ComparisonName, [], []) { Notes = [$"{name} had no vintage by then, so there is no comparison; 'peaks' and 'troughs' serve at any date."] }];
        var indicator = ReadIndicator(task, name);
        return new KnownChronology([.. Chronology.Turns(indicator.Column(0)).Select(turn => (indicator.Periods[turn.Row], turn.IsPeak))], (indicator.Periods[0], indicator.Periods[^1]))
            .Tables(datings);
    }

    /// <summary>As published: the preparation steps are for the series analysed.</summary>
    public static Aligned ReadIndicator(AnalysisTask task, string name)
    {
        var series = task.Data.Resolve(name);
        var indicator = Aligned.Of([(series, task.Data.Find(series)!)]);
        return indicator.PerYear > 0 && Dated.IsIndicator(indicator.Column(0)) ? indicator
            : throw new RefusalException("analysis.not_indicator", $"{series} holds values other than 0 and 1.", "Name a recession indicator, such as USREC.");
    }

    private static (TimePeriod Period, bool IsPeak)[] Listed(SettingValues settings) =>
        [.. settings.Get(Peaks).Select(period => (period, true)).Concat(settings.Get(Troughs).Select(period => (period, false))).OrderBy(turn => turn.period.FirstDay)];

    private IEnumerable<Table> Tables(IReadOnlyList<Dated> datings)
    {
        List<object?[]> pairs = [], summaries = [];
        foreach (var dated in datings)
            Compare(dated, pairs, summaries);
        yield return new(ComparisonName, [Dated.KindColumn, Paths.Period, Paths.Series, ReferenceColumn, "gap"], pairs) { Title = "The dates beside the known ones, paired within a year" };
        yield return new("agreement", [Paths.Series, "matched", "missed", "extra", "mean_absolute_gap", .. ConcordanceAnalysis.Columns], summaries)
        {
            Title = "Agreement with the known chronology",
        };
    }

    /// <summary>At the lower of the two frequencies, and over the periods that both cover. Rows here are periods' indexes.</summary>
    private void Compare(Dated dated, List<object?[]> pairs, List<object?[]> summaries)
    {
        var frequency = Turns.Select(turn => turn.Period.Frequency).Append(dated.Periods[0].Frequency).Max();
        int Index(TimePeriod period) => TimePeriod.Containing(period.FirstDay, frequency).Index;
        int first = Math.Max(Index(dated.Periods[0]), Index(Span?.First ?? dated.Periods[0])), last = Math.Min(Index(dated.Periods[^1]), Index(Span?.Last ?? dated.Periods[^1]));
        TurningPoint[] allOwn = [.. dated.Turns.Select(turn => turn with { Row = Index(dated.Periods[turn.Row]) })], allKnown = [.. Turns.Select(turn => new TurningPoint(Index(turn.Period), turn.IsPeak))];
        bool Inside(TurningPoint turn) => turn.Row >= first && turn.Row <= last;
        TurningPoint[] own = [.. allOwn.Where(Inside)], known = [.. allKnown.Where(Inside)];
        var partners = Chronology.Match(own, known, frequency.PerYear());

        (TurningPoint Turn, TimePeriod? Own, TimePeriod? Known, int? Gap)[] rows =
        [
            .. own.Select((turn, at) => (turn, (TimePeriod?)dated.Periods[dated.Turns[Array.IndexOf(allOwn, turn)].Row],
                partners[at] < 0 ? (TimePeriod?)null : Turns[Array.IndexOf(allKnown, known[partners[at]])].Period, partners[at] < 0 ? (int?)null : turn.Row - known[partners[at]].Row)),
            .. known.Where((_, at) => !partners.Contains(at)).Select(turn => (turn, (TimePeriod?)null, (TimePeriod?)Turns[Array.IndexOf(allKnown, turn)].Period, (int?)null)),
        ];
        pairs.AddRange(rows.OrderBy(row => row.Turn.Row).Select(row => new object?[] { Dated.KindOf(row.Turn), row.Own, dated.Name, row.Known, row.Gap }));

        double[] States(TurningPoint[] turns) => last < first ? [] : Chronology.Recessions(turns, Math.Max(last, turns.LastOrDefault().Row) + 1)[first..(last + 1)];
        var matched = partners.Count(partner => partner >= 0);
        summaries.Add([dated.Name, matched, known.Length - matched, own.Length - matched, rows.Average(row => row.Gap is { } gap ? Math.Abs(gap) : (double?)null),
            .. ConcordanceAnalysis.Cells(Concordance.Of(States(allOwn), States(allKnown)))]);
    }
}
