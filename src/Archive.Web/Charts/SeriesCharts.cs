using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.Web.Views;

namespace Archive.Web.Charts;

/// <summary>The pictures of one series.</summary>
/// <param name="units">What the values are in, as people read it.</param>
internal sealed class SeriesCharts(View view, InformationSet data, SeriesId series, Shape shape, string units)
{
    private const int TriangleSide = 48;

    // The periods that the triangle's first column has.
    private const int Lead = 6;

    public Chart Vintage(Moment chosen) =>
        new(
            "vintage",
            view.Translate("What the data said on a day"),
            units,
            [
                new(
                    "",
                    [
                        Line.Of(view.Translate("Latest"), shape.Read(data, series), Line.Grey),
                        Line.Of(view.Translate("As of {0}", chosen), shape.Read(data.Known(chosen, series), series), 0),
                    ]
                ),
            ]
        );

    /// <summary>Only the periods whose first release the archive saw, with the first of them; null unless there are two.</summary>
    public (Chart Chart, TimePeriod From)? FirstAndLatest()
    {
        var all = ReleaseChoice.First.Pick(data, series, shape);
        Released[] first =
        [
            .. all.Where(one => !one.IsBackHistory)
                .Skip(all.TakeWhile(one => one.Published == all[0].Published).Count(one => !one.IsBackHistory) - 1),
        ];
        return first.Length < 2
            ? null
            : (
                new(
                    "first",
                    view.Translate("First release against latest"),
                    units,
                    [
                        new(
                            "",
                            [
                                Line.Of(
                                    view.Translate("Latest"),
                                    shape.Read(data, series)!.Between(first[0].Period, first[^1].Period),
                                    0
                                ),
                                new(
                                    view.Translate("First release"),
                                    [
                                        .. first.Select(one =>
                                            new object?[]
                                            {
                                                one.Period,
                                                one.Value,
                                                Language.Brief(data.Describe(one.Published, series)),
                                            }
                                        ),
                                    ],
                                    Colour: 1
                                ),
                            ]
                        ),
                    ]
                ),
                first[0].Period
            );
    }

    /// <summary>The newest vintages by then, with the first period and vintage shown; null unless there are two.</summary>
    public (Chart Chart, TimePeriod From, Moment Since)? Triangle(Moment chosen)
    {
        var known = data.Known(chosen, series);
        (Moment Published, Observations Cells)[] vintages =
        [
            .. known
                .Vintages(series)
                .Where(vintage => vintage.Changes.Count > 0)
                .TakeLast(TriangleSide)
                .Select(vintage =>
                    (known.Describe(vintage.Published, series), shape.Read(known.AsOf(vintage.Published), series)!)
                ),
        ];
        TimePeriod[] Newest(Observations cells, int count) =>
            [.. cells.Rows().Where(row => !double.IsNaN(row.Value)).TakeLast(count).Select(row => row.Period)];

        // The rows run without a gap. A vintage that ends before them has no column.
        var rows = vintages.Length == 0 ? [] : Newest(vintages[^1].Cells, TriangleSide + Lead);
        vintages = [.. vintages.Where(vintage => rows.Any(period => !double.IsNaN(vintage.Cells[period])))];
        if (vintages.Length < 2)
            return null;
        var start = Newest(vintages[0].Cells, Lead)[0];
        TimePeriod[] periods =
        [
            .. rows.Where((period, index) => period.CompareTo(start) >= 0 || index >= rows.Length - Lead),
        ];

        Frame Shaded(string label, Func<int, TimePeriod, double> yardstick) =>
            new(
                label,
                [
                    new(
                        view.Translate("Revision"),
                        [
                            .. from vintage in vintages.Index()
                            from period in periods
                            let value = vintage.Item.Cells[period]
                            where !double.IsNaN(value)
                            select new object?[]
                            {
                                Language.Brief(vintage.Item.Published),
                                period,
                                value - yardstick(vintage.Index, period) is var change && double.IsNaN(change)
                                    ? 0
                                    : change,
                                value,
                            },
                        ]
                    ),
                ]
            );

        Frame[] frames =
        [
            Shaded(view.Translate("the first value shown"), (_, period) =>
                vintages.Select(vintage => vintage.Cells[period]).First(value => !double.IsNaN(value))
            ),
            Shaded(view.Translate("the vintage before"), (index, period) =>
                vintages[Math.Max(index - 1, 0)].Cells[period]
            ),
        ];
        var subtitle =
            $"{view.Translate("The last {0} vintages up to {1}.", vintages.Length, chosen)} {view.Translate("Each column is a vintage, and each row a period. Red is revised up, and blue down.")}";
        return (
            new("triangle", view.Translate("The revision triangle"), subtitle, frames)
            {
                Kind = ChartKind.Heat,
                Chooser = view.Translate("Compare with"),
            },
            periods[0],
            vintages[0].Published
        );
    }
}
