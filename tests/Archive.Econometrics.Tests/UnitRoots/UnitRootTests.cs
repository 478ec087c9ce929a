using Archive.Econometrics.Numerics;
using Archive.Econometrics.UnitRoots;

namespace Archive.Econometrics.Tests.UnitRoots;

public class UnitRootTests
{
    private static readonly (string Key, Deterministic Terms)[] Cases =
    [
        ("n", Deterministic.None),
        ("c", Deterministic.Constant),
        ("ct", Deterministic.Trend),
    ];

    public static TheoryData<string> Series => ["lgdp", "unemp", "infl", "tbilrate"];

    [Theory]
    [MemberData(nameof(Series))]
    public void The_augmented_test_and_its_lag_choice_match_statsmodels(string name)
    {
        var reference = Reference.Load("unit_root");
        var series = reference.Column(name);
        foreach (var (key, terms) in Cases)
        {
            var test = DickeyFuller.Augmented(series, terms, 4);

            reference.Check($"{name}/adf/{key}/statistic", test.Statistic);
            reference.Check($"{name}/adf/{key}/p_1994", test.P, abs: 1e-6);
            reference.Check($"{name}/adf/{key}/critical_2010/1%", test.Critical.OnePercent);
            reference.Check($"{name}/adf/{key}/critical_2010/5%", test.Critical.FivePercent);
            reference.Check($"{name}/adf/{key}/critical_2010/10%", test.Critical.TenPercent);
            reference.Check($"{name}/adf_bic/{key}/lags", DickeyFuller.ChooseLags(series, terms, 8));
        }
    }

    [Theory]
    [MemberData(nameof(Series))]
    public void Phillips_Perron_matches_the_textbook_form(string name)
    {
        var reference = Reference.Load("unit_root");
        foreach (var (key, terms) in Cases[1..])
        {
            var test = DickeyFuller.PhillipsPerron(reference.Column(name), terms, lags: 4);

            reference.Check($"{name}/pp/{key}/textbook_z_tau", test.Statistic);
        }
    }

    [Theory]
    [MemberData(nameof(Series))]
    public void Kpss_matches_urca(string name)
    {
        var reference = Reference.Load("unit_root");
        foreach (var (key, terms) in Cases[1..])
        {
            var test = Kpss.Test(reference.Column(name), terms, lags: 4);

            reference.Check($"{name}/kpss/{key}", test.Statistic);
        }
    }

    [Theory] // Kwiatkowski, Phillips, Schmidt and Shin (1992), table 1, which was simulated.
    [InlineData(false, 0.347, 0.10)]
    [InlineData(false, 0.463, 0.05)]
    [InlineData(false, 0.739, 0.01)]
    [InlineData(true, 0.119, 0.10)]
    [InlineData(true, 0.146, 0.05)]
    [InlineData(true, 0.216, 0.01)]
    public void Kpss_p_values_agree_with_the_published_critical_values(bool hasTrend, double statistic, double p) =>
        Assert.Equal(p, Kpss.P(statistic, hasTrend ? Deterministic.Trend : Deterministic.Constant), 0.1 * p);

    [Theory]
    [InlineData(false, 60)]
    [InlineData(true, 60)]
    [InlineData(false, 200)]
    [InlineData(true, 200)]
    public void The_level_shift_test_keeps_its_size(bool hasTrend, int rows)
    {
        bool Rejects(Rng rng)
        {
            var walk = Simulate.Cumulate(Simulate.Autoregression(rng, rows, 0.3));
            var series = Shifted(walk, slope: hasTrend ? 0.5 : 0);
            return LevelShift.Of(series, hasTrend, row: rows * 6 / 10, lags: 1).Test.P < 0.05;
        }

        Simulate.Rate($"level shift size, trend {hasTrend}, {rows} rows", 1000, 0.025, 0.085, Rejects);
    }

    [Fact]
    public void The_level_shift_test_sees_the_stationarity_that_a_shift_hides_from_Dickey_Fuller()
    {
        static double[] Draw(Rng rng) => Shifted(Simulate.Autoregression(rng, 200, 0.7), 0);

        Simulate.Rate("level shift power", 200, 0.95, 1, rng =>
            LevelShift.Of(Draw(rng), hasTrend: false) is { Row: 120, Test.P: < 0.05 }
        );
        Simulate.Rate("Dickey-Fuller power with a shift", 200, 0, 0.1, rng =>
            DickeyFuller.Augmented(Draw(rng), Deterministic.Constant).P < 0.05
        );
    }

    [Fact] // Oliveira Júnior and others, table 1, quote -3.03 from Lanne, Lütkepohl and Saikkonen (2002).
    public void The_level_shift_test_has_the_published_critical_value()
    {
        var series = Shifted(Simulate.Autoregression(new Rng(1), 60, 1), slope: 0);

        var shift = LevelShift.Of(series, hasTrend: true);

        Assert.Equal(-3.03, shift.Test.Critical.FivePercent, 0.015);
    }

    [Theory]
    [InlineData(40, 0, EstimationException.ConstantColumn)]
    [InlineData(40, 2, EstimationException.Collinear)]
    [InlineData(4, 2, EstimationException.TooFewRows)]
    public void A_series_that_cannot_be_tested_is_refused_with_the_cause(int rows, double slope, string code)
    {
        double[] line = [.. Enumerable.Range(0, rows).Select(t => 3 + slope * t)];

        var failure = Assert.Throws<EstimationException>(() => DickeyFuller.Augmented(line, Deterministic.Constant));

        Assert.Equal(code, failure.Code);
    }

    private static double[] Shifted(double[] series, double slope) =>
        [.. series.Select((value, t) => value + slope * t + (t >= series.Length * 6 / 10 ? 10 : 0))];
}
