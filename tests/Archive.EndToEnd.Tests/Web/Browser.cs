using Deque.AxeCore.Commons;
using PuppeteerSharp;

namespace Archive.EndToEnd.Tests.Web;

/// <summary>One tab of headless Chromium, which notes every script error and every request that leaves the site.</summary>
internal sealed class Browser : IAsyncDisposable
{
    public const int Desktop = 1200;
    public const int Phone = 375;

    private readonly List<string> _faults = [];
    private IBrowser _chromium;

    public IPage Tab { get; private set; }

    /// <summary>Skips the test where Chromium is not installed.</summary>
    public static async Task<Browser> StartAsync(string site)
    {
        var program = new[] { "chromium", "chromium-browser", "google-chrome" }
            .Select(Programs.OnPath)
            .FirstOrDefault(path => path is not null);
        Assert.SkipWhen(program is null, "Needs Chromium on PATH.");
        string[] arguments =
        [
            "--disable-gpu",
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--lang=en-US",
        ];
        var browser = new Browser
        {
            // Chromium refuses to start as root with its sandbox on.
            _chromium = await Puppeteer.LaunchAsync(
                new()
                {
                    ExecutablePath = program,
                    Args = Environment.IsPrivilegedProcess ? [.. arguments, "--no-sandbox"] : arguments,
                    Timeout = 180_000,
                }
            ),
        };
        var tab = browser.Tab = (await browser._chromium.PagesAsync())[0];
        tab.DefaultTimeout = 180_000;
        tab.PageError += (_, error) => browser.Note(true, error.Message);
        tab.Console += (_, line) => browser.Note(line.Message.Type == ConsoleType.Error, line.Message.Text);
        tab.Request += (_, sent) =>
            browser.Note(
                !new[] { site, "data:", "file:" }.Any(start =>
                    sent.Request.Url.StartsWith(start, StringComparison.Ordinal)
                ),
                $"It asked for {sent.Request.Url}."
            );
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

    /// <summary>The y values that a chart has for one of its lines.</summary>
    public Task<double[]> ValuesAsync(string chart, int line) =>
        Tab.EvaluateFunctionAsync<double[]>(
            "(id, line) => echarts.getInstanceByDom(document.querySelector(`#${id} .plot`)).getOption().series[line].data.map(point => point[1]).filter(y => y !== null)",
            chart,
            line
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
        await Tab.EvaluateExpressionAsync(new BundledAxeScriptProvider().GetScript() + ";0");
        Assert.Empty(
            await Tab.EvaluateExpressionAsync<string[]>(
                """
                axe.run({ runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], resultTypes: ["violations"], preload: false })
                  .then(found => found.violations.map(violation => `${violation.id}: ${violation.nodes[0].html}`))
                """
            )
        );
        Assert.True(
            await Tab.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
            $"{Tab.Url} scrolls sideways."
        );
    }

    public async ValueTask DisposeAsync() => await _chromium.DisposeAsync();

    public void AssertNoFault()
    {
        lock (_faults)
            Assert.True(_faults.Count == 0, $"{Tab.Url}: {string.Join('\n', _faults)}");
    }

    private void Note(bool isFault, string what)
    {
        lock (_faults)
            _faults.AddRange(isFault ? [what] : []);
    }
}

internal static class Programs
{
    /// <summary>Null where it is not installed.</summary>
    public static string OnPath(string name) =>
        Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
}
