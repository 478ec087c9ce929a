using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Archive.Web.Routing;
using Archive.Web.Views;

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
        var seen = new HashSet<string>();
        while (waiting.TryDequeue(out var address))
        {
            // Addresses that differ only in their values are one kind, except that each table and format is its own.
            if (!seen.Add(Regex.Replace(address, "(?<!table|format)=[^&]*|[?&](at|lang)=[^&]*", "")))
                continue;
            var answer = (await _site.GetAsync(address)).Ok;
            foreach (
                Match link in Regex.Matches(
                    answer.Header("Content-Type").StartsWith("text/html", StringComparison.Ordinal) ? answer.Text : "",
                    "(?:href|src)=\"(/[^\"]*)\""
                )
            )
                waiting.Enqueue(WebUtility.HtmlDecode(link.Groups[1].Value));
        }
        Assert.Superset(
            new HashSet<string>
            {
                "/series?series",
                "/release?position",
                "/record?id",
                "/cycles/gdfm",
                "/api/v1/receipt?id",
                "/api/v1/checkpoint",
            },
            seen
        );
    }

    [Fact]
    public async Task An_empty_archive_says_how_to_begin_in_the_readers_language()
    {
        await using var site = await Site.StartAsync();
        Assert.Contains("<pre>archive demo</pre>", await site.TextAsync("/"));
        Assert.Contains(
            "Este arquivo está vazio",
            (await site.GetAsync("/", ("Accept-Language", "de, pt-PT;q=0.8, en;q=0.5"))).Text
        );
        Assert.Contains("This archive is empty", (await site.GetAsync("/?lang=en", ("Accept-Language", "pt-BR"))).Text);
        foreach (var address in new[] { "/experiments", "/cycles", "/ledger?audit=true", "/api" })
            Assert.Equal(200, (await site.GetAsync(address)).Status);
    }

    [Fact]
    public void Every_phrase_of_the_pages_has_a_Portuguese_translation_with_the_same_holes()
    {
        var phrases = JsonSerializer
            .Deserialize<Dictionary<string, Dictionary<string, string>>>(Asset.Named("pt-BR.json").Bytes)
            .Values.SelectMany(section => section)
            .ToDictionary();
        var source = string.Concat(
            Directory
                .GetFiles(Path.Combine(Repository.Root, "src/Archive.Web"), "*.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
        );
        Assert.Empty(
            Regex
                .Matches(source, @"\.(?:Translate\(|Notes\(\[)""([^""]+)""")
                .Select(said => said.Groups[1].Value)
                .Except(phrases.Keys)
        );
        Assert.Empty(
            Regex
                .Matches(source, @"""(\{0\} [a-z ]+)""")
                .Select(counted => counted.Groups[1].Value)
                .Except(phrases.Keys)
        );
        Assert.All(phrases, phrase => Assert.Equal(Holes(phrase.Key), Holes(phrase.Value)));
        Assert.Equal(
            "Por que a previsão passou de 0,1235 para −2,000",
            Language.Named("pt-BR").TranslateSentence("Why the forecast moved from 0.123456789 to -2.00000001")
        );

        static string Holes(string text) =>
            string.Concat(Regex.Matches(text, @"\{\d\}").Select(hole => hole.Value).Order());
    }

    [Fact]
    public async Task Errors_by_horizon_stand_at_their_days_to_release()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages);
        _ = (
            await site.PostAsync(
                "/api/v1/submit?experiment=ours",
                "model,origin,target,period,value\nm,2020-06-30,gdp,2020-Q2,93\nm,2020-06-30,gdp,2020-Q3,93\n"
            )
        ).Ok;

        // The first releases are 97, on 29 October, and 90, on 30 July.
        Assert.Contains(
            """[[121,4,"h = 1, n = 1"],[30,3,"h = 0, n = 1"]]""",
            await site.TextAsync("/experiment?experiment=ours")
        );
    }

    [Fact]
    public void Tables_show_numbers_as_people_read_them()
    {
        Core.Table table = new(
            "t",
            ["horizon", "value", "dm_p"],
            [
                [-1, 1158641.0, 0.00004],
                [0, 2.78, 0.25],
            ]
        );
        var cells = Regex
            .Matches(new View(Language.Named("pt-BR"), null).Grid("t", table).ToString(), "<td[^>]*>([^<]*)")
            .Select(cell => WebUtility.HtmlDecode(cell.Groups[1].Value));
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
        Assert.SkipWhen(Programs.OnPath(program) is null, $"Needs {program}.");
        var manual = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "docs/api.md"));
        var code = string.Join(
                '\n',
                Regex
                    .Matches(manual, $"```{language}\n(.*?)```", RegexOptions.Singleline)
                    .Select(block => block.Groups[1].Value)
            )
            .Replace("http://127.0.0.1:8080", _site.Url);
        var settings = new Dictionary<string, string>
        {
            ["no_proxy"] = "127.0.0.1",
            ["TOKEN"] = await UseCases.Access.Tokens.CreateAsync(_site.Session, language, ["import", "submit"]),
        };
        var printed = (await Child.RunAsync(program, [flag, code], settings, _site.Archive.Folder)).Expect().Output;

        var known = (await _site.Session.DataAsync([])).AsOf(Core.Moment.Parse("2023-09-30"), "demo");
        var retail = Core.Table.Text(known.Find(new("demo", "retail"))[Core.TimePeriod.Month(2023, 7)]);
        Assert.Matches(
            language switch
            {
                "python" => $@"(?s)2023-07 .* {retail}\nTrue\n.*2023-08-30 .*9999-12-31  2023-04-01",
                "r" => $"2023-07 .* {retail}\n",
                _ => "(?s)\nfarm,wide,1,1,1,1,2024-03-10.*\nhunch,farm/wheat,,1,1,",
            },
            printed
        );
    }
}
