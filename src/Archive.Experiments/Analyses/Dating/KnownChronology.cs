using Archive.Core;
using Archive.Econometrics.Dating;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Dating;

/// <summary>
/// An official chronology that datings are scored against. It never feeds an estimate, so listing later dates is no
/// look-ahead.
/// </summary>
/// <param name="Span">The periods whose phase it states; null for lists of dates, which are taken as complete.</param>
internal sealed record KnownChronology(IReadOnlyList<DatedTurn> Turns, (TimePeriod First, TimePeriod Last)? Span)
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
        var turns = ListedTurns(settings);
        if (settings.Has(Against) && turns.Length > 0)
        {
            throw settings.Refuse(
                Against,
                "'against' and the lists of dates both give a chronology.",
                "Keep one of them."
            );
        }

        var neighbours = turns.Zip(turns.Skip(1));
        if (!neighbours.All(pair => CanFollow(pair.First, pair.Second)))
        {
            throw settings.Refuse(
                Peaks,
                "The 'peaks' and 'troughs' do not alternate in periods of one frequency.",
                "List a trough between every two peaks, all as months or all as quarters."
            );
        }
    }

    /// <summary>The comparison tables, if the settings give a chronology.</summary>
    public static IEnumerable<Table> Compare(AnalysisTask task, IReadOnlyList<DatedSeries> datings)
    {
        var name = task.Get(Against);
        if (name is null)
        {
            var listed = ListedTurns(task.Settings);
            return listed.Length == 0 ? [] : new KnownChronology(listed, Span: null).Tables(datings);
        }

        if (task.Data.Match([name]).Count == 0)
        {
            Sentence note =
                $"{name} had no vintage by then, so there is no comparison; "
                + $"'peaks' and 'troughs' serve at any date.";
            return [new(ComparisonName, [], []) { Notes = [note] }];
        }

        return FromIndicator(ReadIndicator(task, name)).Tables(datings);
    }

    /// <summary>As published: the preparation steps are for the series analysed.</summary>
    public static AlignedSeries ReadIndicator(AnalysisTask task, string name)
    {
        var series = task.Data.Resolve(name);
        var indicator = AlignedSeries.Of([(series, task.Data.Find(series)!)]);
        indicator.RequireWholeSeasons();
        if (!DatedSeries.IsIndicator(indicator.Column(0)))
        {
            throw new RefusalException(
                "analysis.not_indicator",
                $"{series} holds values other than 0 and 1.",
                "Name a recession indicator, such as USREC."
            );
        }

        return indicator;
    }

    private static KnownChronology FromIndicator(AlignedSeries indicator)
    {
        var periods = indicator.Periods;
        var turns = Chronology.Turns(indicator.Column(0));
        return new(turns.ConvertAll(turn => new DatedTurn(periods[turn.Row], turn.IsPeak)), (periods[0], periods[^1]));
    }

    private static DatedTurn[] ListedTurns(SettingValues settings)
    {
        var peaks = settings.Get(Peaks).Select(period => new DatedTurn(period, IsPeak: true));
        var troughs = settings.Get(Troughs).Select(period => new DatedTurn(period, IsPeak: false));
        return [.. peaks.Concat(troughs).OrderBy(turn => turn.Period.FirstDay)];
    }

    private static bool CanFollow(DatedTurn earlier, DatedTurn later) =>
        earlier.IsPeak != later.IsPeak && earlier.Period.Frequency == later.Period.Frequency;

    private Table[] Tables(IReadOnlyList<DatedSeries> datings)
    {
        var pairRows = new List<object?[]>();
        var agreementRows = new List<object?[]>();
        foreach (var dated in datings)
        {
            var comparison = new ChronologyComparison(dated, this);
            pairRows.AddRange(comparison.PairRows());
            agreementRows.Add(comparison.AgreementRow());
        }

        var pairs = new Table(ComparisonName, ChronologyComparison.PairColumns, pairRows)
        {
            Title = "The dates beside the known ones, paired within a year",
        };
        var agreement = new Table("agreement", ChronologyComparison.AgreementColumns, agreementRows)
        {
            Title = "Agreement with the known chronology",
        };
        return [pairs, agreement];
    }
}
