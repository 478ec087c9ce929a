using Archive.Econometrics.Numerics;
using Archive.Econometrics.UnitRoots;

namespace Archive.Econometrics.Tests.UnitRoots;

public class UnitRootTests
{
    private static readonly (string Key, Deterministic Terms)[] Cases = [("n", Deterministic.None), ("c", Deterministic.Constant), ("ct", Deterministic.Trend)];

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
            reference.Check($"{name}/pp/{key}/textbook_z_tau", DickeyFuller.PhillipsPerron(reference.Column(name), terms, 4).Statistic);
    }

    [Theory]
    [InlineData(40, 0, EstimationException.ConstantColumn)]
    [InlineData(40, 2, EstimationException.Collinear)]
    [InlineData(4, 2, EstimationException.TooFewRows)]
    public void A_series_that_cannot_be_tested_is_refused_with_the_cause(int rows, double slope, string code)
    {
        double[] line = [.. Enumerable.Range(0, rows).Select(t => 3 + slope * t)];
        Assert.Equal(code, Assert.Throws<EstimationException>(() => DickeyFuller.Augmented(line, Deterministic.Constant)).Code);
    }
}
