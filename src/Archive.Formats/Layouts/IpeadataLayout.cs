namespace Archive.Formats.Layouts;

/// <summary>Ipeadata's OData replies: a long table whose dates are local midnights, which mean the day as written.</summary>
internal sealed class IpeadataLayout : ILayout
{
    public string Name => "ipeadata";

    public Action? Match(Sheet sheet) =>
        sheet.Table is { } table && table.Has("valdata") && table.Has("valvalor")
            ? () =>
            {
                sheet.Draft.SuggestDataset(Name);
                LongLayout.Read(LongColumns.Of(table), sheet.Draft);
            }
            : null;
}
