using Archive.Core;
using Archive.Formats;
using Archive.Formats.Submissions;
using Archive.UseCases.Access;
using Archive.UseCases.Data;
using Archive.UseCases.Forecasts;
using Archive.Web.Routing;

namespace Archive.Web.Api;

/// <summary>Uploads of releases and forecasts. The body is the file; no parameter can name a path or an address to read.</summary>
internal static class WriteRoutes
{
    private static readonly Parameter Name = new(
        "name",
        "The file's name, which the ledger keeps and which may give the publication time. Default: upload.csv."
    );
    private static readonly Parameter Dataset = new(
        "dataset",
        "The dataset to add to. Default: named after the layout or the file."
    );
    private static readonly Parameter Published = new(
        "published",
        "When it was published, if the content does not say. Default: from the name, else now."
    );
    private static readonly Parameter Zone = new(
        "zone",
        "A new dataset's time zone, such as America/Sao_Paulo. Default: UTC."
    );
    private static readonly Parameter Series = new("series", "The name of the series in a file that holds one.");
    private static readonly Parameter Layout = new(
        "layout",
        "The file's layout, where detection picks the wrong one: the command line's --format."
    );
    private static readonly Parameter Frequency = new(
        "frequency",
        "The series' frequency, where the periods do not show it."
    );
    private static readonly Parameter Partial = new(
        "partial",
        "Only add: periods that the file leaves out are not withdrawn.",
        Parameter.Flag
    );
    private static readonly Parameter Delay = new(
        "delay",
        "Simulate releases, each period published this many days after its end.",
        Parameter.Whole
    );
    private static readonly Parameter KeepSource = new(
        "keep_source",
        "Store the file's own bytes in the ledger too.",
        Parameter.Flag
    );
    private static readonly Parameter DryRun = new(
        "dry_run",
        "Say what was understood, and store nothing.",
        Parameter.Flag
    );
    private static readonly Parameter DateOrder = new(
        "date_order",
        "How to read dates such as 03/04/2020: dmy or mdy."
    );
    private static readonly Parameter DateSystem = new(
        "date_system",
        "The year that bare day numbers such as 43831 count from: 1900 or 1904."
    );
    private static readonly Parameter Decimal = new("decimal", "How to read numbers such as 1.234: point or comma.");
    private static readonly Parameter Encoding = new("encoding", "The text encoding, such as latin1.");
    private static readonly Parameter Sheet = new("sheet", "The one sheet of a workbook to read, by name or number.");
    private static readonly Parameter Model = new("model", "The name for a file's one model.");
    private static readonly Parameter Target = new(
        "target",
        "SERIES, or LABEL=SERIES: what the file's target stands for.",
        Parameter.List
    );
    private static readonly Parameter Transform = new(
        "transform",
        "The transform that the values are in. Default: the file's, else the experiment's."
    );
    private static readonly Parameter FromLevels = new(
        "from_levels",
        "The values are levels: compute the transform along each forecast's own path.",
        Parameter.Flag
    );
    private static readonly Parameter[] Reading =
    [
        Name,
        Layout,
        Frequency,
        DateOrder,
        DateSystem,
        Decimal,
        Encoding,
        Sheet,
        DryRun,
    ];

    public static IReadOnlyList<Route> All { get; } =
    [
        TableRoute.Write(
            "import",
            Tokens.Import,
            "Record the releases in a file: all of them, or none.",
            [Dataset, Published, Zone, Series, Partial, Delay, KeepSource, .. Reading],
            ImportAsync
        ),
        TableRoute.Write(
            "submit",
            Tokens.Submit,
            "Record forecasts made elsewhere, with the time at which they were received.",
            [Common.Experiment, Model, Target, Transform, FromLevels, Common.Dataset, .. Reading],
            SubmitAsync
        ),
    ];

    private static async Task<Report> ImportAsync(RequestContext ask)
    {
        var options = ImportReleases.KnowingArchive(
            ask.Session,
            ReadingOf(ask) with
            {
                Published = ask.Moment(Published),
                Series = ask.Text(Series),
                Partial = ask.Flag(Partial),
                Delay = ask.Whole(Delay) is { } days ? Table.Text(days) : null,
                KeepSource = ask.Flag(KeepSource),
            }
        );
        var request = new ImportRequest
        {
            Zone = ask.Text(Zone),
            DryRun = ask.Flag(DryRun),
            Actor = ask.Actor,
        };
        var files = ReleaseReader.Read(FileName(ask), await ask.Limits.ReadBodyAsync(ask.Request), options);
        return await ImportReleases.RecordAsync(ask.Session, files, request, ask.Request.HttpContext.RequestAborted);
    }

    private static async Task<Report> SubmitAsync(RequestContext ask)
    {
        var options = new SubmitOptions
        {
            Model = ask.Text(Model),
            Targets = ask.Texts(Target),
            Transform = ask.Text(Transform),
            FromLevels = ask.Flag(FromLevels),
            Reading = ReadingOf(ask),
        };
        var files = SubmissionReader.Read(FileName(ask), await ask.Limits.ReadBodyAsync(ask.Request), options);
        return await SubmitForecasts.RunAsync(
            ask.Session,
            ask.Text(Common.Experiment)!,
            files,
            options,
            ask.Flag(DryRun),
            ask.Actor
        );
    }

    private static ImportOptions ReadingOf(RequestContext ask) =>
        new()
        {
            Dataset = ask.Text(Dataset),
            Format = ask.Text(Layout),
            Frequency = ask.Read(Frequency, text => Frequencies.Parse(text)),
            DateOrder = ask.Read(DateOrder, ImportReleases.ParseDateOrder),
            DaysFrom1904 = ask.Read(DateSystem, ImportReleases.CountsFrom1904) ?? false,
            DecimalMark = ask.Read(Decimal, ImportReleases.ParseDecimalMark),
            Encoding = ask.Text(Encoding),
            Sheet = ask.Text(Sheet),
        };

    private static string FileName(RequestContext ask) =>
        ask.Text(Name)?.Split('/', '\\')[^1] is { Length: > 0 } name ? name : "upload.csv";
}
