using Archive.Core;
using Archive.Queries.Contracts;

namespace Archive.Queries;

/// <summary>Values as of a moment, or each period's nth release.</summary>
internal static class GetQuery
{
    public static Table Run(InformationSet everything, GetRequest request)
    {
        var layout = OptionChecks.OneOf(
            request.Layout ?? (request.Wide ? "wide" : "long"),
            GetRequest.Layouts,
            "layout"
        );
        OptionChecks.CheckRange(request.From, request.To);
        var asked = SeriesSelection.Of(everything, request.Series, request.Dataset);
        var choice =
            request.Release is null ? null
            : ReleaseChoice.Parse(request.Release) is var parsed && parsed != ReleaseChoice.Latest ? parsed
            : null;

        var columns = new List<PanelColumn>();
        var notes = new List<string>();
        var released = new List<object?[]>();
        var picks = new List<Released>();
        foreach (var series in asked)
        {
            var known = everything.Known(request.AsOf, series);
            if (request.Shape.Read(known, series) is not { } cells)
            {
                if (request.Series.Contains(series.Name) || request.Series.Contains(series.ToString()))
                    notes.Add(SeriesSelection.StartsLater(everything, series, request.AsOf));
                continue;
            }
            if (choice is not null)
            {
                var picked = choice
                    .Pick(known, series, request.Shape)
                    .Where(one => OptionChecks.InRange(one.Period, request.From, request.To))
                    .ToArray();
                released.AddRange(
                    picked.Select(one =>
                        new object?[]
                        {
                            series,
                            one.Period,
                            one.Value,
                            known.Describe(one.Published, series),
                            one.IsBackHistory,
                        }
                    )
                );
                picks.AddRange(picked);
                cells = Collect(picked, cells.Frequency);
            }
            else if (cells.IsEmpty && asked.Count == 1 && known.Find(series)!.IsEmpty)
            {
                notes.Add($"{series} had been withdrawn by then; 'archive vintages' shows when.");
            }
            columns.Add(
                new(
                    series,
                    cells.Between(request.From, request.To),
                    request.Shape.Transform is null ? known.MetadataOf(series)[Metadata.Transformation] : null
                )
            );
        }
        if (columns.Count == 0)
            throw SeriesSelection.TooEarly(everything, asked, request.AsOf);
        notes.AddRange(
            columns
                .SelectMany(column => BasisNotes.For(everything.Known(request.AsOf, column.Series), column.Series))
                .Take(1)
        );
        if (notes.Count == 0 && columns.All(column => column.Cells.IsEmpty))
            notes.Add("No period that was asked for has such a value; 'archive series' shows the periods held.");
        notes.AddRange(choice?.GapNotes(picks) ?? []);
        if (choice is { IsCounted: true } && picks.Count(one => one.IsBackHistory) is var backHistory and > 0)
        {
            notes.Add(
                $"{backHistory} of these periods were already history in the first vintage that holds them (column back_history of the long layout). "
                    + $"Their releases are counted from that vintage, so they need not be {choice.Description}."
            );
        }
        var table = layout switch
        {
            "wide" => PanelLayouts.Wide(columns),
            "fred-md" => PanelLayouts.FredMd(columns),
            _ => choice is null
                ? PanelLayouts.Long(columns)
                : new("values", ["series", "period", "value", "published", "back_history"], released),
        };
        return table with { Notes = notes };
    }

    private static Observations Collect(Released[] picked, Frequency frequency)
    {
        var builder = new ObservationsBuilder(frequency);
        foreach (var one in picked)
            builder.Put(one.Period.Index, one.Value);
        return builder.Build();
    }
}
