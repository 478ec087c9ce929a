using Archive.Core;
using Archive.Web.Views;

namespace Archive.Web.Charts;

/// <summary>Finds the picture for a table of an explanation or an analysis, by its name and its columns.</summary>
internal sealed class TableCharts(View view, Report report, Table table, string id)
{
    private const int MaxBars = 15;
    private const double SmallestStep = 0.01;

    private static readonly string[] NotDrawn = ["lower", "upper", "published", "seasonal"];
    private static readonly string[] ResponseColumns = ["series", "shock", "horizon", "value", "lower", "upper"];

    // Where several analyses share a report, each table's name begins with its analysis' and a dot.
    private readonly string _name = table.Name[(table.Name.LastIndexOf('.') + 1)..];

    public IEnumerable<Chart> All() =>
        (_name, table.Columns.ToArray()) switch
        {
            _ when table.Rows.Count == 0 => [],
            ("news", [_, _, ..]) =>
            [
                Waterfall(table.Only("series", "total").Rows.SkipLast(1), view.Translate("Change in the forecast")),
            ],
            ("contributions", _) => [Waterfall(table.Only("term", "contribution").Rows, view.Translate("Forecast"))],
            ("importance-by-series" or "importance-by-category", _) => [Bars("permutation")],
            ("selection-by-series" or "selection-by-category", _) => [Bars("selected")],
            ("categories", _) => [Bars("commonality") with { Title = view.Translate("Commonality by category") }],
            ("responses" or "variance", _) => [Responses()],
            ("moves", _) => [Moves()],
            ("trends", _) =>
            [
                Paths(["value", "trend", "vahid_engle_trend"]),
                Paths(["cycle", "vahid_engle_cycle"]) with
                {
                    Id = $"{id}-cycles",
                    Title = view.Translate("Cycles"),
                },
            ],
            ("index", _) =>
            [
                Paths(["value"]) with
                {
                    Title = view.Translate("Coincident indexes, {0} = 100", table.Rows[0][1]),
                },
            ],
            ("shocks", _) => [Paths(["value"])],
            (_, ["series", "period", .. var rest]) when _name is not ("releases" or "diff") =>
            [
                Paths([.. rest.Except(NotDrawn)]),
            ],
            ("regime-probabilities", _) => [Lines([Drawn("", table, ["filtered", "smoothed"])])],
            ("coefficient-paths", [_, .. var terms]) => [Lines([Drawn("", table, terms)])],
            _ => [],
        };

    /// <summary>What a title has in brackets at its end goes under it.</summary>
    private Chart Lines(IEnumerable<Frame> frames, string subtitle = "")
    {
        var title = view.TitleOf(table);
        if (subtitle == "" && title.Split(" (", 2) is [var head, [var first, .. var aside, ')']])
            (title, subtitle) = (head, char.ToUpperInvariant(first) + aside);
        return new(id, title, subtitle, Chart.Fitting(frames)) { Chooser = view.Translate("Series") };
    }

    /// <summary>A bar's label. A series goes by its title, and keeps any lag after it.</summary>
    private string Label(object? cell)
    {
        var text = Table.Text(cell);
        var name = text.Split(" (t")[0];
        return view.Data?.Match(name) is [var series] && series.ToString() == name
                ? (view.Data.MetadataOf(series)[Metadata.Title] ?? series.Name) + text[name.Length..]
            : text is "mean" or "constant" or "baseline" or "All" ? view.Language.Label(text)
            : text;
    }

    /// <summary>Steps that add up to a total. The smallest are summed as one.</summary>
    private Chart Waterfall(IEnumerable<object?[]> rows, string total)
    {
        var steps = rows.Where(row => row[1] is double size && size != 0)
            .Select(row => (Label: Label(row[0]), Size: (double)row[1]!))
            .ToList();
        var small = steps
            .OrderByDescending(step => Math.Abs(step.Size))
            .Where(
                (step, rank) =>
                    rank >= MaxBars || Math.Abs(step.Size) < SmallestStep * steps.Max(other => Math.Abs(other.Size))
            )
            .ToHashSet();
        if (small.Count > 1)
            steps =
            [
                .. steps.Where(step => !small.Contains(step)),
                (view.Translate("{0} others", small.Count), small.Sum(step => step.Size)),
            ];
        var level = 0.0;
        object?[][] bars = [.. steps.Select(step => new object?[] { step.Label, level, level += step.Size })];
        return Lines([new("", [new("", [.. bars, [total, 0.0, level, true]])])]) with { Kind = ChartKind.Bars };
    }

    private Chart Bars(string column)
    {
        var bars = table
            .Only(table.Columns[0], column)
            .Rows.Select(row => new[] { Label(row[0]), 0, row[1] })
            .Take(2 * MaxBars);
        var subtitle =
            view.Language.Label(column)
            + (
                table.Rows.Count > 2 * MaxBars
                    ? view.Translate(", the first {0} of {1}", 2 * MaxBars, table.Rows.Count)
                    : ""
            );
        return Lines([new("", [new("", [.. bars])])], subtitle) with { Kind = ChartKind.Bars };
    }

    /// <summary>A frame for each series, with its recessions shaded where the report dates them.</summary>
    private Chart Paths(string[] columns)
    {
        var recessions = report
            .Tables.FirstOrDefault(other => other.Name == $"{table.Name[..^_name.Length]}recessions")
            ?.Only("series", "peak", "trough")
            .Rows.ToLookup(row => Table.Text(row[0]));
        var keys = table
            .Only("series", "table", "column")
            .Rows.Select(key => string.Join(" · ", key.Select(Table.Text)));
        var frames = Chart.Fitting(
            table
                .Rows.Zip(keys)
                .GroupBy(row => row.Second, row => row.First)
                .Select(own =>
                    Drawn(own.Key, table with { Rows = [.. own] }, columns) with
                    {
                        Shades = recessions?[own.Key].Select(row => row[1..]).ToArray(),
                    }
                )
        );
        string?[] remarks =
        [
            frames is [var only] ? only.Label : null,
            recessions is null ? null : view.Translate("Recessions are shaded, from peak to trough"),
        ];
        return Lines(frames, string.Join(". ", remarks.OfType<string>()));
    }

    private Frame Drawn(string label, Table own, string[] columns)
    {
        var lines = columns
            .Select(column => own.Only("period", column))
            .Where(pair => pair.Rows.Any(row => row[^1] is double))
            .Select((pair, index) => new Line(view.Language.Label(pair.Columns[^1]), pair.Rows, Colour: index))
            .ToList();
        if (lines.Count > 1 && columns[0] == "value")
            lines = [.. lines.Select(line => line with { Colour = line.Colour == 0 ? Line.Grey : line.Colour - 1 })];
        if (own.Only("period", "lower", "upper") is { Columns.Count: 3 } band && lines is [var first, ..])
            lines.Add(first with { Points = band.Rows, Stroke = Stroke.Band });
        return new(label, lines);
    }

    /// <summary>A frame for each series, since the responses of one series share their units.</summary>
    private Chart Responses() =>
        Lines(
            table
                .Only(ResponseColumns)
                .Rows.GroupBy(row => Table.Text(row[0]))
                .Select(series => new Frame(
                    series.Key,
                    [
                        .. series
                            .GroupBy(row => Table.Text(row[1]))
                            .SelectMany(
                                (own, colour) =>
                                    new Line[]
                                    {
                                        new(own.Key, [.. own.Select(row => row[2..4])], Colour: colour),
                                        new(
                                            own.Key,
                                            [.. own.Select(row => new[] { row[2], row[4], row[5] })],
                                            Stroke.Band,
                                            colour
                                        ),
                                    }
                            ),
                    ]
                ))
        ) with
        {
            X = Axis.Number,
            XTitle = view.Translate("Periods after the shock"),
            LabelsEnds = true,
        };

    /// <summary>Each turning point as a line through the vintages, from its first call until it is withdrawn.</summary>
    private Chart Moves()
    {
        var rows = table.Only("kind", "period", "series", "vintage", "dated").Rows;
        var start = rows.Select(row => (Moment)row[3]!).MinBy(vintage => vintage.Day);
        var end = rows.Select(row => (Moment)row[3]!).MaxBy(vintage => vintage.Day);

        // Turns of decades ago would flatten those that were called in real time.
        var recent = rows.Where(row => ((TimePeriod)row[1]!).FirstDay.Year >= start.Day.Year - 2).ToArray();
        var frames = (recent.Length > 0 ? recent : rows)
            .GroupBy(row => Table.Text(row[2]))
            .Select(series => new Frame(
                series.Key,
                [
                    .. series
                        .GroupBy(row => (Kind: Table.Text(row[0]), Period: row[1]))
                        .Select(turn => new Line(
                            view.Translate(turn.Key.Kind),
                            [
                                .. turn.Prepend(null)
                                    .Zip(turn)
                                    .SelectMany(move =>
                                        move.Second[4] is null
                                            ?
                                            [
                                                [move.Second[3], move.First?[4]],
                                                [move.Second[3], null],
                                            ]
                                            : new[] { move.Second[3..] }
                                    ),
                                [end, turn.Last()[4]],
                            ],
                            Stroke.Step,
                            turn.Key.Kind == "peak" ? 1 : 0
                        )),
                ]
            ));
        return Lines(frames, view.Translate("The date given to each turn, from the vintage that first called it")) with
        {
            Title = view.Translate("Turning points across vintages"),
            Y = Axis.Time,
            LabelsEnds = true,
            XTitle = view.Translate("Vintage"),
        };
    }
}
