using System.Text.Json;
using System.Text.Json.Serialization;
using Archive.UseCases.Tables;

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

    /// <summary>Numbers that fall from left to right.</summary>
    Countdown,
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
public sealed record Chart
{
    private const int MaxPoints = 150_000;
    private const int MaxFrames = 400;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase), new CellConverter() },
    };

    internal Chart(string id, string title, string subtitle, IReadOnlyList<Frame> frames)
    {
        Id = id;
        Title = title;
        Subtitle = subtitle;
        Frames = frames;
    }

    /// <summary>A chart of one picture.</summary>
    internal Chart(string id, string title, string subtitle, IEnumerable<Line> lines)
        : this(id, title, subtitle, [new Frame("", [.. lines])]) { }

    /// <summary>Names the chart in an address' fragment, which keeps the frame chosen.</summary>
    internal string Id { get; init; }

    internal string Title { get; init; }

    internal string Subtitle { get; }

    internal IReadOnlyList<Frame> Frames { get; }

    internal ChartKind Kind { get; init; }

    internal Axis X { get; init; }

    internal Axis Y { get; init; } = Axis.Number;

    internal string? XTitle { get; init; }

    /// <summary>The label of the choice among frames.</summary>
    internal string? ChooserLabel { get; init; }

    /// <summary>The label of the frame to show first.</summary>
    internal string? ChosenFrame { get; init; }

    /// <summary>True where the lines end together, so that each can have its name beside it.</summary>
    internal bool LabelsEnds { get; init; }

    /// <summary>The label of a box that shows the bands, which then start hidden. Null to show them always.</summary>
    internal string? BandsLabel { get; init; }

    /// <summary>The first frames, as many as fit in a page, and at least one.</summary>
    internal static IReadOnlyList<Frame> Fitting(IEnumerable<Frame> frames)
    {
        var fitting = new List<Frame>();
        var points = 0;
        foreach (var frame in frames.Take(MaxFrames))
        {
            points += frame.Lines.Sum(line => line.Points.Count);
            if (points > MaxPoints && fitting.Count > 0)
                break;

            fitting.Add(frame);
        }

        return fitting;
    }

    /// <param name="recordAddress">The page that opens a point's record; null in a file.</param>
    internal string ToJson(string? recordAddress) =>
        JsonSerializer.Serialize(
            new
            {
                Kind,
                X,
                Y,
                XTitle,
                LabelsEnds,
                Frames,
                Record = recordAddress,
            },
            Json
        );

    private sealed class CellConverter : JsonConverter<object>
    {
        public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) =>
            WriteTables.WriteJsonCell(writer, value);
    }
}
