using System.Net;
using System.Text.RegularExpressions;
using AngleSharp.Html.Parser;
using Archive.Core;
using Archive.UseCases.Access;
using Archive.Web.Localization;
using Archive.Web.Pages;

namespace Archive.EndToEnd.Tests.Web;

[Collection(nameof(DemoSite))]
public class PageTests(DemoSite demo)
{
    private readonly Site _site = demo.Site;

    [Fact]
    public async Task Every_kind_of_link_and_download_on_every_page_answers()
    {
        var waiting = new Queue<string>([
            "/",
            "/ledger?audit=true",
            "/experiment?experiment=richer",
            "/cycles/turning-points?series=industry&real_time=true",
        ]);

        var kinds = new HashSet<string>();
        while (waiting.TryDequeue(out var address))
        {
            if (!kinds.Add(KindOf(address)))
                continue;

            var answer = await _site.GetAsync(address);
            foreach (var link in LinksIn(answer.EnsureOk()))
                waiting.Enqueue(link);
        }

        HashSet<string> expected =
        [
            "/series?series",
            "/release?position",
            "/record?id",
            "/cycles/gdfm",
            "/api/v1/receipt?id",
            "/api/v1/checkpoint",
        ];
        Assert.Superset(expected, kinds);
    }

    [Fact]
    public async Task An_empty_archive_says_how_to_begin_in_the_readers_language()
    {
        await using var site = await Site.StartAsync();

        var byDefault = await site.TextAsync("/");
        var byBrowser = await site.GetAsync("/", ("Accept-Language", "de, pt-PT;q=0.8, en;q=0.5"));
        var byChoice = await site.GetAsync("/?lang=en", ("Accept-Language", "pt-BR"));

        Assert.Contains("<pre>archive demo</pre>", byDefault);
        Assert.Contains("Este arquivo está vazio", byBrowser.Text);
        Assert.Contains("This archive is empty", byChoice.Text);
        foreach (var address in new[] { "/experiments", "/cycles", "/ledger?audit=true", "/api" })
        {
            var other = await site.GetAsync(address);
            Assert.Equal(200, other.Status);
        }
    }

    [Fact]
    public async Task Errors_by_horizon_stand_at_their_days_to_release()
    {
        await using var site = await Site.WithVintagesAsync();
        await site.SubmitAsync("m,2020-06-30,gdp,2020-Q2,93", "m,2020-06-30,gdp,2020-Q3,93");

        var page = await site.TextAsync("/experiment?experiment=ours");

        // The first releases are 97, on 29 October, and 90, on 30 July.
        Assert.Contains("""[[121,4,"h = 1, n = 1"],[30,3,"h = 0, n = 1"]]""", page);
    }

    [Fact]
    public async Task Tables_show_numbers_as_people_read_them()
    {
        object[] large = [-1, 1158641.0, 0.00004];
        object[] small = [0, 2.78, 0.25];
        var report = new Report([new Table("t", ["horizon", "value", "dm_p"], [large, small])]);

        var html = await PageRenderer.RenderAsync<ReportPage>(
            new(Language.Named("pt-BR"), null),
            new ReportPageModel(report, "t")
        );

        using var page = new HtmlParser().ParseDocument(new MemoryStream(html));
        var cells = page.QuerySelectorAll("td").Select(cell => cell.TextContent);
        Assert.Equal(["−1", "1\u202F158\u202F641", "< 0,001", "0", "2,78", "0,250"], cells);
    }

    [Theory]
    [InlineData("python", "/usr/bin/python3", "-c")]
    [InlineData("r", "Rscript", "-e")]
    [InlineData("sh", "sh", "-ec")]
    public async Task The_manuals_snippets_run_and_print_what_the_archive_holds(
        string language,
        string program,
        string flag
    )
    {
        Assert.True(Programs.OnPath(program) is not null, $"Needs {program} on PATH, which test.sh installs.");
        var code = await SnippetsAsync(language);
        var environment = new Dictionary<string, string>
        {
            ["no_proxy"] = "127.0.0.1",
            ["TOKEN"] = await ManageTokens.CreateAsync(_site.Session, language, ["import", "submit"]),
        };

        var outcome = await Child.RunAsync(program, [flag, code], environment, _site.Archive.Folder);

        var data = await _site.Session.DataAsync([]);
        var known = data.AsOf(Moment.Parse("2023-09-30"), "demo");
        var retail = Table.Text(known.Find(new("demo", "retail"))[TimePeriod.Month(2023, 7)]);
        var expected = language switch
        {
            "python" => $@"(?s)2023-07 .* {retail}\nTrue\n.*2023-08-30 .*9999-12-31  2023-04-01",
            "r" => $"2023-07 .* {retail}\n",
            _ => "(?s)\nfarm,wide,1,1,1,1,2024-03-10.*\nhunch,farm/wheat,,1,1,",
        };
        Assert.Matches(expected, outcome.Expect().Output);
    }

    /// <summary>
    /// Addresses that differ only in their values are one kind, but each table and format is its own.
    /// </summary>
    private static string KindOf(string address) =>
        Regex.Replace(address, "(?<!table|format)=[^&]*|[?&](at|lang)=[^&]*", "");

    private static IEnumerable<string> LinksIn(SiteAnswer answer)
    {
        if (!answer.Header("Content-Type").StartsWith("text/html", StringComparison.Ordinal))
            return [];

        var links = Regex.Matches(answer.Text, "(?:href|src)=\"(/[^\"]*)\"");
        return links.Select(link => WebUtility.HtmlDecode(link.Groups[1].Value));
    }

    /// <summary>The manual's code in one language, pointed at the test's server.</summary>
    private async Task<string> SnippetsAsync(string language)
    {
        var manual = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "docs/api.md"));
        var blocks = Regex.Matches(manual, $"```{language}\n(.*?)```", RegexOptions.Singleline);
        var code = string.Join('\n', blocks.Select(block => block.Groups[1].Value));
        return code.Replace("http://127.0.0.1:8080", _site.Url);
    }
}
