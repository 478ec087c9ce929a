using System.Text.RegularExpressions;

namespace Archive.EndToEnd.Tests.Install;

public class LibraryTests
{
    [Fact]
    public async Task The_manuals_program_builds_on_the_packages_and_prints_what_its_comments_say()
    {
        await using var archive = await TestArchive.CreateAsync();
        var manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "library.md"));
        var program = Regex.Match(manual, "```csharp\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        var promised = Regex.Matches(program, "; // (.*\n)").Select(comment => comment.Groups[1].Value).ToList();
        archive.Write("Program.cs", program);
        archive.Write("user.csproj", ProjectFile(await Packages.BuiltAsync()));

        await Child.OutputOfAsync(Child.Dotnet, ["build", "-o", "out", "-nodeReuse:false"], folder: archive.Folder);
        var printed = await Child.OutputOfAsync(Child.Dotnet, ["out/user.dll"], archive.Environment, archive.Folder);

        Assert.NotEmpty(promised);
        Assert.Equal(string.Concat(promised), printed);
    }

    /// <summary>
    /// It has its own package folder, so that our packages are not taken from an earlier run. The libraries that they
    /// need are in the machine's cache.
    /// </summary>
    private static string ProjectFile(string builtPackages) =>
        $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <InvariantGlobalization>true</InvariantGlobalization>
                <NuGetAudit>false</NuGetAudit>
                <RunAnalyzers>false</RunAnalyzers>
                <RestorePackagesPath>cache</RestorePackagesPath>
                <RestoreSources>{builtPackages};{Packages.MachinesCache}</RestoreSources>
                <RestoreFallbackFolders>{Packages.MachinesCache}</RestoreFallbackFolders>
                <DefaultItemExcludes>cache/**</DefaultItemExcludes>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Archive.Client" Version="*" />
                <PackageReference Include="Archive.Econometrics" Version="*" />
              </ItemGroup>
            </Project>
            """;
}
