using System.CommandLine;
using Archive.Cli.Commands;
using Archive.Queries.Contracts;
using Archive.Web.Api;
using Archive.Web.Http;

namespace Archive.EndToEnd.Tests.Web;

/// <summary>The routes agree with the commands, the OpenAPI document and the manual.</summary>
public class ApiDescriptionTests
{
    private static readonly string[] UnservedCommands =
    [
        "demo",
        "pull",
        "retract",
        "new",
        "run",
        "watch",
        "unwatch",
        "verify",
        "restore",
        "rebuild",
        "report",
        "serve",
        "token",
        "worker",
        "retry",
        "stop",
        "doctor",
        "completion",
    ];

    private static readonly string[] OptionsOfTheMachine =
    [
        "output",
        "out",
        "table",
        "threads",
        "hub",
        "allow_external",
        "key",
        "metadata",
        "dates",
    ];

    [Fact]
    public async Task Every_command_that_reads_the_archive_has_a_route_with_its_options()
    {
        await using var site = await Site.StartAsync();
        var routes = site.Routes.ToDictionary(route => route.Path());
        var commands = CommandRegistry
            .All.Where(entry => !UnservedCommands.Contains(entry.Name))
            .SelectMany(entry => Leaves(entry.Create()))
            .ToList();

        var missing = new List<string>();
        foreach (var (path, command) in commands)
        {
            var served = routes[$"/api/v1/{path}"].Parameters().Select(parameter => parameter.Name);
            var options = command
                .Options.Where(option => !option.Hidden)
                .Select(option => option.Name[2..].Replace('-', '_'));
            missing.AddRange(options.Except([.. OptionsOfTheMachine, .. served]).Select(name => $"{path}: {name}"));
        }

        Assert.NotEmpty(commands);
        Assert.Empty(missing);
    }

    [Fact]
    public async Task The_openapi_document_has_every_route_and_parameter()
    {
        await using var site = await Site.StartAsync();

        var paths = (await site.GetAsync("/api/v1/openapi.json")).Json["paths"].AsObject();

        Assert.NotEmpty(site.Routes);
        Assert.Equal(site.Routes.Select(route => route.Path()), paths.Select(path => path.Key));
        foreach (var route in site.Routes)
        {
            var operation = paths[route.Path()][route.Method().ToLowerInvariant()];
            var described = operation["parameters"]?.AsArray().Select(parameter => (string)parameter["name"]) ?? [];
            Assert.Equal(route.Summary(), (string)operation["summary"]);
            Assert.Equal(route.Parameters().Select(parameter => parameter.Name).Distinct(), described);
        }
    }

    [Fact]
    public async Task The_openapi_document_describes_the_bodies_that_are_sent()
    {
        await using var site = await Site.StartAsync();
        var schemas = (await site.GetAsync("/api/v1/openapi.json")).Json["components"]["schemas"];

        var table = (await site.GetAsync("/api/v1/datasets")).Json.AsObject();
        var problem = (await site.GetAsync("/api/v1/nothing")).Json.AsObject();

        Assert.Equal(
            table.Select(member => member.Key),
            schemas["Table"]["properties"].AsObject().Select(member => member.Key)
        );
        Assert.Equal(
            problem.Select(member => member.Key),
            schemas["Problem"]["properties"].AsObject().Select(member => member.Key)
        );
    }

    [Fact]
    public async Task The_manual_has_every_route_and_parameter()
    {
        await using var site = await Site.StartAsync();
        var manual = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "docs/api.md"));
        var routes = site.Routes.Where(route => !route.Path().Contains("/analyze/")).ToList();

        var parameters = routes.SelectMany(route => route.Parameters()).Select(parameter => parameter.Name);
        string[] names = ["analyze/KIND", .. routes.Select(route => route.OperationName()), .. parameters];

        Assert.NotEmpty(routes);
        Assert.All(names, name => Assert.Contains($"`{name}`", manual));
    }

    [Fact]
    public async Task The_help_lists_every_layout()
    {
        await using var site = await Site.StartAsync();

        Assert.Equal($"One of: {string.Join(", ", GetRequest.Layouts)}.", LayoutHelp("get"));
        Assert.Equal($"One of: {string.Join(", ", TriangleRequest.Layouts)}.", LayoutHelp("triangle"));

        string LayoutHelp(string name)
        {
            var route = site.Routes.Single(route => route.OperationName() == name);
            return route.Parameters().Single(parameter => parameter.Name == "layout").Help;
        }
    }

    private static IEnumerable<(string Path, Command Command)> Leaves(Command command) =>
        command.Subcommands.Count == 0
            ? [(command.Name, command)]
            : command.Subcommands.Select(kind => ($"{command.Name}/{kind.Name}", kind));
}
