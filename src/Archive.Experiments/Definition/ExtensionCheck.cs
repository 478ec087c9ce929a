using Archive.Core;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Definition;

/// <summary>Compares a file with the experiment that is registered under its name.</summary>
internal sealed class ExtensionCheck(Experiment file, Experiment registered)
{
    /// <summary>
    /// A registered name may gain models, analyses, targets, horizons and origins. What it has must stay as it is,
    /// since its records stand for good.
    /// </summary>
    /// <param name="replaceable">Models that may be changed or removed all the same.</param>
    /// <exception cref="RefusalException">Something was changed or removed.</exception>
    public void Run(IReadOnlyCollection<string> replaceable)
    {
        foreach (var spec in registered.Specs.ExceptBy(replaceable, spec => spec.Name))
            CheckIsKept(spec);

        foreach (var target in registered.Targets)
            CheckIsKept(target);
    }

    private void CheckIsKept(Spec old)
    {
        var spec = file.Specs.FirstOrDefault(candidate => candidate.Name == old.Name);
        if (spec is null)
            throw Changed($"lists '{old.Name}', and this file does not", "Put it back", file.PlaceOf("name"));

        var was = Describe(old);
        var now = Describe(spec);
        if (!was.SequenceEqual(now))
        {
            throw Changed(
                $"has '{old.Name}' with {Listed(was.Except(now))}, and this file has {Listed(now.Except(was))}",
                "Undo that and list the new settings under another model name",
                spec.Place
            );
        }
    }

    private void CheckIsKept(TargetSpec old)
    {
        var target = file.Targets.FirstOrDefault(candidate => BareName(candidate) == BareName(old));
        if (target is null)
            throw Changed($"forecasts {old.Name.Text}, and this file does not", "Put it back", file.PlaceOf("target"));

        if (target.Transform != old.Transform)
        {
            throw Changed(
                $"forecasts {old.Name.Text} with transform = \"{old.Transform}\", "
                    + $"and this file has \"{target.Transform}\"",
                "Undo that",
                file.PlaceOf("transform")
            );
        }
    }

    private string BareName(TargetSpec target)
    {
        var name = target.Name.Text;
        var prefix = $"{file.Dataset}/";
        return name.StartsWith(prefix, StringComparison.Ordinal) ? name[prefix.Length..] : name;
    }

    private static string[] Describe(Spec spec) =>
        [$"kind = {Setting.Format(spec.Method.Kind)}", $"seed = {spec.Seed}", .. spec.Determinants];

    private static string Listed(IEnumerable<string> lines) => lines.Any() ? string.Join(", ", lines) : "the default";

    private RefusalException Changed(string difference, string mend, string? place) =>
        new(
            "experiment.changed",
            $"The registered experiment '{file.Name}' {difference}.",
            $"{mend}, or give the experiment a new name.",
            place
        );
}
