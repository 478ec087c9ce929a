using Archive.Core;
using Archive.UseCases.Data;
using Archive.Web.Http;

namespace Archive.Web.Api;

internal sealed record ImportParameters(
    [property: Query("dataset", "The dataset to add to. Default: named after the layout or the file.")]
        TextValue Dataset,
    [property: Query(
        "published",
        "When it was published, if the content does not say. Default: from the name, else now."
    )]
        MomentValue Published,
    [property: Query("zone", "A new dataset's time zone, such as America/Sao_Paulo. Default: UTC.")] TextValue Zone,
    [property: Query("series", "The name of the series in a file that holds one.")] TextValue Series,
    [property: Query("partial", "Only add: periods that the file leaves out are not withdrawn.")] FlagValue Partial,
    [property: Query("delay", "Simulate releases, each period published this many days after its end.")]
        WholeValue Delay,
    [property: Query("keep_source", "Store the file's own bytes in the ledger too.")] FlagValue KeepSource
);

internal sealed record SubmitParameters(
    [property: Query("experiment", Help.Experiment, IsRequired = true)] TextValue Experiment,
    [property: Query("model", "The name for a file's one model.")] TextValue Model,
    [property: Query("target", "SERIES, or LABEL=SERIES: what the file's target stands for.")] ListValue Target,
    [property: Query("transform", "The transform that the values are in. Default: the file's, else the experiment's.")]
        TextValue Transform,
    [property: Query("from_levels", "The values are levels: compute the transform along each forecast's own path.")]
        FlagValue FromLevels,
    [property: Query("dataset", Help.Dataset)] TextValue Dataset
);

/// <summary>How to read the body of any upload.</summary>
internal sealed record FileParameters(
    [property: Query(
        "name",
        "The file's name, which the ledger keeps and which may give the publication time. Default: upload.csv."
    )]
        TextValue Name,
    [property: Query("layout", "The file's layout, where detection picks the wrong one: the command line's --format.")]
        TextValue Layout,
    [property: Query("frequency", "The series' frequency, where the periods do not show it.")] TextValue Frequency,
    [property: Query("date_order", "How to read dates such as 03/04/2020: dmy or mdy.")] TextValue DateOrder,
    [property: Query("date_system", "The year that bare day numbers such as 43831 count from: 1900 or 1904.")]
        TextValue DateSystem,
    [property: Query("decimal", "How to read numbers such as 1.234: point or comma.")] TextValue Decimal,
    [property: Query("encoding", "The text encoding, such as latin1.")] TextValue Encoding,
    [property: Query("sheet", "The one sheet of a workbook to read, by name or number.")] TextValue Sheet,
    [property: Query("dry_run", "Say what was understood, and store nothing.")] FlagValue DryRun
)
{
    /// <summary>The name without any folder before it.</summary>
    public string FileName()
    {
        var name = Name.Text?.Split('/', '\\')[^1];
        return string.IsNullOrEmpty(name) ? "upload.csv" : name;
    }

    public ReadingOptions ToReadingOptions(string? dataset) =>
        new()
        {
            Dataset = dataset,
            Format = Layout.Text,
            Frequency = Frequency.Parse(text => Frequencies.Parse(text)),
            DayFirst = DateOrder.Parse(ReadingOptions.ParseDayFirst),
            DaysFrom1904 = DateSystem.Parse(ReadingOptions.ParseDaysFrom1904) ?? false,
            DecimalComma = Decimal.Parse(ReadingOptions.ParseDecimalComma),
            Encoding = Encoding.Text,
            Sheet = Sheet.Text,
        };
}
