using Archive.Core;
using Archive.Formats.Writers;
using Archive.Web.Routing;

namespace Archive.Web.Views;

/// <summary>The route of the API that gives a table in full.</summary>
internal sealed record Source(string Route, params (string Name, object? Value)[] Query)
{
    /// <summary>True for a route that describes the present, and so cannot be pinned.</summary>
    public bool IsLive { get; init; }

    public Source Of(Table table) => this with { Query = [.. Query, ("table", table.Name)] };
}

/// <summary>A page before it is framed.</summary>
/// <param name="Lead">A line under the title.</param>
internal sealed record Page(string Title, Html Lead, Html Body);

/// <summary>How a page is being made: in which language, from which position, and for a server or for a file that stands alone.</summary>
/// <param name="Position">Null where no ledger was read.</param>
/// <param name="Request">Null for a file, which has no links and no forms, and carries its downloads within it.</param>
internal sealed record View(Language Language, long? Position, HttpRequest? Request = null)
{
    public static Parameter Lang { get; } = new("lang", "en or pt-BR. Default: the browser's.");

    /// <summary>Set by a part that had to be left out for now, so that the page is not kept.</summary>
    public bool IsIncomplete { get; set; }

    /// <summary>Set by a page whose charts are to name series by their titles.</summary>
    public InformationSet? Data { get; set; }

    /// <summary>A reader who has chosen a language or pinned a position keeps them from page to page.</summary>
    private IEnumerable<(string Name, object? Value)> Kept =>
        new[] { Parameter.At, Lang }.Select(parameter =>
            (parameter.Name, (object?)Request?.Query[parameter.Name].FirstOrDefault())
        );

    public static View Of(HttpRequest request, long? position) =>
        new(
            request
                .GetTypedHeaders()
                .AcceptLanguage.OrderByDescending(asked => asked.Quality ?? 1)
                .Select(asked => asked.Value.Value)
                .Prepend(request.Query[Lang.Name].FirstOrDefault())
                .Select(Language.Find)
                .OfType<Language>()
                .FirstOrDefault(Language.All[0]),
            position,
            request
        );

    public string Translate(string english, params object?[] values) => Language.Translate(english, values);

    public string Count(int count, string one, string many) => Translate(count == 1 ? one : many, count);

    /// <summary>The heading of a part of a page, with a link to the record that it shows.</summary>
    public Html Part(string title, string? id = null) =>
        Html.Of(
            $"""<h2 class="part">{title} {Html.When(id is not null && Request is not null, Link(Translate("See the record"), "/record", ("id", id)))}</h2>"""
        );

    public string Address(string path, params (string Name, object? Value)[] query) =>
        Links.To(path, [.. query, .. Position is null ? Kept.Skip(1) : Kept]);

    public Html Link(object? text, string path, params (string Name, object? Value)[] query) =>
        Request is null ? Html.Of($"{text}") : Html.Of($"""<a href="{Address(path, query)}">{text}</a>""");

    public Html Notes(IEnumerable<string> notes) =>
        Html.Of(
            $"{notes.Distinct().Select(note => Html.Of($"""<p class="note">{Language.TranslateSentence(note)}</p>"""))}"
        );

    /// <summary>Links to the API, pinned to this page's position; or, in a file, the table itself.</summary>
    public Html Downloads(Table? table, Source? source)
    {
        if (Request is not null && source is not null)
        {
            var at = source.IsLive ? null : Position;
            var links = new[] { "CSV", "JSON", "Parquet" }.Select(format =>
                Html.Of(
                    $""" <a href="{Links.To(Links.Api + source.Route, [.. source.Query, (Parameter.At.Name, at), ("format", format.ToLowerInvariant())])}">{format}</a>"""
                )
            );
            return Html.Of($"""<p class="downloads">{Translate("Download:")}{links}</p>""");
        }
        if (table is null)
            return Html.None;
        using var csv = new MemoryStream();
        CsvTableWriter.WriteAsync(table, csv).GetAwaiter().GetResult();
        return Html.Of(
            $"""<p class="downloads">{Translate("Download:")} <a download="{table.Name}.csv" href="data:text/csv;base64,{Html.Trusted(Convert.ToBase64String(csv.ToArray()))}">CSV</a></p>"""
        );
    }

    /// <summary>A form that asks for a page by its address, so that each choice can be cited.</summary>
    public Html Form(string path, string button, Html fields, params (string Name, object? Value)[] hidden) =>
        Html.When(
            Request is not null,
            $"""
        <form class="controls" action="{path}">{hidden.Concat(Kept).Where(pair => pair.Value is not null)
            .Select(pair => Html.Of($"""<input type="hidden" name="{pair.Name}" value="{pair.Value}">"""))}{fields}<button>{button}</button></form>
        """
        );

    public Html Input(string label, Parameter parameter, string hint = "", IEnumerable<string>? offers = null) =>
        Html.Of(
            $"""
            <label>{label}<input name="{parameter.Name}" value="{string.Join(
                ',',
                Request?.Query[parameter.Name].ToArray() ?? []
            )}" placeholder="{hint}"
            {Html.When(offers is not null, $"""list="offers" autocomplete="off" """)}></label>
            {Html.When(
                offers is not null,
                $"""<datalist id="offers">{offers?.Select(offer => Html.Of($"""<option value="{offer}"></option>"""))}</datalist>"""
            )}
            """
        );

    public static Html Select(
        string label,
        Parameter parameter,
        string? chosen,
        IEnumerable<(string Value, string Text)> options
    ) =>
        Html.Of(
            $"""
        <label>{label}<select name="{parameter.Name}">{options.Append((Value: chosen ?? "", Text: chosen ?? "")).DistinctBy(option => option.Value).Where(option => option.Text != "")
            .Select(option => Html.Of($"""<option value="{option.Value}"{Html.When(option.Value == chosen, $" selected")}>{option.Text}</option>"""))}</select></label>
        """
        );
}
