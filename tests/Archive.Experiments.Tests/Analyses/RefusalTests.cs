using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Analyses;
using static Archive.Experiments.Tests.Analyses.SyntheticSeries;

namespace Archive.Experiments.Tests.Analyses;

public class RefusalTests
{
    private static readonly Lab Awkward = AwkwardSeries();

    public static TheoryData<string> Kinds => [.. AnalysisRegistry.All.Current.Select(analysis => analysis.Kind)];

    [Theory]
    [InlineData("turning-points flat", EstimationException.ConstantColumn, "data/flat: ")]
    [InlineData("turning-points brief", EstimationException.TooFewRows, "data/brief: ")]
    [InlineData("turning-points gappy", "analysis.gap", "data/gappy has no value for 2004-03")]
    [InlineData("turning-points daily", "analysis.frequency", "data/daily")]
    [InlineData("turning-points a against=b", "analysis.not_indicator", "data/b")]
    [InlineData("turning-points a peaks=2001-01,2003-01", "setting.invalid", "alternate")]
    [InlineData("turning-points a min_fase=3", "setting.unknown", "min_phase")]
    [InlineData("turning-points a from=2030", EstimationException.TooFewRows, "data/a has no values")]
    [InlineData("unit-root a line", EstimationException.Collinear, "data/line: ")]
    [InlineData("unit-root a shift=1990-01", EstimationException.TooFewRows, "data/a: ")]
    [InlineData("cointegration a b sum", EstimationException.Collinear, "data/sum: ")]
    [InlineData("cointegration a flat b", EstimationException.ConstantColumn, "data/flat: ")]
    [InlineData("cointegration a", "analysis.series_count", "at least 2")]
    [InlineData(
        "common-trends a explosive rank=2 lags=1 draws=0",
        EstimationException.NoConvergence,
        "data/a, data/explosive: "
    )]
    [InlineData("coincident a b signed", "analysis.not_positive", "data/signed")]
    [InlineData(
        "coincident a b method=issler-vahid recessions=calm",
        EstimationException.ConstantColumn,
        "both outcomes"
    )]
    [InlineData("coincident a b leading=flat method=canonical", EstimationException.ConstantColumn, "data/flat: ")]
    [InlineData("disaggregate quarters a b sum", EstimationException.Collinear, "data/sum: ")]
    [InlineData("disaggregate a quarters", "analysis.frequency", "data/a is monthly")]
    [InlineData("gdfm flat a b", EstimationException.ConstantColumn, "data/flat: ")]
    [InlineData("gdfm a b signed select=true", "analysis.series_count", "selects 0 of 2")]
    [InlineData("gdfm a b signed rule=paper", "setting.invalid", "selection, which is off")]
    public void What_cannot_be_estimated_is_refused_by_name_and_cause(string line, string code, string words)
    {
        var refusal = Assert.Throws<RefusalException>(() => Awkward.Analyse(line)).Refusal;

        Assert.Equal(code, refusal.Code);
        Assert.Contains(words, refusal.ToString());
    }

    [Fact]
    public void A_date_before_the_first_vintage_says_when_the_archive_starts()
    {
        var refused = Assert.Throws<RefusalException>(() => Awkward.Analyse("turning-points a", "2020-01-01"));

        Assert.Contains("2025-01-31", refused.Message);
    }

    [Fact]
    public void Of_the_three_indexes_one_that_fails_is_left_out_with_its_reason()
    {
        var index = Awkward.Analyse("coincident a b recessions=calm").Tables[0];

        Assert.Equal(["conference-board", "canonical"], index.Lines("series").Distinct());
        Assert.Contains("no issler-vahid index", Assert.Single(index.Notes).English);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Any_awkward_series_in_any_place_gives_regular_tables_or_a_refusal_that_names_a_series(string kind)
    {
        var oddNames = Awkward.Everything.Series().Select(series => series.Name).Except(["a", "b"]);
        var placements = oddNames.SelectMany(odd => new[] { odd, $"{odd} a", $"a {odd}", $"quarters {odd} b" });
        var lines = placements.Select(series => $"{kind} {series}{SettingsFor(kind)}").ToArray();

        Assert.NotEmpty(lines);
        Assert.All(lines, AssertRegularTablesOrNamedRefusal);
    }

    private static string SettingsFor(string kind) =>
        kind switch
        {
            "common-trends" => " draws=0 horizon=2",
            "leading" => " candidates=b,flat granger_lags=3",
            _ => "",
        };

    private static void AssertRegularTablesOrNamedRefusal(string line)
    {
        try
        {
            var tables = Awkward.Analyse(line).Tables;

            Assert.NotEmpty(tables);
            foreach (var table in tables)
                Assert.All(table.Rows, row => Assert.Equal(table.Columns.Count, row.Length));
        }
        catch (RefusalException refused)
        {
            var namesASeries = refused.Message.Contains("data/");
            Assert.True(namesASeries || refused.Refusal.Code == "analysis.series_count", refused.Message);
        }
    }

    private static Lab AwkwardSeries()
    {
        const int Rows = 72;
        var rng = new Rng(1);
        var a = Walk(rng, Rows, level: 100);
        var b = Walk(rng, Rows, level: 100);
        static SeriesStatement Monthly(string name, IEnumerable<double> values) =>
            Lab.Series(name, "2000-01", [.. values]);

        return AnalysisRunner.LabWith(
            Monthly("a", a),
            Monthly("b", b),
            Monthly("sum", a.Zip(b, (x, y) => x + y)),
            Monthly("twin", a),
            Monthly("flat", a.Select(_ => 5.0)),
            Monthly("calm", new double[Rows]),
            Monthly("line", a.Select((_, t) => t + 1.0)),
            Monthly("brief", a[..5]),
            Monthly("one", [1]),
            Monthly("missing", [double.NaN, double.NaN]),
            Monthly("gappy", b.Select((value, t) => t == 50 ? double.NaN : value)),
            Monthly("signed", Walk(rng, Rows, 0)),
            Monthly("explosive", Walk(rng, Rows, 1.1)),
            Monthly("huge", b.Select(value => value * 1e200)),
            Monthly("step", a.Select((_, t) => t < 40 ? 1.0 : 2)),
            Lab.Series("later", "2015-01", b),
            Lab.Series("quarters", "2000-Q1", Walk(rng, Rows / 3, level: 100)),
            Lab.Series("years", "2000", b[..6]),
            Lab.Series("daily", "2000-01-01", Walk(rng, 200, level: 100))
        );
    }
}
