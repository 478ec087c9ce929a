using System.Security.Cryptography;
using System.Text;
using Archive.Web.Routing;

namespace Archive.Web.Views;

/// <summary>The frame around every page, served or standing alone.</summary>
internal static class PageLayout
{
    public const string Style = "site.css";

    public static IReadOnlyList<string> Scripts { get; } = ["echarts.js", "charts.js", "page.js"];

    public static byte[] Render(View view, Page page) =>
        Encoding.UTF8.GetBytes(
            Html.Of(
                    $"""
                    <!doctype html>
                    <html lang="{view.Language.Code}">
                    <head>
                    <meta charset="utf-8">
                    <meta name="viewport" content="width=device-width, initial-scale=1">
                    <title>{page.Title} · Archive</title>
                    <link rel="icon" href="data:,">
                    {(view.Request is null ? StandaloneHead() : ServedHead())}
                    </head>
                    <body>
                    {(view.Request is { } request ? Navigation(view, request) : Html.None)}
                    <main id="main">
                    <div class="heading"><h1>{page.Title}</h1><p class="lead">{page.Lead}</p>{Citation(view)}</div>
                    {page.Body}
                    </main>
                    <footer>{view.Translate(
                        "Made by Archive. Charts by Apache ECharts, under the Apache License 2.0."
                    )}</footer>
                    {(
                        view.Request is null
                            ? Scripts.Select(name =>
                                Html.Of($"<script>{Html.Trusted(Asset.Named(name).Text)}</script>")
                            )
                            : []
                    )}
                    </body>
                    </html>

                    """
                )
                .ToString()
        );

    private static Html ServedHead() =>
        Html.Of(
            $"""<link rel="stylesheet" href="{Asset.Named(Style).Address}">{Scripts.Select(name => Html.Of($"""<script defer src="{Asset.Named(name).Address}"></script>"""))}"""
        );

    /// <summary>The policy lets only the file's own scripts run, and lets it load nothing.</summary>
    private static Html StandaloneHead()
    {
        var hashes = string.Join(
            ' ',
            Scripts.Select(name => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Asset.Named(name).Bytes))}'")
        );
        return Html.Of(
            $"""
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src {hashes}">
            <style>{Html.Trusted(Asset.Named(Style).Text)}</style>
            """
        );
    }

    private static Html Navigation(View view, HttpRequest request)
    {
        var languages = Language
            .All.Where(language => language != view.Language)
            .Select(language =>
                Html.Of(
                    $"""<a class="language follows" lang="{language.Code}" href="{request.Address((View.Lang.Name, language.Code))}">{language.Name}</a>"""
                )
            );
        var section = request.Path.Value!.Split('/').ElementAtOrDefault(1) switch
        {
            "series" or "release" => "/",
            "experiment" or "record" => "/experiments",
            var first => $"/{first}",
        };
        (string Path, string Name)[] sections =
        [
            ("/", view.Translate("Data")),
            ("/experiments", view.Translate("Experiments")),
            ("/cycles", view.Translate("Cycles")),
            ("/ledger", view.Translate("Ledger")),
            ("/api", "API"),
        ];
        var links = sections.Select(one =>
            Html.Of(
                $"""<a {Html.When(one.Path == section, $"aria-current=true ")}href="{view.Address(one.Path)}">{one.Name}</a>"""
            )
        );
        return Html.Of(
            $"""
            <header><a class="skip" href="#main">{view.Translate("Skip to the content")}</a><nav>
            <a class="brand" href="{view.Address("/")}">Archive</a>{links}{languages}
            </nav></header>
            """
        );
    }

    private static Html Citation(View view) =>
        view switch
        {
            { Position: null } => Html.None,
            { Request: { } request } => Html.Of(
                $"""
                <p class="cite">{view.Translate("Ledger position {0}", view.Position)} ·
                <a id="cite" class="follows" href="{request.Address(
                    (Parameter.At.Name, view.Position),
                    (View.Lang.Name, view.Language.Code)
                )}">{view.Translate("Permanent link")}</a>
                {Html.When(
                    request.Query.ContainsKey(Parameter.At.Name),
                    $""" · <a href="{request.Address((Parameter.At.Name, null))}">{view.Translate("See the present")}</a>"""
                )}</p>
                """
            ),
            _ => Html.Of($"""<p class="cite">{view.Translate("Ledger position {0}", view.Position)}</p>"""),
        };
}
