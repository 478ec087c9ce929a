using System.Globalization;
using Archive.Core;
using NodaTime;

namespace Archive.Experiments.Tests;

public sealed class ReferenceExperimentTests
{
    [Fact]
    public void The_real_time_FRED_MD_experiment_matches_numpy_and_replays()
    {
        var lab = Lab.With(FredMdVintages.Releases());
        var expected = ReadExpected();

        var records = lab.Run(File.ReadAllText(Repository.ReferenceCase("realtime_fred_md/experiment.toml")));

        var made = records.ToDictionary(KeyOf, record => record.Result.Value);
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Count, made.Count);
        foreach (var (key, value) in expected)
            Assert.Equal(value, made[key], 1e-8);

        Assert.All(records, record => Assert.Equal(Basis.Assumed, record.Provenance.Basis));
        lab.AssertReplaysIdentically(records, threads: 2);
    }

    private static string KeyOf(ForecastRecorded record) =>
        $"{record.Model},{Moment.Describing(record.Origin, DateTimeZone.Utc)},{record.Period},{record.Horizon}";

    /// <summary>Each line's last field, by the fields before it.</summary>
    private static Dictionary<string, double> ReadExpected()
    {
        var expected = new Dictionary<string, double>();
        foreach (var line in File.ReadLines(Repository.ReferenceCase("realtime_fred_md/expected.csv")).Skip(1))
        {
            var lastComma = line.LastIndexOf(',');
            expected.Add(line[..lastComma], double.Parse(line[(lastComma + 1)..], CultureInfo.InvariantCulture));
        }

        return expected;
    }
}
