namespace Archive.Experiments.Tests.Analyses;

/// <summary>
/// What each kind of analysis needs to run to its end on the toy economy, whose series are stationary and take both
/// signs.
/// </summary>
internal static class ToyAnalyses
{
    private const string FourSeries = "series = [\"y\", \"x1\", \"x2\", \"x3\"]\n";

    public static string Lines(string kind) =>
        kind switch
        {
            "coincident" => FourSeries + "logs = false\nleading = [\"x8\"]\nmax_lags = 2",
            "leading" => FourSeries + "logs = false\ncandidates = [\"x7\", \"x8\"]\ngranger_lags = [3]",
            "common-trends" => "series = [\"y\", \"x1\"]\nrank = 1\nlags = 2\ndraws = 20\nhorizon = 4",
            "unit-root" => "series = [\"y\"]\nfind_shift = true",
            "splice" => "series = [\"y\", \"x1\"]\nlogs = false",
            "disaggregate" => "series = [\"gdp\", \"x1\"]",
            "interpolate" => "series = [\"y\"]\nfrom = 2018",
            _ => FourSeries,
        };
}
