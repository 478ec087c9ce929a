using Archive.Core;
using Archive.Formats.Drafts;
using Archive.Formats.Files;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// A side file imported by itself: it describes series of the dataset that the user names, from its own publication
/// time on.
/// </summary>
internal sealed class MetadataLayout : ILayout
{
    public string Name => "metadata";

    public Action? Match(Sheet sheet)
    {
        var isNamed = sheet.IsNamed(this);
        var holdsData = sheet.Table is { } table && (table.Has(ColumnNames.Period) || table.Has(ColumnNames.Value));
        if (holdsData && !isNamed)
            return null;

        var described = SeriesSheet.Find(sheet.Grid);
        if (described is null)
            return null;

        return isNamed || described.HasEachSeriesOnce ? () => Read(described, sheet.Draft) : null;
    }

    private static void Read(SeriesSheet described, Draft draft)
    {
        if (draft.Options.Dataset is null || draft.Options.Delay is not null || draft.SeriesNames.Count > 0)
            throw NoObservations.Because(
                "It describes series and holds no values.",
                draft.File.Place,
                "Give it to the import of their values with --metadata or --delay, "
                    + "or name their dataset with --dataset."
            );

        var frequencies = described.Frequencies();
        foreach (var (name, metadata) in described.Metadata(draft.Notes))
        {
            var noValues = Observations.Empty(frequencies.GetValueOrDefault(name) ?? Frequency.Monthly);
            draft.Add(published: null, Coverage.Partial, name, noValues, metadata);
        }

        draft.Notes.Add(
            "These descriptions hold from this file's publication time on. "
                + "For earlier vintages, import their values again with --metadata."
        );
    }
}
