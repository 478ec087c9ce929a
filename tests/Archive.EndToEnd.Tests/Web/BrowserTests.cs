namespace Archive.EndToEnd.Tests.Web;

[Collection(nameof(DemoSite))]
public class BrowserTests(DemoSite demo)
{
    private readonly Site _site = demo.Site;

    [Fact]
    public async Task A_reader_with_only_a_keyboard_finds_a_series_slides_through_its_vintages_and_can_cite_the_view()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages);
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

        var cited = await Href("#cite");
        var download = await Href("#vintage .downloads a");
        await site.WithAsync("series,period,value,published\ngdp,2019-Q3,95,2020-01-30\n");
        Assert.Equal(["vintage", "first"], await browser.OpenAsync(cited));
        Assert.Equal(new double[] { 98, 100 }, await browser.ValuesAsync("vintage", 1));
        Assert.Equal("series,period,value\nus/gdp,2019-Q4,98\nus/gdp,2020-Q1,100\n", await site.TextAsync(download));

        Task<string> Href(string selector) =>
            browser.Tab.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).href", selector);
    }

    [Fact]
    public async Task An_experiment_leads_to_a_forecast_that_replays_and_every_chart_is_drawn_on_a_phone()
    {
        await using var browser = await Browser.StartAsync(_site.Url);
        await browser.ResizeAsync(Browser.Phone);
        Assert.Equal(
            ["path", "fan", "days", "explain-chart1"],
            await browser.OpenAsync($"{_site.Url}/experiment?experiment=demo#path=2023-Q2")
        );
        var recorded = Outcome
            .Csv(await _site.TextAsync("/api/v1/forecasts?experiment=demo&model=rw&format=csv"))
            .Where(row => row["period"] == "2023-Q2")
            .ToArray();
        Assert.Equal(recorded.Select(row => double.Parse(row["value"])), (await browser.ValuesAsync("path", 0))[..^1]);
        await browser.AssertAccessibleAsync();

        await browser.FollowAsync("#path .plot", "ArrowRight", "Enter");
        Assert.EndsWith(recorded[0]["id"], browser.Tab.Url);
        await browser.FollowAsync("form button", "Enter");
        Assert.StartsWith("Identical", await browser.TextAsync(".verdict"));
        await browser.AssertAccessibleAsync();

        await browser.OpenAsync($"{_site.Url}/series?series=industry");
        await browser.PressAsync("#vintage .ranges button[value='5']", "Enter");
        Assert.Equal(
            5,
            await browser.Tab.EvaluateExpressionAsync<double>(
                "(zoom => zoom.endValue - zoom.startValue)(echarts.getInstanceByDom(document.querySelector('#vintage .plot')).getOption().dataZoom[0])"
            ),
            0.01
        );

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
            Assert.Contains(await Task.WhenAll(drawn.Select(id => browser.TextAsync($"#{id} h2"))), heading =>
                heading.StartsWith(title, StringComparison.Ordinal)
            );
            Assert.Equal(drawn.Length, (await browser.Tab.QuerySelectorAllAsync(".chart")).Length);
        }
        await browser.AssertAccessibleAsync();
    }

    [Fact]
    public async Task Reports_draw_their_charts_from_the_file_alone()
    {
        await _site.Archive.RunAsync("report", "demo", "--lang", "pt-BR");
        await _site.Archive.RunAsync("analyze", "turning-points", "industry", "--out", "turns.html");
        Assert.Contains(
            "From the latest data, at ledger position",
            await File.ReadAllTextAsync(_site.Archive.PathOf("turns.html"))
        );
        await using var browser = await Browser.StartAsync("file:");
        Assert.Equal(
            ["path", "fan", "days", "explain-chart1"],
            await browser.OpenAsync(new Uri(_site.Archive.PathOf("demo.html")).AbsoluteUri)
        );
        Assert.Equal("Experimento demo", await browser.TextAsync("h1"));
        var before = await browser.ValuesAsync("path", 0);
        await browser.PressAsync("#path select", "ArrowDown");
        Assert.NotEqual(before, await browser.ValuesAsync("path", 0));
        Assert.Equal(
            await _site.TextAsync("/api/v1/forecasts?experiment=demo&format=csv"),
            await browser.Tab.EvaluateExpressionAsync<string>(
                "atob(document.querySelector('#path .downloads a').href.split(',')[1])"
            )
        );

        await browser.OpenAsync(new Uri(_site.Archive.PathOf("turns.html")).AbsoluteUri);
        Assert.Equal(
            Outcome
                .Csv(
                    await _site.TextAsync("/api/v1/analyze/turning-points?series=industry&table=recessions&format=csv")
                )
                .Count,
            await browser.Tab.EvaluateExpressionAsync<int>(
                "echarts.getInstanceByDom(document.querySelector('.plot')).getOption().series[0].markArea.data.length"
            )
        );
    }

    [Fact]
    public async Task Names_that_look_like_markup_stay_text_in_pages_charts_and_downloads()
    {
        const string Name = "=</script><u id=made>ação&{a}";
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages.Replace("gdp", Name));
        _ = (
            await site.PostAsync(
                "/api/v1/submit?experiment=ours",
                $"model,origin,target,period,value\n{Name},2020-05-15,{Name},2020-Q2,93\n"
            )
        ).Ok;
        var series = $"series={Uri.EscapeDataString(Name)}";
        await using var browser = await Browser.StartAsync(site.Url);
        foreach (
            var address in new[]
            {
                $"/?text={Uri.EscapeDataString(Name)}",
                $"/series?{series}",
                "/release?position=2",
                "/ledger",
                "/experiment?experiment=ours",
            }
        )
        {
            if (await browser.OpenAsync(site.Url + address) is [var chart, ..])
                await browser.PressAsync($"#{chart} .plot", "ArrowRight");
            Assert.Contains(Name, await browser.Tab.EvaluateExpressionAsync<string>("document.body.innerText"));
            Assert.Null(await browser.Tab.QuerySelectorAsync("#made"));
        }
        Assert.Contains(Name, await browser.TextAsync("#path .tip"));
        browser.AssertNoFault();

        Assert.DoesNotContain("<u id", (await site.GetAsync($"/series?{series}x")).Text);
        var download = (await site.GetAsync($"/api/v1/history?{series}&period=2019-Q4&format=csv")).Ok;
        Assert.Contains("a%C3%A7%C3%A3o", download.Header("Archive-Note"));
        Assert.StartsWith($"period,'{Name}\n", await site.TextAsync($"/api/v1/get?{series}&wide=true&format=csv"));
    }
}
