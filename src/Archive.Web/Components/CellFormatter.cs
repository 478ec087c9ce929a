using Archive.Core;
using Archive.UseCases.Pages;
using Archive.Web.Localization;

namespace Archive.Web.Components;

internal enum CellStyle
{
    Plain,
    Code,
    Long,
}

/// <param name="Address">The page that it links to, if any.</param>
internal sealed record CellContent(string Text, string? Address = null, CellStyle Style = CellStyle.Plain);

/// <summary>The cells of any table as people read them, with names linked to their pages.</summary>
internal sealed class CellFormatter(PageContext page, Table table)
{
    private const double MinPValue = 0.001;
    private const int PValueDecimals = 3;
    private const int ShortIdLength = 10;
    private const int MaxUnwrappedLength = 40;

    // The columns whose cells are the program's own words, and so are translated. Names from users never are.
    private static readonly HashSet<string> WordColumns =
    [
        "kind",
        "basis",
        "role",
        "verdict",
        "frequency",
        "status",
        "phase",
        "timing",
        "relay",
        "inputs_by_origin",
        "measure",
        "form",
    ];

    private readonly Language _language = page.Language;

    public CellContent Format(object?[] row, int index, int? decimals)
    {
        var column = table.Columns[index];
        return row[index] switch
        {
            double chance when IsPValue(column) => new(FormatPValue(chance)),
            double number => new(_language.Numbers.Format(number, decimals ?? GridLayout.PublishedDecimals(number))),
            int whole and < 0 => new(_language.Numbers.Format(whole, decimals: 0)),
            bool flag => new(_language.Word(flag ? "yes" : "no")),
            SeriesId series => new(series.ToString(), page.Address("/series", ("series", series))),
            Moment moment => new(TimeText.Of(moment), IsPublication(column) ? ReleaseAddress(row) : null),
            string text => FormatEntry(row, column, text) ?? FormatText(column, text),
            var other => new(Table.Text(other)),
        };
    }

    private static bool IsPValue(string column) => column == "p" || column.EndsWith("_p", StringComparison.Ordinal);

    private static bool IsHash(string text) => text.Length == 2 * Digest.Size && text.All(char.IsAsciiHexDigit);

    private bool IsPublication(string column) => column == "published" && table.Name is "releases" or "vintages";

    private string FormatPValue(double chance) =>
        chance is >= 0 and < MinPValue
            ? $"< {_language.Numbers.Format(MinPValue, PValueDecimals)}"
            : _language.Numbers.Format(chance, PValueDecimals);

    /// <summary>In the list of the ledger's entries, where a cell leads depends on the entry's kind.</summary>
    private CellContent? FormatEntry(object?[] row, string column, string text)
    {
        if (table.Name != "entries")
            return null;

        var kind = Table.Text(row[table.IndexOf("kind")]);
        return column switch
        {
            "subject" when kind.StartsWith("release", StringComparison.Ordinal) => DatasetLink(text),
            "subject" => ExperimentLink(text),
            "detail" when kind == "release_recorded" => new(text, ReleaseAddress(row)),
            _ => null,
        };
    }

    private CellContent FormatText(string column, string text) =>
        column switch
        {
            _ when IsHash(text) => new(text, Style: CellStyle.Code),
            "id" or "replaces" or "replaced_by" => RecordLink(text),
            "experiment" => ExperimentLink(text),
            "dataset" => DatasetLink(text),
            _ when WordColumns.Contains(column) => new(_language.Word(text)),
            _ when text.Length > MaxUnwrappedLength => new(text, Style: CellStyle.Long),
            _ => new(text),
        };

    private CellContent RecordLink(string id) =>
        new(id[..Math.Min(id.Length, ShortIdLength)], page.Address("/record", ("id", id)), CellStyle.Code);

    private CellContent ExperimentLink(string name) => new(name, page.Address("/experiment", ("experiment", name)));

    private CellContent DatasetLink(string name) => new(name, page.Address("/", ("dataset", name)));

    private string? ReleaseAddress(object?[] row) =>
        page.Address("/release", ("position", row[table.IndexOf("position")]));
}
