using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Archive.EndToEnd.Tests.House;

/// <summary>Holds the source to docs/architecture.md.</summary>
public class DesignTests
{
    private static readonly string[] Watched =
    [
        "Archive.",
        "Marten",
        "Npgsql",
        "MassTransit",
        "RabbitMQ",
        "MathNet",
        "NodaTime",
        "Microsoft.AspNetCore",
        "System.CommandLine",
        "Spectre",
    ];

    [Theory]
    [InlineData("Core", "NodaTime")]
    [InlineData("Econometrics", "MathNet")]
    [InlineData("Formats", "Core NodaTime")]
    [InlineData("Experiments", "Core Econometrics Queries NodaTime")]
    [InlineData("Queries", "Core Econometrics NodaTime")]
    [InlineData("Store", "Core Marten Npgsql NodaTime")]
    [InlineData("Workers", "Core Store Experiments MassTransit RabbitMQ Marten Npgsql NodaTime")]
    [InlineData("UseCases", "Core Econometrics Formats Queries Experiments Store Workers NodaTime")]
    [InlineData("Web", "Core Formats Queries Experiments Store Workers UseCases Microsoft.AspNetCore NodaTime")]
    [InlineData(
        "Cli",
        "Core Formats Queries Experiments Store Workers UseCases Web System.CommandLine Spectre NodaTime"
    )]
    public void A_project_uses_only_what_the_table_allows(string project, string allowed)
    {
        var used = Assembly
            .Load($"Archive.{project}")
            .GetReferencedAssemblies()
            .Select(reference => reference.Name)
            .Where(name => Watched.Any(name.StartsWith));
        Assert.All(used, name =>
            Assert.Contains(allowed.Split(' '), word =>
                name == $"Archive.{word}" || name.StartsWith(word, StringComparison.Ordinal)
            )
        );
    }

    [Theory]
    [InlineData("Core")]
    [InlineData("Econometrics")]
    [InlineData("Queries")]
    [InlineData("Experiments")]
    public void What_feeds_a_record_has_no_io_no_clock_and_none_of_the_platforms_own_mathematics(string project)
    {
        const string Forbidden =
            @"\b(Math|double)\.(Log|Log2|Log10|Exp|Pow|Sin|Cos|Tan|Tanh|Atan|Atan2|Cbrt)\(|new Random\(|Random\.Shared|MultiplyAddEstimate"
            + @"|\b(File|Directory|Console)\.[A-Z]|Process\.Start|HttpClient|SystemClock|DateTime(Offset)?\.(Utc)?Now";
        Assert.All(Sources(project), file => Assert.DoesNotMatch(Forbidden, File.ReadAllText(file)));
    }

    [Fact]
    public void No_two_folders_of_a_project_use_each_other_directly_or_through_others()
    {
        var uses = Sources("")
            .Select(File.ReadAllText)
            .Select(text =>
                (Folder: Regex.Match(text, @"^namespace (.*);", RegexOptions.Multiline).Groups[1].Value, Text: text)
            )
            .SelectMany(file =>
                Regex
                    .Matches(file.Text, @"^using (Archive\..*);", RegexOptions.Multiline)
                    .Select(used => (file.Folder, Used: used.Groups[1].Value))
            )
            .Distinct()
            .ToList();
        Assert.NotEmpty(uses);
        // Whatever is left once every use at a loose end has been taken away lies on a loop.
        while (
            uses.Where(use =>
                    uses.All(other => other.Folder != use.Used) || uses.All(other => other.Used != use.Folder)
                )
                .ToArray()
                is { Length: > 0 } loose
        )
            uses = [.. uses.Except(loose)];
        Assert.True(uses.Count == 0, string.Join('\n', uses));
    }

    /// <summary>A line may be added to the list, with UPDATE_DOCS=1; once released, none may go.</summary>
    [Fact]
    public void The_public_surface_is_the_one_listed()
    {
        const BindingFlags Declared =
            BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
        var types = Directory
            .GetDirectories(Path.Combine(Repository.Root, "src"))
            .SelectMany(folder => Assembly.Load(Path.GetFileName(folder)).GetExportedTypes());
        var surface = types
            .SelectMany(type =>
                type.GetMembers(Declared)
                    .Where(member => member is not PropertyInfo)
                    .Select(member => $"{type}: {member}{Details(member)}")
            )
            .Order(StringComparer.Ordinal)
            .ToArray();
        var list = Path.Combine(Repository.Root, "tests", "Archive.EndToEnd.Tests", "House", "PublicSurface.txt");
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") is not null)
            File.WriteAllLines(list, surface);
        Assert.Equal(File.ReadAllLines(list), surface);
    }

    /// <summary>What callers rely on and a signature leaves out: names, defaults and constants.</summary>
    private static string Details(MemberInfo member) =>
        member switch
        {
            MethodBase method =>
                $" [{string.Join(", ", method.GetParameters().Select(Describe))}]{TupleNames((method as MethodInfo)?.ReturnParameter)}",
            FieldInfo { IsLiteral: true } constant => FormattableString.Invariant(
                $" = {constant.GetRawConstantValue()}"
            ),
            _ => "",
        };

    private static string Describe(ParameterInfo parameter) =>
        parameter.Name
        + TupleNames(parameter)
        + (
            parameter.HasDefaultValue ? FormattableString.Invariant($" = {parameter.RawDefaultValue ?? "default"}") : ""
        );

    private static string TupleNames(ParameterInfo parameter) =>
        parameter?.GetCustomAttribute<TupleElementNamesAttribute>() is { } tuple
            ? $" ({string.Join(", ", tuple.TransformNames)})"
            : "";

    private static string[] Sources(string project) =>
        Directory.GetFiles(
            Path.Combine(Repository.Root, "src", project == "" ? "" : $"Archive.{project}"),
            "*.cs",
            SearchOption.AllDirectories
        );
}
