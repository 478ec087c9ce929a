using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Contracts;
using Archive.Experiments.Scoring;
using Archive.Formats;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Data;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;
using NodaTime;

namespace Archive.UseCases.Demo;

/// <summary>
/// The whole job on the simulated economy, through the same use cases as the commands. A second run adds nothing.
/// </summary>
internal static class RunDemo
{
    private const string ExperimentName = "demo";

    private const string ExperimentText = """
        # Nowcasts of a simulated economy's GDP growth, made again at every release.
        name = "demo"
        dataset = "demo"
        target = "gdp"
        transform = "pch"
        predictors = ["confidence", "industry", "retail", "services", "activity"]
        horizons = [-1, 0]
        origins = { from = 2021-04-01, to = 2024-12-31, every = "release" }

        [[model]]
        kind = "rw"

        [[model]]
        kind = "ar"
        lags = 1

        [[model]]
        kind = "di"
        lags = 1
        factors = 1

        """;

    private static readonly LocalDate WatchFrom = new(2024, 7, 1);
    private static readonly TimePeriod RevisedQuarter = TimePeriod.Quarter(2023, 2);
    private static readonly TimePeriod NowcastQuarter = TimePeriod.Quarter(2024, 3);

    /// <summary>Shows each step as it ends. False when the replay differs.</summary>
    public static async Task<bool> RunAsync(Session session, Func<Table, Task> show, CancellationToken cancel)
    {
        // The later releases arrive while the experiment is watched, and so bring their own forecasts.
        var releases = SimulatedEconomy.Releases();
        await ImportAsync(session, releases.Where(IsBeforeWatch), cancel);
        await RunExperiment.RunAsync(session, ExperimentFile.Parse(ExperimentText, "demo.toml"), watch: true, cancel);
        await ImportAsync(session, releases.Where(release => !IsBeforeWatch(release)), cancel);

        var records = await ExperimentRecords.LoadAsync(session, ExperimentName);
        await show(HistoryStep(records));
        await show(NowcastStep(records));
        await show(ScoreStep(records));

        var replay = await ReplayRecords.RunAsync(session, ExperimentName);
        await show(ReplayStep(replay));
        return replay.Passed;
    }

    private static bool IsBeforeWatch(Release release) => release.Published!.Value.When.Day < WatchFrom;

    private static Task<Report> ImportAsync(Session session, IEnumerable<Release> releases, CancellationToken cancel)
    {
        var file = new ImportedFile("simulated economy", "simulated", releases, []);
        return ImportReleases.RecordAsync(session, [file], new ImportRequest { Zone = SimulatedEconomy.Zone }, cancel);
    }

    private static Table HistoryStep(ExperimentRecords records)
    {
        var history = HistoryQuery.Run(records.Data, new HistoryRequest("demo/gdp", RevisedQuarter));
        return history with
        {
            Title = $"1. One number across vintages: the GDP index for {RevisedQuarter}",
            Notes = [],
        };
    }

    private static Table NowcastStep(ExperimentRecords records)
    {
        var forecasts = records.Book.CurrentForecasts(records.Position).Select(record => record.Event);
        var nowcasts = forecasts.Where(forecast => forecast.Period == NowcastQuarter && forecast.Model == "di");
        var rows = new List<object?[]>();
        foreach (var nowcast in nowcasts.OrderBy(forecast => forecast.Origin))
        {
            var released = string.Join(", ", SeriesReleasedAt(records.Data, nowcast.Origin));
            rows.Add([records.OriginOf(nowcast), released, nowcast.Result.Value, nowcast.Id]);
        }

        return new Table("nowcasts", ["origin", "released", "nowcast", "id"], rows)
        {
            Title = $"2. The factor model's nowcast of growth in {NowcastQuarter} (%), as releases arrived",
        };
    }

    private static IEnumerable<string> SeriesReleasedAt(InformationSet data, Instant instant) =>
        data.Series(SimulatedEconomy.Dataset)
            .Where(series => data.Releases(series).Any(release => release.Published == instant))
            .Select(series => series.Name);

    private static Table ScoreStep(ExperimentRecords records)
    {
        var evaluation = Evaluation.Score(records.Data, records.Book, new EvaluationRequest());
        return ModelScore.ToTable(evaluation.Scores) with
        {
            Title = "3. Scores against first releases; a ratio under 1 beats the random walk",
        };
    }

    private static Table ReplayStep(ReplayResult replay)
    {
        var counts = replay.Records.CountBy(record => record.Verdict);
        var rows = counts.Select(count => new object?[] { count.Key, count.Value });
        return new Table("replay", ["verdict", "forecasts"], [.. rows])
        {
            Title = "4. Every forecast made again from the ledger, and compared bit for bit",
        };
    }
}
