using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Archive.Benchmarks;

/// <summary>As-of reads of one series against /health, on a real server over the 299 FRED-MD vintages, with wrk as the client.</summary>
internal sealed partial class ServeBenchmark : IBenchmark
{
    private const int Seconds = 3;
    private const string Repeated = "/api/v1/get?series=fred-md/INDPRO&as_of=2020-05-31&format=csv";

    public string Name => "serve";

    public async Task RunAsync()
    {
        await using var archive = await TestArchive.CreateAsync();
        var vintages = Directory
            .GetFiles(Path.Combine(Repository.SharedFolder, "data/fred-md"), "*.tar.xz")
            .Order()
            .ToArray();
        await archive.RunAsync(["import", .. vintages]);
        using var server = archive.Start("serve", "--urls", "http://127.0.0.1:0");
        await server.SaysAsync("until Ctrl-C");
        var url = Address().Match(server.Errors).Value;
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(url) };

        // Each series at each day is another request, so almost none of these is found among the kept answers.
        var series = Outcome
            .Csv(await client.GetStringAsync("/api/v1/series?as_of=1999-08-31&format=csv"))
            .Select(row => Uri.EscapeDataString(row["series"]));
        var script = archive.Write(
            "fresh.lua",
            $$"""
            local series = { "{{string.Join("\", \"", series)}}" }
            math.randomseed(os.time())
            request = function()
              local day = string.format("%d-%02d-%02d", math.random(2000, 2024), math.random(12), math.random(28))
              return wrk.format("GET", "/api/v1/get?format=csv&series=" .. series[math.random(#series)] .. "&as_of=" .. day)
            end
            """
        );

        // Untimed, while the runtime compiles the hot paths again.
        await LoadAsync(url, script, seconds: 8);
        await LoadAsync(url + "/health");
        var health = await LoadAsync(url + "/health");
        Measure.Report(
            "As-of reads of INDPRO, the same request",
            (await LoadAsync(url + Repeated)).Rate,
            "/health",
            health.Rate,
            "a second"
        );
        Measure.Report(
            "As-of reads of a random series on a random day",
            (await LoadAsync(url, script)).Rate,
            "/health",
            health.Rate,
            "a second"
        );

        using var import = archive.Start("import", vintages[1], "--dataset", "copy");
        var requests = 0L;
        var errors = 0L;
        while (!import.HasExited)
        {
            var load = await LoadAsync(url, script, seconds: 2);
            requests = requests + load.Requests;
            errors = errors + load.Errors;
        }
        (await import.EndAsync()).Expect();
        Measure.Report($"Errors in {requests} reads while another process imports 114 vintages", errors, "errors");

        const string June = "/api/v1/get?series=fred-md/INDPRO&as_of=2020-06-01&format=csv";
        await client.GetStringAsync(June);
        await archive.RunAsync(
            "import",
            archive.Write("new.csv", "period,INDPRO\n2020-04,12345\n"),
            "--dataset",
            "fred-md",
            "--partial",
            "--published",
            "2020-06-01"
        );
        var start = Stopwatch.GetTimestamp();
        var seen = await client.GetStringAsync(June);
        Measure.Report(
            "The first read after an import, which has the new release",
            seen.Contains("12345")
                ? Stopwatch.GetElapsedTime(start).TotalMilliseconds
                : throw new InvalidOperationException(seen),
            "ms"
        );
        await server.TerminateAsync();
    }

    private static async Task<(double Rate, long Requests, long Errors)> LoadAsync(
        string url,
        string script = null,
        int seconds = Seconds
    )
    {
        var output = (
            await Child.RunAsync(
                "wrk",
                [
                    "-t1",
                    "-c32",
                    $"-d{seconds}s",
                    "--timeout",
                    "10s",
                    .. script is null ? Array.Empty<string>() : ["-s", script],
                    url,
                ]
            )
        )
            .Expect()
            .Output;
        var errors = Failures().Matches(output).Sum(match => long.Parse(match.Groups[1].Value));
        return (
            double.Parse(Rate().Match(output).Groups[1].Value),
            long.Parse(Requests().Match(output).Groups[1].Value),
            errors
        );
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+")]
    private static partial Regex Address();

    [GeneratedRegex(@"Requests/sec:\s+([\d.]+)")]
    private static partial Regex Rate();

    [GeneratedRegex(@"(\d+) requests in")]
    private static partial Regex Requests();

    [GeneratedRegex(@"(?:connect|read|write|timeout|responses:) (\d+)")]
    private static partial Regex Failures();
}
