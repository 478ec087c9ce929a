using System.Text.Json;
using System.Text.Json.Serialization;
using Archive.Core;
using Archive.Web.Views;

namespace Archive.Web.Charts;

internal enum ChartKind
{
    Lines,
    Bars,
    Heat,
}

internal enum Axis
{
    Time,
    Number,
    Countdown,
}

internal enum Stroke
{
    Solid,
    Step,
    Dashed,
    Hair,
    Dots,
    Band,
}

/// <summary>One line of a chart, or its bars or cells.</summary>
/// <param name="Points">
/// On a line: x, y, and then perhaps a remark and a record's id; a null y breaks it. A band has x, lower and upper.
/// A bar has its label, start and end, and whether it is a total. A cell has its column, row, shade and value.
/// </param>
internal sealed record Line(string Name, IReadOnlyList<object?[]> Points, Stroke Stroke = Stroke.Solid, int Colour = 0)
{
    /// <summary>The colours of what happened, and of what is only background.</summary>
    public const int Ink = -1,
        Grey = -2;

    public static Line Of(string name, Observations? cells, int colour) =>
        new(name, [.. cells?.Rows().Select(row => new object?[] { row.Period, row.Value }) ?? []], Colour: colour);
}

/// <summary>One of the pictures that a chart can show.</summary>
internal sealed record Frame(string Label, IReadOnlyList<Line> Lines)
{
    /// <summary>The first and last x of each shaded stretch; null runs to the edge.</summary>
    public IReadOnlyList<object?[]>? Shades { get; init; }

    /// <summary>What to say of an x, whichever line is pointed at.</summary>
    public IReadOnlyDictionary<string, string>? Remarks { get; init; }
}

/// <summary>What charts.js draws. It holds data and no instruction, so nothing in it can run.</summary>
/// <param name="Id">Names the chart in an address' fragment, which keeps the frame chosen.</param>
internal sealed record Chart(string Id, string Title, string Subtitle, IReadOnlyList<Frame> Frames)
{
    private const int MaxPoints = 150_000;
    private const int MaxFrames = 400;

    private static readonly int[] YearsInSight = [1, 5, 10];

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase), new CellConverter() },
    };

    public ChartKind Kind { get; init; }

    public Axis X { get; init; }

    public Axis Y { get; init; } = Axis.Number;

    public string? XTitle { get; init; }

    /// <summary>The label of the choice among frames.</summary>
    public string? Chooser { get; init; }

    /// <summary>The label of the frame to show first.</summary>
    public string? Chosen { get; init; }

    /// <summary>True where the lines end together, so that each can have its name beside it.</summary>
    public bool LabelsEnds { get; init; }

    /// <summary>The label of a box that shows the bands, which then start hidden. Null where they are always shown.</summary>
    public string? Bands { get; init; }

    /// <summary>The frames that fit in a page, in the order given.</summary>
    public static IReadOnlyList<Frame> Fitting(IEnumerable<Frame> frames)
    {
        var points = 0;
        return
        [
            .. frames
                .Take(MaxFrames)
                .TakeWhile(
                    (frame, index) => (points += frame.Lines.Sum(line => line.Points.Count)) <= MaxPoints || index == 0
                ),
        ];
    }

    /// <param name="below">What follows the picture: more controls, notes and downloads.</param>
    public Html Render(View view, Html below)
    {
        var options = Frames.Select(frame =>
            Html.Of($"<option{Html.When(frame.Label == Chosen, $" selected")}>{frame.Label}</option>")
        );
        var data = JsonSerializer.Serialize(
            new
            {
                Kind,
                X,
                Y,
                XTitle,
                LabelsEnds,
                Frames,
                Record = view.Request is null ? null : view.Address("/record"),
            },
            Json
        );
        var ranges = YearsInSight.Select(years =>
            Html.Of($"""<button value="{years}">{view.Count(years, "{0} year", "{0} years")}</button>""")
        );
        return Html.Of(
            $"""
            <section class="card chart" id="{Id}"><div class="top"><div><h2>{Title}</h2><p class="subtitle">{Subtitle}</p></div>
            {Html.When(
                Frames.Count > 1,
                $"""<label>{Chooser}<select class="frames">{options}</select></label>"""
            )}</div>
            <div class="keys"><div class="legend"></div>{Html.When(
                Bands is not null,
                $"""<label class="bands"><input type="checkbox">{Bands}</label>"""
            )}
            <div class="ranges" hidden>{ranges}<button value="">{view.Translate("All")}</button></div></div>
            <div class="plot" tabindex="0" role="img" aria-label="{Title}. {Subtitle}"></div><p class="spoken" aria-live="polite"></p>
            <script type="application/json">{Html.Trusted(data)}</script>{below}</section>
            """
        );
    }

    private sealed class CellConverter : JsonConverter<object>
    {
        public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) =>
            Formats.Writers.JsonTableWriter.WriteCell(writer, value);
    }
}
