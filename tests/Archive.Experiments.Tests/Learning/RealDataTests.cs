namespace Archive.Experiments.Tests.Learning;

public class RealDataTests
{
    private static readonly string[] Kinds =
    [
        "target-factor",
        "boosted-factor",
        "lasso",
        "ridge",
        "elastic-net",
        "adaptive-lasso",
        "adaptive-elastic-net",
        "bagging",
        "forest",
        "csr",
        "jma",
        "forest-ols",
        "adaptive-lasso-forest",
    ];

    [Fact] // About 500 columns on 180 rows. The band is the usual range of monthly US inflation, in percent.
    public void Every_model_gives_a_plausible_inflation_forecast_from_a_wide_real_vintage()
    {
        var lab = Lab.With(FredMdVintages.Releases().Take(6));
        var text = $"""
            name = "prices"
            dataset = "fred-md"
            target = "CPIAUCSL"
            transform = "pch"
            window = 184
            horizons = [0]
            origins = [2019-07-15]

            {string.Concat(Kinds.Select(kind => ToyEconomy.Model(kind)))}
            """;

        var forecasts = lab.Run(text, threads: 2);

        Assert.Equal(Kinds, forecasts.Select(forecast => forecast.Model));
        Assert.All(forecasts, forecast => Assert.InRange(forecast.Result.Value, -0.3, 0.7));
    }
}
