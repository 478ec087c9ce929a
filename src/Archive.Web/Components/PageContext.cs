using Archive.Core;
using Archive.Web.Http;
using Archive.Web.Localization;

namespace Archive.Web.Components;

/// <summary>How a page is being made: in which language, from which position, and for a server or for a file.</summary>
/// <param name="Position">Null where no ledger was read.</param>
/// <param name="Request">Null for a file, which has no links and no forms, and carries its downloads within it.</param>
internal sealed record PageContext(Language Language, long? Position, HttpRequest? Request = null)
{
    public static Parameter Lang { get; } = new("lang", "en or pt-BR. Default: the browser's.");

    public bool IsServed => Request is not null;

    /// <summary>A reader who has chosen a language or pinned a position keeps them from page to page.</summary>
    public (string Name, object? Value)[] KeptParameters => [Given(Parameter.At), Given(Lang)];

    /// <exception cref="RefusalException">The request names a language that the pages do not have.</exception>
    public static ValueTask<PageContext?> BindAsync(HttpContext context)
    {
        var request = context.Request;
        var code = TextValue.Of(request, Lang.Name).Text;
        var language = code is null ? BrowserLanguage(request) : Language.Named(code);
        return new(new PageContext(language, RequestContext.Of(context).Position, request));
    }

    /// <summary>For a request that was refused, perhaps for its very language or position.</summary>
    public static PageContext OfRefused(HttpRequest request)
    {
        var language = Language.Find(request.Query[Lang.Name].FirstOrDefault()) ?? BrowserLanguage(request);
        return new(language, Position: null, request);
    }

    /// <summary>The address of another page; null in a file.</summary>
    public string? Address(string path, params (string Name, object? Value)[] query)
    {
        if (!IsServed)
            return null;

        var kept = Position is null ? [Given(Lang)] : KeptParameters;
        return Links.To(path, [.. query, .. kept]);
    }

    private static Language BrowserLanguage(HttpRequest request)
    {
        var accepted = request.GetTypedHeaders().AcceptLanguage.OrderByDescending(asked => asked.Quality ?? 1);
        var known = accepted.Select(asked => Language.Find(asked.Value.Value)).OfType<Language>();
        return known.FirstOrDefault(Language.English);
    }

    private (string Name, object? Value) Given(Parameter parameter) =>
        (parameter.Name, Request?.Query[parameter.Name].FirstOrDefault());
}
