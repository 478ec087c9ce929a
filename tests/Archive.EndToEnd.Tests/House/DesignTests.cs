using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace Archive.EndToEnd.Tests.House;

/// <summary>Holds the source to docs/architecture.md.</summary>
public class DesignTests
{
    private const string Sql =
        @"\bNpgsql|\b(from|join|into|update|table)\s+archive\.[a-z_]+"
        + @"|""\s*(select|insert into|delete from)\s[^""]*\b(from|values|where)\b";

    private const string PlatformMathematics =
        @"\b(Math|double)\.(Log|Log2|Log10|Exp|Pow|Sin|Cos|Tan|Tanh|Atan|Atan2|Cbrt)\(|MultiplyAddEstimate";

    private const string Chance = @"new Random\(|Random\.Shared";
    private const string InputAndOutput = @"\b(File|Directory|Console)\.[A-Z]|Process\.Start|HttpClient";
    private const string Clock = @"SystemClock|DateTime(Offset)?\.(Utc)?Now";

    private static readonly string[] Libraries =
    [
        "Marten",
        "Npgsql",
        "MassTransit",
        "RabbitMQ",
        "MathNet",
        "Microsoft.AspNetCore",
        "System.CommandLine",
        "Spectre",
    ];

    private static readonly Dictionary<string, string> AllowedReferences = new()
    {
        ["Core"] = "",
        ["Econometrics"] = "MathNet",
        ["Formats"] = "Core",
        ["Queries"] = "Core Econometrics",
        ["Experiments"] = "Core Econometrics Queries",
        ["Store"] = "Core Marten Npgsql",
        ["Workers"] = "Core Store Experiments MassTransit RabbitMQ Marten Npgsql",
        ["UseCases"] = "Core Econometrics Formats Queries Experiments Store Workers",
        ["Web"] = "Core Queries Experiments UseCases Microsoft.AspNetCore",
        ["Cli"] = "Core Queries Experiments UseCases Web System.CommandLine Spectre",
    };

    /// <summary>What holds the archive's data. A face that had one could answer a question by itself.</summary>
    private static readonly string[] DataHolders = ["InformationSet", "RecordBook", "DatasetLog", "ExperimentRecords"];

    public static TheoryData<string> Projects => [.. SourceTree.Projects];

    [Theory, MemberData(nameof(Projects))]
    public void A_project_uses_only_what_the_table_allows(string project)
    {
        var references = Assembly.Load($"Archive.{project}").GetReferencedAssemblies();

        var used = references.Select(reference => FamilyOf(reference.Name)).OfType<string>();

        Assert.Empty(used.Except(AllowedReferences[project].Split(' ')));
    }

    [Theory]
    [InlineData("Web")]
    [InlineData("Cli")]
    public void A_face_calls_only_use_cases(string face)
    {
        var used = TypesUsedBy(face);
        var below = used.Where(type => !Regex.IsMatch(type, @"^Archive\.(Core|UseCases|Web)\."));

        Assert.Contains(used, type => type.StartsWith("Archive.UseCases.", StringComparison.Ordinal));
        Assert.DoesNotContain(below, type => !type.Contains(".Contracts."));
        Assert.DoesNotContain(used, type => DataHolders.Contains(type.Split('.')[^1]));
    }

    [Fact]
    public void Contracts_hold_only_data()
    {
        var types = SourceTree.Projects.SelectMany(project => Assembly.Load($"Archive.{project}").GetTypes());
        var contracts = types.Where(type =>
            !type.IsNested && type.Namespace?.EndsWith(".Contracts", StringComparison.Ordinal) == true
        );

        Assert.NotEmpty(contracts);
        Assert.DoesNotContain(contracts, type => !type.IsValueType && type.GetMethod("<Clone>$") is null);
    }

    [Fact]
    public void Sql_lives_only_in_the_store()
    {
        string[] others = [.. SourceTree.Projects.Except(["Store"])];

        Assert.NotEmpty(FilesMatching(SourceTree.Of("Store"), Sql));
        Assert.Empty(FilesMatching(SourceTree.Of(others), Sql));
    }

    [Theory]
    [InlineData(PlatformMathematics, "Math.Log(x)")]
    [InlineData(Chance, "Random.Shared.Next()")]
    [InlineData(InputAndOutput, "File.ReadAllText(path)")]
    [InlineData(Clock, "DateTime.UtcNow")]
    public void What_feeds_a_record_depends_on_nothing_outside_it(string forbidden, string example)
    {
        var files = SourceTree.Of("Core", "Econometrics", "Queries", "Experiments");

        Assert.Matches(forbidden, example);
        Assert.Empty(FilesMatching(files, forbidden));
    }

    [Fact]
    public void No_two_types_share_a_name()
    {
        var types = SourceTree.Projects.SelectMany(project => Assembly.Load($"Archive.{project}").GetTypes());
        var ours = types.Where(type =>
            !type.IsNested && type.Namespace?.StartsWith("Archive", StringComparison.Ordinal) == true
        );

        var counts = ours.CountBy(type => type.Name).ToList();

        Assert.NotEmpty(counts);
        Assert.DoesNotContain(counts, name => name.Value > 1);
    }

    [Fact]
    public void No_two_folders_use_each_other_directly_or_through_others()
    {
        var uses = SourceTree.Of(SourceTree.Projects).SelectMany(UsesIn).ToHashSet();
        Assert.NotEmpty(uses);

        // Whatever is left once every use at a loose end has been taken away lies on a loop.
        int removed;
        do
        {
            var users = uses.Select(use => use.User).ToHashSet();
            var used = uses.Select(use => use.Used).ToHashSet();
            removed = uses.RemoveWhere(use => !users.Contains(use.Used) || !used.Contains(use.User));
        } while (removed > 0);

        Assert.True(uses.Count == 0, string.Join('\n', uses));
    }

    /// <summary>
    /// The analyzers hold the code to these lists, and would accept a line that marks a member as removed.
    /// </summary>
    [Fact]
    public void No_released_member_is_marked_as_removed()
    {
        var lists = SourceTree.Find(SourceTree.Projects, "PublicAPI.*.txt");

        Assert.Empty(FilesMatching(lists, @"\*REMOVED\*"));
    }

    /// <summary>The project or the watched library that an assembly belongs to; null for any other.</summary>
    private static string FamilyOf(string assembly)
    {
        if (assembly.StartsWith("Archive.", StringComparison.Ordinal))
            return assembly["Archive.".Length..];

        return Libraries.FirstOrDefault(library => assembly.StartsWith(library, StringComparison.Ordinal));
    }

    /// <summary>The full names of the other projects' types that a compiled project refers to.</summary>
    private static List<string> TypesUsedBy(string project)
    {
        using var image = new PEReader(File.OpenRead(Assembly.Load($"Archive.{project}").Location));
        var metadata = image.GetMetadataReader();
        var names = metadata
            .TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}");
        return [.. names.Where(name => name.StartsWith("Archive.", StringComparison.Ordinal))];
    }

    private static IEnumerable<string> FilesMatching(SourceText[] files, string pattern) =>
        files.Where(file => Regex.IsMatch(file.Text, pattern)).Select(file => file.Path);

    private static IEnumerable<(string User, string Used)> UsesIn(SourceText file)
    {
        var user = Regex.Match(file.Text, @"^namespace (.*);", RegexOptions.Multiline).Groups[1].Value;
        var usings = Regex.Matches(file.Text, @"^using (Archive\..*);", RegexOptions.Multiline);
        return usings.Select(match => (user, match.Groups[1].Value));
    }
}
