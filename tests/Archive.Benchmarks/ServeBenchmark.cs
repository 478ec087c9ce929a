using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Archive.Benchmarks;

/// <summary>
/// As-of reads of one series against /health, on a real server over the 299 FRED-MD vintages, with wrk as the client.
/// </summary>
internal sealed partial class ServeBenchmark : IBenchmark
{
    private const int Seconds = 3;
    private const string Repeated = "/api/v1/get?series=fred-md/INDPRO&as_of=2020-05-31&format=csv";

    public string Name => "serve";

    public async Task RunAsync()
    {
        await using var archive = await TestArchive.CreateAsync();
        var vintages = Timed.FredMdPacks().Order().ToArray();
        await archive.RunAsync(["import", .. vintages]);

        using var server = archive.Start("serve", "--urls", "http://127.0.0.1:0");
        await server.SaysAsync("until Ctrl-C");
        var url = Address().Match(server.Errors).Value;
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(url) };

        var script = await WriteRandomRequestsAsync(archive, client);
        await MeasureRatesAsync(url, script);
        await CountErrorsDuringImportAsync(archive, vintages[1], url, script);
        await MeasureFirstReadAfterImportAsync(archive, client);
        await server.TerminateAsync();
    }

    /// <summary>
    /// A script for wrk. Each series at each day is another request, so almost none of these is found in the response
    /// cache.
    /// </summary>
    private static async Task<string> WriteRandomRequestsAsync(TestArchive archive, HttpClient client)
    {
        var listing = await client.GetStringAsync("/api/v1/series?as_of=1999-08-31&format=csv");
        var series = Outcome.Csv(listing).Select(row => Uri.EscapeDataString(row["series"]));
        var script = $$"""
            local series = { "{{string.Join("\", \"", series)}}" }
            math.randomseed(os.time())
            request = function()
              local day = string.format("%d-%02d-%02d", math.random(2000, 2024), math.random(12), math.random(28))
              local name = series[math.random(#series)]
              return wrk.format("GET", "/api/v1/get?format=csv&series=" .. name .. "&as_of=" .. day)
            end
            """;
        return archive.Write("fresh.lua", script);
    }

    private static async Task MeasureRatesAsync(string url, string script)
    {
        // Untimed, while the runtime compiles the hot paths again.
        await LoadAsync(url, script, seconds: 8);
        await LoadAsync(url + "/health");

        var health = await LoadAsync(url + "/health");
        var repeated = await LoadAsync(url + Repeated);
        Measure.Report("As-of reads of INDPRO, the same request", repeated.Rate, "/health", health.Rate, "a second");

        var varied = await LoadAsync(url, script);
        Measure.Report(
            "As-of reads of a random series on a random day",
            varied.Rate,
            "/health",
            health.Rate,
            "a second"
        );
    }

    private static async Task CountErrorsDuringImportAsync(TestArchive archive, string pack, string url, string script)
    {
        using var import = archive.Start("import", pack, "--dataset", "copy");
        var requests = 0L;
        var errors = 0L;
        while (!import.HasExited)
        {
            var load = await LoadAsync(url, script, seconds: 2);
            requests += load.Requests;
            errors += load.Errors;
        }

        var imported = await import.EndAsync();
        imported.Expect();
        Measure.Report($"Errors in {requests} reads while another process imports 114 vintages", errors, "errors");
    }

    private static async Task MeasureFirstReadAfterImportAsync(TestArchive archive, HttpClient client)
    {
        const string June = "/api/v1/get?series=fred-md/INDPRO&as_of=2020-06-01&format=csv";
        await client.GetStringAsync(June);
        var file = archive.Write("new.csv", "period,INDPRO\n2020-04,12345\n");
        await archive.RunAsync("import", file, "--dataset", "fred-md", "--partial", "--published", "2020-06-01");

        var start = Stopwatch.GetTimestamp();
        var seen = await client.GetStringAsync(June);
        if (!seen.Contains("12345"))
            throw new InvalidOperationException(seen);

        var elapsed = Stopwatch.GetElapsedTime(start);
        Measure.Report("The first read after an import, which has the new release", elapsed.TotalMilliseconds, "ms");
    }

    private static async Task<Load> LoadAsync(string url, string script = null, int seconds = Seconds)
    {
        string[] scripted = script is null ? [] : ["-s", script];
        var output = await Child.OutputOfAsync(
            "wrk",
            ["-t1", "-c32", $"-d{seconds}s", "--timeout", "10s", .. scripted, url]
        );

        var rate = double.Parse(Rate().Match(output).Groups[1].Value);
        var requests = long.Parse(Requests().Match(output).Groups[1].Value);
        var errors = Failures().Matches(output).Sum(match => long.Parse(match.Groups[1].Value));
        return new(rate, requests, errors);
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+")]
    private static partial Regex Address();

    [GeneratedRegex(@"Requests/sec:\s+([\d.]+)")]
    private static partial Regex Rate();

    [GeneratedRegex(@"(\d+) requests in")]
    private static partial Regex Requests();

    [GeneratedRegex(@"(?:connect|read|write|timeout|responses:) (\d+)")]
    private static partial Regex Failures();

    private sealed record Load(double Rate, long Requests, long Errors);
}
