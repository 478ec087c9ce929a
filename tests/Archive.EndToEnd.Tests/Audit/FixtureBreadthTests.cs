using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Archive.Experiments.Analyses;
using Archive.Experiments.Definition;
using Archive.Experiments.Models;
using Archive.Experiments.Preparation;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>
/// A replay guards only what some fixture holds, as it was recorded. When one of these fails for something new, add a
/// fixture that has it: see docs/stored-format.md.
/// </summary>
public class FixtureBreadthTests
{
    private static readonly List<StoredExperiment> Experiments =
    [
        .. StoredFixture.All.SelectMany(fixture => fixture.ReadExperiments()),
    ];

    /// <summary>The models and analyses that have a result, and not only refusals.</summary>
    private static readonly List<Spec> Specs = [.. Experiments.SelectMany(SpecsWithResults)];

    [Fact]
    public void Every_model_and_analysis_has_a_result_at_its_newest_revision()
    {
        var forecasts = Experiments
            .SelectMany(experiment => experiment.Forecasts)
            .Where(forecast => forecast.Result.Failure is null)
            .Select(forecast => (forecast.Provenance.Kind, forecast.Provenance.Revision));
        var analyses = Experiments
            .SelectMany(experiment => experiment.Analyses)
            .Where(analysis => analysis.Failure is null)
            .Select(analysis => (analysis.Provenance.Kind, analysis.Provenance.Revision));

        Assert.Empty(ModelRegistry.All.Current.Select(kind => (kind.Kind, kind.Revision)).Except(forecasts));
        Assert.Empty(AnalysisRegistry.All.Current.Select(kind => (kind.Kind, kind.Revision)).Except(analyses));
    }

    [Fact]
    public void Every_transform_is_applied_to_a_target()
    {
        var held = Experiments
            .SelectMany(experiment => experiment.Forecasts)
            .Where(forecast => forecast.Result.Failure is null)
            .Select(forecast => forecast.Transform);

        Assert.Empty(Transforms.Codes.Except(held));
    }

    [Fact]
    public void Every_choice_of_every_model_and_analysis_is_made()
    {
        var kinds = ModelRegistry.All.Current.Concat<Method>(AnalysisRegistry.All.Current);
        var choiceSettings = kinds.SelectMany(kind => kind.Settings).Distinct().Where(IsChoice).ToList();

        Assert.NotEmpty(choiceSettings);
        foreach (var setting in choiceSettings)
        {
            var users = Specs.Where(spec => spec.Method.Settings.Contains(setting));
            Assert.Empty(ChoicesOf(setting).Except(users.Select(spec => Chosen(setting, spec.Settings.Departures))));
        }
    }

    [Fact]
    public void Every_preparation_step_is_taken_with_every_choice()
    {
        // A step is hashed as "prepare 1 = frequency; by = sum; to = annual".
        var lines = Specs.SelectMany(spec => spec.Determinants);
        var stepLines = lines.Where(line => line.StartsWith("prepare ", StringComparison.Ordinal));
        var steps = stepLines.Select(line => line.Split(" = ", 2)[1].Split("; ")).ToLookup(parts => parts[0]);

        Assert.Empty(Recipe.Steps.Current.Select(step => step.Kind).Except(steps.Select(taken => taken.Key)));
        foreach (var step in Recipe.Steps.Current)
        {
            foreach (var setting in step.Settings.Where(IsChoice))
                Assert.Empty(ChoicesOf(setting).Except(steps[step.Kind].Select(parts => Chosen(setting, parts))));
        }
    }

    [Fact]
    public void Every_design_and_kind_of_origin_is_used()
    {
        var designs = Specs.OfType<ModelSpec>().Select(model => model.Sample.Layout);
        var cadences = Experiments
            .Select(experiment => Regex.Match(experiment.Definition.Text, "every = \"(.*?)\""))
            .Select(match => match.Groups[1].Value);

        Assert.Empty(Enum.GetValues<DesignKind>().Except(designs));
        Assert.Empty(Origins.Cadences.Words.Except(cadences));
    }

    /// <summary>A fixture that was recorded again would agree with any change to the code.</summary>
    [Fact]
    public void No_fixture_has_changed()
    {
        var files = Directory
            .GetFiles(StoredFixture.Root, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(StoredFixture.Root, path).Replace('\\', '/'))
            .Where(path => path.Contains('/'));
        var pinned = File.ReadAllLines(Path.Combine(StoredFixture.Root, "SHA256SUMS"));

        Assert.Equal(pinned.Order(), files.Select(path => $"{HashOf(path)}  {path}").Order());
    }

    private static string HashOf(string path) =>
        Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Path.Combine(StoredFixture.Root, path))));

    private static IEnumerable<Spec> SpecsWithResults(StoredExperiment experiment)
    {
        var forecasts = experiment.Forecasts.Where(forecast => forecast.Result.Failure is null);
        var analyses = experiment.Analyses.Where(analysis => analysis.Failure is null);
        HashSet<string> names = [.. forecasts.Select(one => one.Model), .. analyses.Select(one => one.Name)];

        var specs = experiment.Definition.Models.Concat<Spec>(experiment.Definition.Analyses);
        return specs.Where(spec => names.Contains(spec.Name));
    }

    private static bool IsChoice(Setting setting) => setting.Words.Count > 0;

    private static IEnumerable<string> ChoicesOf(Setting setting) =>
        setting.Words.Select(word => $"{setting.Name} = {word}");

    /// <summary>The setting as "name = value", given those that depart from their defaults in that form.</summary>
    private static string Chosen(Setting setting, IEnumerable<string> departures) =>
        departures.FirstOrDefault(line => line.StartsWith($"{setting.Name} = ", StringComparison.Ordinal))
        ?? $"{setting.Name} = {setting.DefaultText}";
}
