namespace Archive.EndToEnd.Tests.Web;

[Collection(nameof(DemoSite))]
public class BrowserTests(DemoSite demo)
{
    private static readonly string[] DemoCharts = ["path", "fan", "days", "explain-chart1"];

    private readonly Site _site = demo.Site;

    [Fact]
    public async Task A_reader_with_only_a_keyboard_finds_a_series_slides_through_its_vintages_and_can_cite_the_view()
    {
        await using var site = await Site.WithVintagesAsync();
        await using var browser = await Browser.StartAsync(site.Url);

        await browser.OpenAsync(site.Url);
        await browser.FollowAsync("input[name=text]", "g", "d", "Enter");
        await browser.FollowAsync("tbody a", "Enter");
        Assert.Equal(new double[] { 98, 101, 91, 97 }, await browser.ValuesAsync("vintage", 1));
        Assert.Equal(new double[] { 100, 90, 97 }, await browser.ValuesAsync("first", 1));

        await browser.PressAsync(".slider input", "ArrowLeft", "ArrowLeft");
        await browser.Tab.WaitForExpressionAsync(
            "document.querySelector('#vintage .legend').textContent.includes('2020-04-30')"
        );
        Assert.Equal(new double[] { 98, 100 }, await browser.ValuesAsync("vintage", 1));

        await browser.PressAsync("#vintage .plot", "ArrowDown", "ArrowRight");
        Assert.Equal("2020-Q1, As of 2020-04-30: 100", await browser.TextAsync("#vintage .spoken"));
        await browser.AssertAccessibleAsync();

        var cited = await browser.LinkAsync("#cite");
        var download = await browser.LinkAsync("#vintage .downloads a");
        await site.ImportAsync("series,period,value,published\ngdp,2019-Q3,95,2020-01-30\n");
        Assert.Equal(["vintage", "first"], await browser.OpenAsync(cited));
        Assert.Equal(new double[] { 98, 100 }, await browser.ValuesAsync("vintage", 1));
        Assert.Equal("series,period,value\nus/gdp,2019-Q4,98\nus/gdp,2020-Q1,100\n", await site.TextAsync(download));
    }

    [Fact]
    public async Task An_experiment_leads_to_a_forecast_that_replays()
    {
        await using var browser = await StartPhoneAsync();
        var forecasts = Outcome.Csv(await _site.TextAsync("/api/v1/forecasts?experiment=demo&model=rw&format=csv"));
        var recorded = forecasts.Where(row => row["period"] == "2023-Q2").ToList();

        var charts = await browser.OpenAsync($"{_site.Url}/experiment?experiment=demo#path=2023-Q2");
        var drawn = await browser.ValuesAsync("path", 0);
        Assert.Equal(DemoCharts, charts);
        Assert.Equal(recorded.Select(row => double.Parse(row["value"])), drawn[..^1]);
        await browser.AssertAccessibleAsync();

        await browser.FollowAsync("#path .plot", "ArrowRight", "Enter");
        Assert.EndsWith(recorded[0]["id"], browser.Tab.Url);

        await browser.FollowAsync("form button", "Enter");
        Assert.StartsWith("Identical", await browser.TextAsync(".verdict"));
        await browser.AssertAccessibleAsync();
    }

    [Fact]
    public async Task A_button_zooms_a_long_chart_to_its_last_years()
    {
        await using var browser = await StartPhoneAsync();
        await browser.OpenAsync($"{_site.Url}/series?series=industry");

        await browser.PressAsync("#vintage .ranges button[value='5']", "Enter");

        var years = await browser.ReadChartAsync<double>(
            "#vintage",
            "({ dataZoom: [zoom] }) => zoom.endValue - zoom.startValue"
        );
        Assert.Equal(5, years, 0.01);
    }

    [Fact]
    public async Task Every_chart_is_drawn_on_a_phone()
    {
        await using var browser = await StartPhoneAsync();
        (string Address, string Title)[] charts =
        [
            ("/experiment?experiment=richer", "Why the forecast moved"),
            ("/experiment?experiment=richer", "The series as published"),
            ("/experiment?experiment=richer&model=forest&lang=pt-BR", "Importância, por série"),
            ("/cycles/turning-points?series=industry&real_time=true", "Turning points across vintages"),
            ("/cycles/coincident?series=industry,retail,services", "Coincident indexes"),
            ("/cycles/common-trends?series=industry,services&draws=20", "Responses of the levels"),
            (
                "/cycles/gdfm?series=activity,industry,retail,services,confidence&select=false",
                "Commonality by category"
            ),
        ];

        foreach (var (address, title) in charts)
        {
            var drawn = await browser.OpenAsync(_site.Url + address);

            var headings = await Task.WhenAll(drawn.Select(id => browser.TextAsync($"#{id} h2")));
            var all = await browser.Tab.QuerySelectorAllAsync(".chart");
            Assert.Contains(headings, heading => heading.StartsWith(title, StringComparison.Ordinal));
            Assert.Equal(all.Length, drawn.Length);
        }

        await browser.AssertAccessibleAsync();
    }

    [Fact]
    public async Task An_experiments_report_draws_its_charts_and_gives_its_forecasts_from_the_file_alone()
    {
        await _site.Archive.RunAsync("report", "demo", "--lang", "pt-BR");
        await using var browser = await Browser.StartAsync("file:");

        var charts = await browser.OpenAsync(UrlOf("demo.html"));
        var before = await browser.ValuesAsync("path", 0);
        await browser.PressAsync("#path select", "ArrowDown");
        var after = await browser.ValuesAsync("path", 0);
        var download = await browser.Tab.EvaluateExpressionAsync<string>(
            "atob(document.querySelector('#path .downloads a').href.split(',')[1])"
        );

        Assert.Equal(DemoCharts, charts);
        Assert.Equal("Experimento demo", await browser.TextAsync("h1"));
        Assert.NotEqual(before, after);
        Assert.Equal(await _site.TextAsync("/api/v1/forecasts?experiment=demo&format=csv"), download);
    }

    [Fact]
    public async Task An_analysis_written_as_a_file_shades_its_recessions()
    {
        await _site.Archive.RunAsync("analyze", "turning-points", "industry", "--out", "turns.html");
        var recessions = await _site.GetAsync("/api/v1/analyze/turning-points?series=industry&table=recessions");
        await using var browser = await Browser.StartAsync("file:");

        await browser.OpenAsync(UrlOf("turns.html"));

        var shaded = await browser.ReadChartAsync<int>(".chart", "option => option.series[0].markArea.data.length");
        Assert.Contains("From the latest data, at ledger position", await browser.TextAsync("main"));
        Assert.NotEmpty(recessions.Rows);
        Assert.Equal(recessions.Rows.Count, shaded);
    }

    [Fact]
    public async Task Names_that_look_like_markup_stay_text_in_pages_charts_and_downloads()
    {
        const string Name = "=</script><u id=made>ação&{a}";
        var escaped = Uri.EscapeDataString(Name);
        await using var site = await Site.StartAsync();
        await site.ImportAsync(Site.Vintages.Replace("gdp", Name));
        await site.SubmitAsync($"{Name},2020-05-15,{Name},2020-Q2,93");
        await using var browser = await Browser.StartAsync(site.Url);
        string[] pages =
        [
            $"/?text={escaped}",
            $"/series?series={escaped}",
            "/release?position=2",
            "/ledger",
            "/experiment?experiment=ours",
        ];

        foreach (var address in pages)
        {
            var charts = await browser.OpenAsync(site.Url + address);
            if (charts.Length > 0)
                await browser.PressAsync($"#{charts[0]} .plot", "ArrowRight");

            Assert.Contains(Name, await browser.Tab.EvaluateExpressionAsync<string>("document.body.innerText"));
            Assert.Null(await browser.Tab.QuerySelectorAsync("#made"));
        }

        Assert.Contains(Name, await browser.TextAsync("#path .tip"));
        browser.AssertNoFault();

        var refusal = await site.GetAsync($"/series?series={escaped}x");
        var history = await site.GetAsync($"/api/v1/history?series={escaped}&period=2019-Q4&format=csv");
        var wide = await site.TextAsync($"/api/v1/get?series={escaped}&wide=true&format=csv");
        Assert.Contains("&lt;u id", refusal.Text);
        Assert.DoesNotContain("<u id", refusal.Text);
        Assert.Contains("a%C3%A7%C3%A3o", history.EnsureOk().Header("Archive-Note"));
        Assert.StartsWith($"period,'{Name}\n", wide);
    }

    private string UrlOf(string file) => new Uri(_site.Archive.PathOf(file)).AbsoluteUri;

    private async Task<Browser> StartPhoneAsync()
    {
        var browser = await Browser.StartAsync(_site.Url);
        await browser.ResizeAsync(Browser.Phone);
        return browser;
    }
}
