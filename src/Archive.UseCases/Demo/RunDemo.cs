using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Scoring;
using Archive.Formats;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Data;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;
using NodaTime;

namespace Archive.UseCases.Demo;

/// <summary>The whole job on the simulated economy, through the same use cases as the commands. A second tour adds nothing.</summary>
internal static class RunDemo
{
    public const string ExperimentText = """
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
    private static readonly TimePeriod Revised = TimePeriod.Quarter(2023, 2);
    private static readonly TimePeriod Nowcast = TimePeriod.Quarter(2024, 3);

    /// <summary>Shows each step as it ends. False when the replay differs.</summary>
    public static async Task<bool> RunAsync(Session session, Func<Table, Task> show, CancellationToken cancel)
    {
        var releases = SimulatedEconomy.Releases().ToLookup(release => release.Published!.Value.When.Day < WatchFrom);
        await ImportAsync(session, releases[true], cancel);
        await RunExperiment.RunAsync(session, ExperimentFile.Parse(ExperimentText, "demo.toml"), watch: true, cancel);
        await ImportAsync(session, releases[false], cancel);

        var records = await ExperimentRecords.LoadAsync(session, "demo");
        var history = HistoryQuery.Run(records.Data, new("demo/gdp", Revised));
        await show(history with { Title = $"1. One number across vintages: the GDP index for {Revised}", Notes = [] });
        await show(Nowcasts(records));
        var scores = Evaluation.Run(records.Data, records.Book, new()).Tables[0];
        await show(
            scores with
            {
                Title = "3. Scores against first releases; a ratio under 1 beats the random walk",
                Notes = [],
            }
        );

        var replay = await ReplayRecords.RunAsync(session, "demo");
        await show(
            new(
                "replay",
                ["verdict", "forecasts"],
                [
                    .. replay
                        .Report.Tables[0]
                        .Rows.CountBy(row => row[1]!)
                        .Select(count => new object?[] { count.Key, count.Value }),
                ]
            )
            {
                Title = "4. Every forecast made again from the ledger, and compared bit for bit",
            }
        );
        return replay.Passed;
    }

    private static Task<Report> ImportAsync(Session session, IEnumerable<Release> releases, CancellationToken cancel) =>
        ImportReleases.RecordAsync(
            session,
            [new ImportedFile("simulated economy", "simulated", releases, [])],
            new() { Zone = SimulatedEconomy.Zone },
            cancel
        );

    private static Table Nowcasts(ExperimentRecords records)
    {
        var inputs = records.Data.Series(SimulatedEconomy.Dataset);
        var rows = records
            .Book.CurrentForecasts(records.Position)
            .Select(record => record.Event)
            .Where(forecast => forecast.Period == Nowcast && forecast.Model == "di")
            .OrderBy(forecast => forecast.Origin)
            .Select(forecast =>
                new object?[]
                {
                    records.OriginOf(forecast),
                    string.Join(
                        ", ",
                        inputs
                            .Where(series =>
                                records.Data.Releases(series).Any(release => release.Published == forecast.Origin)
                            )
                            .Select(series => series.Name)
                    ),
                    forecast.Result.Value,
                    forecast.Id,
                }
            );
        return new("nowcasts", ["origin", "released", "nowcast", "id"], [.. rows])
        {
            Title = $"2. The factor model's nowcast of growth in {Nowcast} (%), as releases arrived",
        };
    }
}
