using Archive.Core;

namespace Archive.Experiments.Tests.Analyses;

/// <summary>Puts series in an archive, and runs analyses on them that are written as on the command line.</summary>
internal static class AnalysisRunner
{
    public static Lab LabWith(params SeriesStatement[] series) => new Lab().Publish("data", "2025-01-31", series);

    /// <param name="line">The kind, then series and <c>setting=value</c> pairs, with spaces between.</param>
    public static Analyser Parse(string line)
    {
        var words = line.Split(' ');
        var series = words[1..].Where(word => !word.Contains('='));
        var pairs = words.Where(word => word.Contains('=')).Select(word => word.Split('=', 2));
        var settings = pairs.ToDictionary(pair => pair[0], pair => pair[1]);

        return Analyser.Of(words[0], series, settings, []);
    }

    public static Report Analyse(this Lab lab, string line, string asOf = null) =>
        Parse(line).RunAsOf(lab.Everything, asOf is null ? null : Moment.Parse(asOf), threads: 1);
}
