using Archive.Client;
using Archive.Core;
using Archive.Experiments;
using NodaTime;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>A replay checks the records that exist. These check that today's code would ask for no other.</summary>
public class StoredPlanTests
{
    public static TheoryData<string> Fixtures => [.. StoredFixture.Names];

    [Theory, MemberData(nameof(Fixtures))]
    public void The_planner_plans_exactly_what_was_recorded(string name)
    {
        var fixture = new StoredFixture(name);
        var now = fixture.ReadEntries()[^1].RecordedAt;
        var experiments = fixture.ReadExperiments();

        Assert.NotEmpty(experiments);
        foreach (var experiment in experiments)
            Assert.Equal(Recorded(experiment).Order(), Planned(experiment, now).Order());
    }

    [Fact]
    public async Task Running_each_experiment_file_again_adds_nothing()
    {
        var fixture = new StoredFixture(StoredFixture.Wide);
        var files = Directory.GetFiles(fixture.PathOf("inputs"), "*.toml");
        await using var archive = await TestArchive.CreateAsync();
        await fixture.LoadDatabaseAsync(archive);
        var position = await archive.PositionAsync();

        await using (var client = await ArchiveClient.OpenAsync(archive.Settings.Home, archive.Settings.Database))
        {
            foreach (var file in files)
                await client.RunAsync(await File.ReadAllTextAsync(file));
        }
        await archive.RunAsync("run", fixture.PathOf("inputs/external.toml"), "--allow-external");

        Assert.Equal(fixture.ReadExperiments().Count, files.Length);
        Assert.Equal(position, await archive.PositionAsync());
    }

    private static IEnumerable<string> Recorded(StoredExperiment experiment)
    {
        foreach (var forecast in experiment.Forecasts)
            yield return Describe(forecast.Origin, forecast.Model, forecast.Target, forecast.Period, forecast.Horizon);
        foreach (var analysis in experiment.Analyses)
            yield return Describe(analysis.Origin, analysis.Name);
    }

    /// <summary>All that the experiment would be owed if it had no record.</summary>
    private static IEnumerable<string> Planned(StoredExperiment experiment, Instant now)
    {
        var agenda = new Agenda(experiment.Definition, experiment.Data, new RecordBook());
        var origins = experiment.Definition.HasLocalOnlyModels
            ? agenda.OriginsUpTo(now)
            : Planner.PendingOrigins(experiment.Definition, experiment.Data, new RecordBook(), now);

        foreach (var origin in origins)
        {
            foreach (var (model, target, period, horizon) in agenda.OpenQuestions(origin))
                yield return Describe(origin, model.Name, target.Series, period, horizon);
            foreach (var analysis in agenda.OpenAnalyses(origin))
                yield return Describe(origin, analysis.Name);
        }
    }

    private static string Describe(Instant origin, params object[] question) =>
        FormattableString.Invariant($"{origin:uuuu-MM-ddTHH:mm:ss.ffffff} {string.Join(' ', question)}");
}
