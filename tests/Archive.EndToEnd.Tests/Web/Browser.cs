using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using PuppeteerSharp;

namespace Archive.EndToEnd.Tests.Web;

/// <summary>
/// One tab of headless Chromium, which notes every script error and every request that leaves the site.
/// </summary>
internal sealed class Browser : IAsyncDisposable
{
    public const int Desktop = 1200;
    public const int Phone = 375;

    private const int TimeoutMilliseconds = 180_000;

    private readonly ConcurrentQueue<string> _faults = [];
    private readonly IBrowser _chromium;

    private Browser(IBrowser chromium, IPage tab, string site)
    {
        _chromium = chromium;
        Tab = tab;
        tab.DefaultTimeout = TimeoutMilliseconds;
        tab.PageError += (_, error) => _faults.Enqueue(error.Message);
        tab.Console += (_, line) => NoteError(line.Message);
        tab.Request += (_, sent) => NoteOutsideRequest(sent.Request.Url, site);
    }

    public IPage Tab { get; }

    public static async Task<Browser> StartAsync(string site)
    {
        var chromium = await LaunchAsync();
        var tabs = await chromium.PagesAsync();
        var browser = new Browser(chromium, tabs[0], site);
        await browser.ResizeAsync(Desktop);
        return browser;
    }

    /// <summary>Opens a page, and returns the ids of the charts that were drawn.</summary>
    public async Task<string[]> OpenAsync(string url)
    {
        await Tab.GoToAsync(url);
        AssertNoFault();
        return await Tab.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('.chart:has(.plot svg path, .plot canvas)')].map(chart => chart.id)"
        );
    }

    public Task<string> TextAsync(string selector) =>
        Tab.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    public Task<string> LinkAsync(string selector) =>
        Tab.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).href", selector);

    /// <summary>What a JavaScript function makes of the ECharts option of the chart in an element.</summary>
    public Task<T> ReadChartAsync<T>(string selector, string read) =>
        Tab.EvaluateExpressionAsync<T>(
            $"({read})(echarts.getInstanceByDom(document.querySelector('{selector} .plot')).getOption())"
        );

    /// <summary>The y values that a chart has for one of its lines.</summary>
    public Task<double[]> ValuesAsync(string chart, int line) =>
        ReadChartAsync<double[]>(
            $"#{chart}",
            $"option => option.series[{line}].data.map(point => point[1]).filter(y => y !== null)"
        );

    /// <summary>Focuses an element and presses keys.</summary>
    public async Task PressAsync(string selector, params string[] keys)
    {
        await Tab.FocusAsync(selector);
        foreach (var key in keys)
            await Tab.Keyboard.PressAsync(key);
    }

    public Task FollowAsync(string selector, params string[] keys) =>
        Task.WhenAll(Tab.WaitForNavigationAsync(), PressAsync(selector, keys));

    public Task ResizeAsync(int width) => Tab.SetViewportAsync(new() { Width = width, Height = 800 });

    /// <summary>WCAG 2.1 AA as axe checks it, contrast included, and no scrolling sideways.</summary>
    public async Task AssertAccessibleAsync()
    {
        const string FindViolations = """
            axe
              .run({
                runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"],
                resultTypes: ["violations"],
                preload: false,
              })
              .then(found => found.violations.map(violation => `${violation.id}: ${violation.nodes[0].html}`))
            """;
        await Tab.EvaluateExpressionAsync(new BundledAxeScriptProvider().GetScript() + ";0");

        var violations = await Tab.EvaluateExpressionAsync<string[]>(FindViolations);
        var fits = await Tab.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth");

        Assert.Empty(violations);
        Assert.True(fits, $"{Tab.Url} scrolls sideways.");
    }

    public void AssertNoFault() => Assert.True(_faults.IsEmpty, $"{Tab.Url}: {string.Join('\n', _faults)}");

    public async ValueTask DisposeAsync() => await _chromium.DisposeAsync();

    private static Task<IBrowser> LaunchAsync()
    {
        string[] names = ["chromium", "chromium-browser", "google-chrome"];
        var program = names.Select(Programs.OnPath).FirstOrDefault(path => path is not null);
        Assert.True(program is not null, "Needs Chromium on PATH, which test.sh installs.");

        List<string> arguments =
        [
            "--disable-gpu",
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--lang=en-US",
        ];

        // Chromium refuses to start as root with its sandbox on.
        if (Environment.IsPrivilegedProcess)
            arguments.Add("--no-sandbox");

        return Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = program,
                Args = [.. arguments],
                Timeout = TimeoutMilliseconds,
            }
        );
    }

    private void NoteError(ConsoleMessage message)
    {
        if (message.Type == ConsoleType.Error)
            _faults.Enqueue(message.Text);
    }

    private void NoteOutsideRequest(string url, string site)
    {
        string[] allowed = [site, "data:", "file:"];
        if (!allowed.Any(start => url.StartsWith(start, StringComparison.Ordinal)))
            _faults.Enqueue($"It asked for {url}.");
    }
}
