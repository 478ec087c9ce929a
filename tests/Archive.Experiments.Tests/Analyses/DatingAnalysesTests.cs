using Archive.Core;
using Archive.Experiments.Analyses.RealTime;

namespace Archive.Experiments.Tests.Analyses;

public class DatingAnalysesTests
{
    private static readonly Lab Cycles = Ask.Holding(
        Lab.Series("a", "2000-01", Ask.Zigzag(120, 30, 45, 80, 92)),
        Lab.Series("b", "2000-01", Ask.Zigzag(120, 30, 45, 80, 92)),
        Lab.Series("c", "2000-01", Ask.Zigzag(120, 33, 44)),
        Lab.Series("q", "2000-Q1", Ask.Zigzag(40, 10, 15)),
        Lab.Series("rec", "1999-01", [.. Enumerable.Range(-12, 140).Select(t => t is > 32 and <= 45 ? 1.0 : 0)])
    );

    [Fact]
    public void Turning_points_print_their_kind_and_period_at_either_frequency()
    {
        var table = Cycles.Analyse("turning-points a").Tables[0];
        Assert.Equal(["kind", "period"], table.Columns);
        Assert.Equal(
            ["peak 2002-07", "trough 2003-10", "peak 2006-09", "trough 2007-09"],
            table.Lines("kind", "period")
        );
        Assert.Equal(
            ["data/q 2002-Q3 2003-Q4 5"],
            Cycles.Analyse("turning-points q").Named("recessions").Lines("series", "peak", "trough", "length")
        );
    }

    [Fact] // The indicator's recession starts two months late, and it lacks the second, of twelve months: 14 of 120 months disagree.
    public void Dates_are_scored_against_an_indicator_or_against_quarterly_lists()
    {
        var report = Cycles.Analyse("turning-points a against=rec");
        Assert.Equal(
            ["2002-07 2002-09 -2", "2003-10 2003-10 0", "2006-09  ", "2007-09  "],
            report.Named("comparison").Lines("period", "reference", "gap")
        );
        Assert.Equal(106.0 / 120, report.Named("agreement").Numbers("concordance")[0], 1e-12);
        Assert.Equal(
            ["2 2 0 0.5"],
            Cycles
                .Analyse("turning-points c peaks=1990-Q1,2002-Q3,2007-Q1 troughs=1991-Q1,2003-Q3,2008-Q1")
                .Named("agreement")
                .Lines("matched", "missed", "extra", "mean_absolute_gap")
        );
    }

    [Fact]
    public void The_reference_cycle_follows_the_majority_and_concordance_counts_shared_phases()
    {
        Assert.Equal(
            ["2002-07", "2003-10", "2006-09", "2007-09"],
            Cycles.Analyse("reference-cycle a b c").Tables[0].Lines("period")
        );
        Assert.Equal(
            [1, 104.0 / 120, 104.0 / 120],
            Cycles.Analyse("concordance a b c").Tables[0].Numbers("concordance")
        );
    }

    [Fact]
    public void Across_vintages_a_turn_is_called_moved_and_withdrawn()
    {
        var lab = new Lab()
            .Publish("data", "2003-01-31", Lab.Series("a", "2000-01", Ask.Zigzag(36, 33)))
            .Publish("data", "2003-08-31", Lab.Series("a", "2000-01", Ask.Zigzag(43, 33)))
            .Publish("data", "2005-01-31", Lab.Series("a", "2000-01", Ask.Zigzag(60, 31, 50)))
            .Publish("data", "2005-02-28", Lab.Series("a", "2000-01", Ask.Zigzag(61, 31)));
        Assert.Empty(lab.Analyse("turning-points a", "2003-08-30").Tables[0].Rows);
        var report = Ask.For("turning-points a").Across(lab.Everything, null, null, threads: 2);
        Assert.Equal(
            ["peak 2002-08 stands 2003-08-31 2002-10 12 1 -2", "trough 2004-03 withdrawn 2005-01-31 2004-03 10 1 0"],
            report
                .Named("calls")
                .Lines("kind", "period", "status", "first_called", "first_dated", "delay", "moves", "shift")
        );
    }

    [Fact] // First estimates 2, 5 and 6 end as 3, 4 and 9. The oldest period was never seen in real time, and the newest has had no revision.
    public void A_paths_first_estimates_are_set_beside_its_final_ones()
    {
        var history = new AnalysisHistory();
        double[][] vintages =
        [
            [1, 2],
            [1, 2, 5],
            [],
            [1, 3, 5, 6],
            [0, 3, 4, 9, 7],
        ];
        foreach (var (month, values) in vintages.Index())
        {
            var path = new Table(
                "index",
                ["series", "period", "value"],
                [.. values.Select((value, t) => new object[] { "x", TimePeriod.Year(2000 + t), value })]
            );
            history.Add(
                Moment.Parse($"2010-0{month + 1}-01"),
                new([path]),
                values.Length == 0 ? "Too few rows." : null
            );
        }
        var levels = history.Report().Named("revisions").Where("measure", "level");
        Assert.Equal(
            [3, 1, Math.Sqrt(11.0 / 3)],
            [.. levels.Numbers("n"), .. levels.Numbers("mean"), .. levels.Numbers("rmse")]
        );
        Assert.Equal(["2010-03-01"], history.Report().Named("failures").Lines("vintage"));
    }

    [Fact] // In December 2020 the trough of April was still within six months of the data's end, where no turn is called.
    public void The_ready_file_finds_the_NBER_dates_in_a_real_vintage_and_replays()
    {
        var lab = Lab.With(FredMdVintages.Releases().TakeLast(1));
        var records = lab.RunAll(File.ReadAllText(Path.Combine(Repository.Root, "examples/cycles/coincident-us.toml")));
        var agreement = records
            .OfType<AnalysisRecorded>()
            .Single(record => record.Name == "indexes")
            .Report.Named("agreement");
        Assert.Equal(["conference-board", "canonical", "issler-vahid"], agreement.Lines("series"));
        Assert.Equal(["17 1 0"], agreement.Where("series", "conference-board").Lines("matched", "missed", "extra"));
        Assert.InRange(agreement.Numbers("mean_absolute_gap")[0], 0, 1.5);
        Assert.All(lab.Replay(records), verdict => Assert.Equal(ReplayVerdict.Identical, verdict.Verdict));
    }

    [Fact]
    public void Every_ready_file_is_sound() =>
        Assert.All(Directory.GetFiles(Path.Combine(Repository.Root, "examples/cycles")), path =>
            Assert.NotEmpty(ExperimentFile.Parse(File.ReadAllText(path), path).Analyses)
        );
}
