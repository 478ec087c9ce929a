using System.Text.RegularExpressions;

namespace Archive.EndToEnd.Tests.Install;

public class LibraryTests
{
    [Fact]
    public async Task The_manuals_program_builds_on_the_packages_and_prints_what_its_comments_say()
    {
        await using var archive = await TestArchive.CreateAsync();
        var program = Regex
            .Match(
                File.ReadAllText(Path.Combine(Repository.Root, "docs", "library.md")),
                "```csharp\n(.*?)```",
                RegexOptions.Singleline
            )
            .Groups[1]
            .Value;
        archive.Write("Program.cs", program);
        // Its own package folder, so that ours are not taken from an earlier run; the libraries that they need are in the machine's cache.
        archive.Write(
            "user.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>
                <InvariantGlobalization>true</InvariantGlobalization><NuGetAudit>false</NuGetAudit><RunAnalyzers>false</RunAnalyzers>
                <RestorePackagesPath>cache</RestorePackagesPath><RestoreSources>{await Packages.BuiltAsync()};{Packages.MachinesCache}</RestoreSources>
                <RestoreFallbackFolders>{Packages.MachinesCache}</RestoreFallbackFolders><DefaultItemExcludes>cache/**</DefaultItemExcludes>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="Archive.Client" Version="*" /><PackageReference Include="Archive.Econometrics" Version="*" /></ItemGroup>
            </Project>
            """
        );
        (
            await Child.RunAsync(Child.Dotnet, ["build", "-o", "out", "-nodeReuse:false"], folder: archive.Folder)
        ).Expect();
        var printed = (await Child.RunAsync(Child.Dotnet, ["out/user.dll"], archive.Environment, archive.Folder))
            .Expect()
            .Output;
        Assert.Equal(
            string.Concat(Regex.Matches(program, "; // (.*\n)").Select(comment => comment.Groups[1].Value)),
            printed
        );
    }
}
