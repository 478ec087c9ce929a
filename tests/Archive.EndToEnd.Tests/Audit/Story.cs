using Archive.Core;
using Archive.Experiments;
using Archive.Formats;
using Archive.Formats.Submissions;
using Archive.UseCases.Audit;
using Archive.UseCases.Data;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;
using NodaTime;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>
/// A small archive in which each thing that an audit reports has happened once, on a clock that the story sets. It is
/// told once and then only read.
/// </summary>
internal sealed class Story : IClock
{
    public const string Experiment = """
        name = "lab"
        dataset = "lab"
        target = "y"
        predictors = ["x"]
        origins = [2020-03-06, 2020-03-10]

        [[model]]
        kind = "rw"

        [[model]]
        kind = "ols"
        """;

    // The positions of its entries. The experiment's four forecasts are 8 to 11, and the submitted ones 12 and 13.
    public const long Whole = 1,
        Base = 2,
        Elsewhere = 3,
        Mistake = 4,
        Revision = 5,
        Unrelated = 6,
        Registration = 7,
        FirstForecast = 8,
        Retraction = 14,
        Backfill = 15,
        LaterInput = 16,
        Outcome = 17,
        LaterWhole = 18;

    private static readonly Lazy<Task<Story>> Told = new(TellAsync);

    private Instant _now;

    public TestArchive Archive { get; private set; }

    public Session Session { get; private set; }

    /// <summary>The path of a checkpoint of the first 12 entries.</summary>
    public string Early { get; private set; }

    /// <summary>The path of an export of everything.</summary>
    public string Export { get; private set; }

    public static Task<Story> GetAsync() => Told.Value;

    public static async Task<string> ExportAsync(
        Session session,
        string path,
        string experiment = null,
        params Checkpoint[] held
    )
    {
        await using var file = File.Create(path);
        await ExportLedger.RunAsync(session, file, experiment, held, default);
        return path;
    }

    /// <summary>A new archive with the same ledger.</summary>
    public static async Task<TestArchive> CopyAsync()
    {
        var story = await GetAsync();
        var copy = await TestArchive.CreateAsync();
        var restored = await Checks.RestoreAsync(copy, story.Export);
        Assert.True(restored.Passed);
        return copy;
    }

    public Instant GetCurrentInstant() => _now;

    private static async Task<Story> TellAsync()
    {
        var story = new Story { Archive = await TestArchive.CreateAsync() };
        var session = await story.Archive.OpenAsync(story);
        story.Session = session;
        SharedServers.StopLater(async () =>
        {
            await session.DisposeAsync();
            await story.Archive.DisposeAsync();
        });

        story.Set("2020-03-11T04:00Z");
        await story.PublishInputsAsync();
        await RunExperiment.RunAsync(session, ExperimentFile.Parse(Experiment, "lab.toml"), watch: false, default);

        // 2020-03-16 is a Monday.
        await story.SubmitAsync("2020-03-16T20:00Z", 1.5);
        var early = await CreateProof.CheckpointAsync(session);
        story.Early = story.Archive.Write("early.txt", early.Text);
        await story.SubmitAsync("2020-03-18T12:00Z", 2.5);

        story.Set("2020-06-01T12:00Z");
        await RetractReleases.RunAsync(session, Mistake, Mistake, "a typing error");
        await story.PublishAsync("lab", "2020-01-10", Coverage.NamedSeries, Series("x", 36));
        await story.PublishAsync("lab", "2020-04-05", Coverage.NamedSeries, Series("x", 39));
        await story.PublishAsync("lab", "2020-04-10", Coverage.NamedSeries, Series("y", 39));
        await story.PublishAsync("lab", "2020-05-10", Coverage.WholeDataset, Series("w", 40));
        story.Export = await ExportAsync(session, story.Archive.PathOf("whole.archive"));
        return story;
    }

    private static SeriesStatement Series(string name, int months, double shift = 0)
    {
        var values = Enumerable.Range(0, months).Select(month => shift + month * month * name[0] % 17);
        return new(name, Observations.Of(TimePeriod.Month(2017, 1), [.. values]));
    }

    /// <summary>Entries 1 to 6, which are there when the experiment runs.</summary>
    private async Task PublishInputsAsync()
    {
        SeriesStatement[] whole = [Series("y", 37), Series("x", 37), Series("z", 37, shift: 9)];
        var mistake = new SeriesStatement("x", Observations.Of(TimePeriod.Month(2020, 2), 99));

        await PublishAsync("lab", "2020-02-10", Coverage.WholeDataset, whole);
        await PublishAsync("lab", "2020-03-04", Coverage.NamedSeries, Series("z", 38));
        await PublishAsync("other", "2020-03-04", Coverage.NamedSeries, Series("q", 38));
        await PublishAsync("lab", "2020-03-09", Coverage.Partial, mistake);
        await PublishAsync("lab", "2020-03-10", Coverage.NamedSeries, Series("y", 38), Series("z", 39));
        await PublishAsync("lab", "2020-03-10", Coverage.NamedSeries, Series("v", 38));
    }

    private void Set(string time) => _now = Moment.Parse(time).In(DateTimeZone.Utc);

    private Task<Report> PublishAsync(string dataset, string day, Coverage coverage, params SeriesStatement[] series)
    {
        var basis = day == "2020-03-09" ? Basis.Assumed : Basis.Stated;
        var release = new Release(dataset, new(Moment.Parse(day), basis), coverage, series, new("story", default));
        return ImportReleases.RecordAsync(
            Session,
            [new ImportedFile("story", "wide", [release], [])],
            new() { Zone = "America/Sao_Paulo" },
            default
        );
    }

    private Task<Report> SubmitAsync(string time, double value)
    {
        Set(time);
        var file = Archive.Write(
            "theirs.csv",
            $"model,origin,target,period,value\ntheirs,2020-03-16,y,2020-03,{value}\n"
        );
        return SubmitForecasts.RunAsync(Session, "lab", SubmissionReader.Read([file], new()), new());
    }
}
