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
        var records = lab.Run(File.ReadAllText(Repository.ReferenceCase("realtime_fred_md/experiment.toml")));
        var made = records.ToDictionary(record =>
            $"{record.Model},{Moment.Describing(record.Origin, DateTimeZone.Utc)},{record.Period},{record.Horizon}"
        );
        var expected = File.ReadAllLines(Repository.ReferenceCase("realtime_fred_md/expected.csv"))[1..];
        Assert.Equal(expected.Length, made.Count);
        foreach (var line in expected)
            Assert.Equal(
                double.Parse(line[(line.LastIndexOf(',') + 1)..], CultureInfo.InvariantCulture),
                made[line[..line.LastIndexOf(',')]].Result.Value,
                1e-8
            );
        Assert.All(records, record => Assert.Equal(Basis.Assumed, record.Provenance.Basis));
        Assert.All(lab.Replay(records, threads: 2), verdict => Assert.Equal(ReplayVerdict.Identical, verdict.Verdict));
    }
}
