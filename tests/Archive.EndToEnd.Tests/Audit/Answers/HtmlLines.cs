using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;

namespace Archive.EndToEnd.Tests.Audit.Answers;

/// <summary>A page as a line for each element and each run of text, as a browser would parse it.</summary>
internal static class HtmlLines
{
    private const string CsvDownload = "data:text/csv;base64,";

    public static ComparableLines Of(string released, string today)
    {
        using var old = new HtmlParser().ParseDocument(released);
        using var now = new HtmlParser().ParseDocument(today);
        RemoveAddedColumns(old, now);
        return new(Flatten(old), Flatten(now));
    }

    private static void RemoveAddedColumns(IHtmlDocument released, IHtmlDocument today)
    {
        var tables = released.Descendants<IHtmlTableElement>().Zip(today.Descendants<IHtmlTableElement>()).ToList();
        foreach (var (old, now) in tables)
        {
            var width = old.Rows[0].Cells.Length;
            foreach (var added in now.Rows.SelectMany(row => row.Cells.Skip(width)).ToList())
                added.Remove();
        }

        foreach (var (old, now) in CsvDownloads(released).Zip(CsvDownloads(today)))
        {
            var lines = ComparableLines.Of(PartFormat.Csv, DecodeCsv(old), DecodeCsv(now), allowsAdditions: true);
            old.SetAttribute("href", CsvDownload + string.Join('\n', lines.Released));
            now.SetAttribute("href", CsvDownload + string.Join('\n', lines.Today));
        }
    }

    private static IEnumerable<IElement> CsvDownloads(IHtmlDocument page) =>
        page.QuerySelectorAll($"a[href^='{CsvDownload}']");

    private static string DecodeCsv(IElement link) =>
        Encoding.UTF8.GetString(Convert.FromBase64String(link.GetAttribute("href")[CsvDownload.Length..]));

    private static List<string> Flatten(IHtmlDocument page)
    {
        foreach (var comment in page.Descendants<IComment>().ToList())
            comment.Remove();

        page.Normalize();
        return [$"<!doctype {page.Doctype?.Name}>", .. Flatten(page.DocumentElement, "")];
    }

    /// <param name="path">The names of the elements around it, which tell a reader where a difference lies.</param>
    private static IEnumerable<string> Flatten(IElement element, string path)
    {
        path += $"/{element.LocalName}";
        var attributes = element.Attributes.Select(Describe).Order(StringComparer.Ordinal);
        List<string> lines = [path + string.Concat(attributes)];
        if (element is IHtmlScriptElement { Type: "application/json" })
            return [.. lines, .. JsonLines.Flatten(JsonNode.Parse(element.TextContent), path)];

        foreach (var child in element.ChildNodes)
        {
            if (child is IElement inner)
                lines.AddRange(Flatten(inner, path));
            else if (element is IHtmlPreElement)
                lines.AddRange(child.TextContent.Split('\n').Select(line => $"{path}: {line}"));
            else if (Collapse(child.TextContent) is { Length: > 0 } text)
                lines.Add($"{path}: {text}");
        }

        // White space is dropped around elements, so this shows whether words that were apart have run together.
        if (element.LocalName is "p" or "h1" or "h2" or "summary" && element.ChildElementCount > 0)
            lines.Add($"{path} reads: {Collapse(element.TextContent)}");

        return lines;
    }

    private static string Describe(IAttr attribute)
    {
        var value = attribute.Name == "class" ? Collapse(attribute.Value) : attribute.Value;
        if (attribute.Name == "data-vintages")
            value = JsonNode.Parse(value).ToJsonString();

        return $" {attribute.Name}=\"{value}\"";
    }

    private static string Collapse(string text) => Regex.Replace(text, "[ \t\r\n]+", " ").Trim(' ');
}
