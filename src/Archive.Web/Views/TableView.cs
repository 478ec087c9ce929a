using Archive.Core;

namespace Archive.Web.Views;

/// <summary>Tables for people: numbers rounded alike down a column, empty columns left out, and names linked to their pages.</summary>
internal static class TableView
{
    private const int MaxRows = 300;
    private const int RowsInSight = 11;
    private const int MostColumns = 40;
    private const int FewColumns = 3;
    private const int MaxPublishedDecimals = 4;

    // The columns whose cells are the program's own words, and so are translated. Names from users never are.
    private static readonly string[] Worded =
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

    /// <summary>The table under a heading, with its notes and downloads.</summary>
    public static Html Card(this View view, string? title, Table table, Source? source, Html above = default)
    {
        title ??= view.TitleOf(table);
        return Html.Of(
            $"""<section class="card"><h2>{title}</h2>{above}{view.Grid(title, table)}{view.Notes(table.Notes)}{view.Downloads(table, source)}</section>"""
        );
    }

    /// <summary>As <see cref="Card"/>, closed until it is asked for.</summary>
    public static Html Folded(this View view, Table table, Source? source) =>
        Html.Of(
            $"""
            <details class="card"><summary>{view.TitleOf(table)}</summary>{view.Grid(
                view.TitleOf(table),
                table
            )}{view.Notes(table.Notes)}{view.Downloads(table, source)}</details>
            """
        );

    public static string TitleOf(this View view, Table table) =>
        table.Name == "inputs" ? view.Translate("Inputs")
        : table.Title is { } title ? view.Language.TranslateSentence(title)
        : view.Language.Label(table.Name);

    /// <summary>A table of one row, as a list of names and values.</summary>
    public static Html Facts(this View view, Table table) =>
        Html.Of(
            $"""
        <dl>{table.Columns.Index().Where(column => Table.Text(table.Rows[0][column.Index]) != "").Select(column =>
            Html.Of($"<div><dt>{view.Language.Label(column.Item)}</dt><dd>{view.Cell(table, table.Rows[0], column.Index, decimals: null)}</dd></div>"))}</dl>
        """
        );

    public static Html Grid(this View view, string title, Table table)
    {
        if (table.Rows.Count == 0)
            return Html.Of($"""<p class="note">{view.Translate("There is nothing to list.")}</p>""");
        object?[][] rows = [.. table.Rows.Take(MaxRows)];
        var columns = table
            .Columns.Index()
            .Where(column => rows.Any(row => Table.Text(row[column.Index]) != ""))
            .Select(column =>
                (
                    column.Index,
                    Name: column.Item,
                    Class: rows.Any(row => row[column.Index] is double or int or long) ? "number" : "text",
                    Decimals: Decimals(rows, column.Index)
                )
            )
            .ToArray();
        var extent =
            rows.Length < table.Rows.Count
                ? view.Translate("Only part of its {0} rows is shown; the download has them all.", table.Rows.Count)
            : columns.Length > MostColumns
                ? view.Translate("Only part of its {0} columns is shown; the download has them all.", columns.Length)
            : rows.Length > RowsInSight ? view.Translate("{0} rows.", rows.Length)
            : null;
        columns = [.. columns.Take(MostColumns)];
        return Html.Of(
            $"""
            <div class="scroll{(
                columns.Length <= FewColumns ? " narrow" : ""
            )}" tabindex="0" role="group" aria-label="{title}"><table>
            <thead><tr>{columns.Select(column =>
                Html.Of($"""<th scope="col" class="{column.Class}">{view.Language.Label(column.Name)}</th>""")
            )}</tr></thead>
            <tbody>{rows.Select(row =>
                Html.Of(
                    $"<tr>{columns.Select(column => Html.Of($"""<td class="{column.Class}">{view.Cell(table, row, column.Index, column.Decimals)}</td>"""))}</tr>"
                )
            )}</tbody>
            </table></div>{Html.When(extent is not null, $"""<p class="note">{extent}</p>""")}
            """
        );
    }

    /// <summary>The table with only some of its columns, in the order named.</summary>
    public static Table Only(this Table table, params string[] columns)
    {
        int[] kept = [.. columns.Select(name => table.Columns.ToList().IndexOf(name)).Where(index => index >= 0)];
        return table with
        {
            Columns = Array.ConvertAll(kept, index => table.Columns[index]),
            Rows = [.. table.Rows.Select(row => Array.ConvertAll(kept, index => row[index]))],
        };
    }

    /// <summary>
    /// Published figures keep their own decimals, and computed ones get four digits of the column's largest. Null where sizes differ so much that each needs
    /// its own.
    /// </summary>
    private static int? Decimals(object?[][] rows, int column)
    {
        double[] sizes = [.. rows.Select(row => row[column]).OfType<double>().Where(double.IsFinite).Select(Math.Abs)];
        if (sizes.Any(size => size >= 1e4) && sizes.Any(size => size is > 0 and < 100))
            return null;
        return PublishedDecimals(sizes)
            ?? (
                sizes.Max() is >= 1e-5 and < 1e15 and var largest
                    ? Math.Max(largest < 10 ? 3 : 2, Language.DecimalsFor(largest) - 1)
                    : null
            );
    }

    /// <summary>The fewest decimals that show them all exactly; null where that takes many.</summary>
    private static int? PublishedDecimals(params double[] values) =>
        Enumerable
            .Range(0, MaxPublishedDecimals + 1)
            .Cast<int?>()
            .FirstOrDefault(decimals =>
                values.All(value => Math.Abs(value) < 1e15 && Math.Round(value, decimals!.Value) == value)
            );

    private static Html Cell(this View view, Table table, object?[] row, int column, int? decimals) =>
        (table.Columns[column], row[column]) switch
        {
            ("p" or [.., '_', 'p'], double and >= 0 and < 0.001) => Html.Of($"&lt; {view.Language.Number(0.001, 3)}"),
            ("p" or [.., '_', 'p'], double chance) => Html.Of($"{view.Language.Number(chance, 3)}"),
            (_, double number) => Html.Of($"{view.Language.Number(number, decimals ?? PublishedDecimals(number))}"),
            (_, int whole and < 0) => Html.Of($"{view.Language.Number(whole, 0)}"),
            ("subject", string name) when table.Name == "entries" => Table
                .Text(row[2])
                .StartsWith("release", StringComparison.Ordinal)
                ? view.Link(name, "/", ("dataset", name))
                : view.Link(name, "/experiment", ("experiment", name)),
            ("detail", string source) when table.Name == "entries" && row[2] is "release_recorded" => view.Link(
                source,
                "/release",
                ("position", row[0])
            ),
            (_, string { Length: 2 * Digest.Size } hash) when hash.All(char.IsAsciiHexDigit) => Html.Of(
                $"<code>{hash}</code>"
            ),
            (_, bool flag) => Html.Of($"{(flag ? view.Translate("yes") : view.Translate("no"))}"),
            (_, SeriesId series) => view.Link(series, "/series", ("series", series)),
            ("id" or "replaces" or "replaced_by", string id) => view.Link(
                Html.Of($"<code>{id[..Math.Min(id.Length, 10)]}</code>"),
                "/record",
                ("id", id)
            ),
            ("experiment", string name) => view.Link(name, "/experiment", ("experiment", name)),
            ("dataset", string name) => view.Link(name, "/", ("dataset", name)),
            ("published", Moment published) when table.Name is "releases" or "vintages" => view.Link(
                Language.Brief(published),
                "/release",
                ("position", row[table.Columns.ToList().IndexOf("position")])
            ),
            (_, Moment moment) => Html.Of($"{Language.Brief(moment)}"),
            (var name, string word) when Worded.Contains(name) => Html.Of($"{view.Translate(word)}"),
            (_, string { Length: > 40 } words) => Html.Of($"""<span class="long">{words}</span>"""),
            (_, var other) => Html.Of($"{other}"),
        };
}
