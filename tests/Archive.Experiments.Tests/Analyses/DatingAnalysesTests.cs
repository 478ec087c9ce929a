using Archive.Core;
using Archive.Experiments.Analyses.RealTime;
using static Archive.Experiments.Tests.Analyses.SyntheticSeries;

namespace Archive.Experiments.Tests.Analyses;

public class DatingAnalysesTests
{
    private static readonly Lab Cycles = AnalysisRunner.LabWith(
        Lab.Series("a", "2000-01", Zigzag(120, 30, 45, 80, 92)),
        Lab.Series("b", "2000-01", Zigzag(120, 30, 45, 80, 92)),
        Lab.Series("c", "2000-01", Zigzag(120, 33, 44)),
        Lab.Series("q", "2000-Q1", Zigzag(40, 10, 15)),
        Lab.Series("rec", "1999-01", [.. Enumerable.Range(-12, 140).Select(t => t is > 32 and <= 45 ? 1.0 : 0)])
    );

    [Fact]
    public void Monthly_turning_points_print_their_kind_and_period()
    {
        var table = Cycles.Analyse("turning-points a").Tables[0];

        Assert.Equal(["kind", "period"], table.Columns);
        Assert.Equal(
            ["peak 2002-07", "trough 2003-10", "peak 2006-09", "trough 2007-09"],
            table.Lines("kind", "period")
        );
    }

    [Fact]
    public void A_quarterly_recession_prints_its_peak_trough_and_length()
    {
        var recessions = Cycles.Analyse("turning-points q").Named("recessions");

        Assert.Equal(["data/q 2002-Q3 2003-Q4 5"], recessions.Lines("series", "peak", "trough", "length"));
    }

    // The indicator's recession starts two months late, and it lacks the second, of twelve months: 14 of 120 months
    // disagree.
    [Fact]
    public void Dates_are_scored_against_an_indicator()
    {
        var report = Cycles.Analyse("turning-points a against=rec");

        var comparison = report.Named("comparison").Lines("period", "reference", "gap");
        Assert.Equal(["2002-07 2002-09 -2", "2003-10 2003-10 0", "2006-09  ", "2007-09  "], comparison);
        Assert.Equal(106.0 / 120, report.Named("agreement").Numbers("concordance")[0], 1e-12);
    }

    [Fact]
    public void Dates_are_scored_against_quarterly_lists()
    {
        var report = Cycles.Analyse("turning-points c peaks=1990-Q1,2002-Q3,2007-Q1 troughs=1991-Q1,2003-Q3,2008-Q1");

        Assert.Equal(["2 2 0 0.5"], report.Named("agreement").Lines("matched", "missed", "extra", "mean_absolute_gap"));
    }

    [Fact]
    public void The_reference_cycle_follows_the_majority()
    {
        var turns = Cycles.Analyse("reference-cycle a b c").Tables[0];

        Assert.Equal(["2002-07", "2003-10", "2006-09", "2007-09"], turns.Lines("period"));
    }

    [Fact]
    public void Concordance_counts_shared_phases()
    {
        var pairs = Cycles.Analyse("concordance a b c").Tables[0];

        Assert.Equal([1, 104.0 / 120, 104.0 / 120], pairs.Numbers("concordance"));
    }

    [Fact]
    public void Across_vintages_a_turn_is_called_moved_and_withdrawn()
    {
        var lab = new Lab()
            .Publish("data", "2003-01-31", Lab.Series("a", "2000-01", Zigzag(36, 33)))
            .Publish("data", "2003-08-31", Lab.Series("a", "2000-01", Zigzag(43, 33)))
            .Publish("data", "2005-01-31", Lab.Series("a", "2000-01", Zigzag(60, 31, 50)))
            .Publish("data", "2005-02-28", Lab.Series("a", "2000-01", Zigzag(61, 31)));

        var beforeTheFirstCall = lab.Analyse("turning-points a", "2003-08-30").Tables[0];
        var calls = AnalysisRunner
            .Parse("turning-points a")
            .RunAcrossOrigins(lab.Everything, null, null, threads: 2)
            .Named("calls");

        Assert.Empty(beforeTheFirstCall.Rows);
        Assert.Equal(
            ["peak 2002-08 stands 2003-08-31 2002-10 12 1 -2", "trough 2004-03 withdrawn 2005-01-31 2004-03 10 1 0"],
            calls.Lines("kind", "period", "status", "first_called", "first_dated", "delay", "moves", "shift")
        );
    }

    // First estimates 2, 5 and 6 end as 3, 4 and 9. The oldest period was never seen in real time, and the newest has
    // had no revision.
    [Fact]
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
            var rows = values.Select((value, t) => new object[] { "x", TimePeriod.Year(2000 + t), value });
            var path = new Table("index", ["series", "period", "value"], [.. rows]);
            var failure = values.Length == 0 ? "Too few rows." : null;
            history.Add(Moment.Parse($"2010-0{month + 1}-01"), new([path]), failure);
        }

        var report = history.Report();

        var levels = report.Named("revisions").Where("measure", "level");
        Assert.Equal([3], levels.Numbers("n"));
        Assert.Equal([1], levels.Numbers("mean"));
        Assert.Equal([Math.Sqrt(11.0 / 3)], levels.Numbers("rmse"));
        Assert.Equal(["2010-03-01"], report.Named("failures").Lines("vintage"));
    }

    // In December 2020 the trough of April was still within six months of the data's end, where no turn is called.
    [Fact]
    public void The_ready_file_finds_the_NBER_dates_in_a_real_vintage_and_replays()
    {
        var lab = Lab.With(FredMdVintages.Releases().TakeLast(1));
        var text = File.ReadAllText(Path.Combine(Repository.Root, "examples/cycles/coincident-us.toml"));

        var records = lab.RunAll(text);

        var indexes = records.OfType<AnalysisRecorded>().Single(record => record.Name == "indexes");
        var agreement = indexes.Report.Named("agreement");
        Assert.Equal(["conference-board", "canonical", "issler-vahid"], agreement.Lines("series"));
        Assert.Equal(["17 1 0"], agreement.Where("series", "conference-board").Lines("matched", "missed", "extra"));
        Assert.InRange(agreement.Numbers("mean_absolute_gap")[0], 0, 1.5);
        lab.AssertReplaysIdentically(records);
    }

    [Fact]
    public void Every_ready_file_is_sound()
    {
        var paths = Directory.GetFiles(Path.Combine(Repository.Root, "examples/cycles"));

        Assert.NotEmpty(paths);
        Assert.All(paths, path => Assert.NotEmpty(ExperimentFile.Parse(File.ReadAllText(path), path).Analyses));
    }
}
