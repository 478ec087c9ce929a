using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// Ipeadata's OData replies: a long table whose dates are local midnights, which mean the day as written.
/// </summary>
internal sealed class IpeadataLayout : ILayout
{
    public string Name => "ipeadata";

    public Action? Match(Sheet sheet)
    {
        var table = sheet.Table;
        if (table is null || !table.Has("valdata") || !table.Has("valvalor"))
            return null;

        return () => Read(table, sheet.Draft);
    }

    private void Read(DatedTable table, Draft draft)
    {
        draft.SuggestDataset(Name);
        LongLayout.Read(LongColumns.Of(table), draft);
    }
}
