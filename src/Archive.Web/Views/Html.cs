using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Archive.Core;

namespace Archive.Web.Views;

/// <summary>Markup made from an interpolated string. Whatever fills a hole is escaped unless it is itself markup, so no name can become a tag.</summary>
[InterpolatedStringHandler]
internal readonly struct Html(int literalLength, int formattedCount)
{
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    private readonly StringBuilder? _text = new(literalLength + 16 * formattedCount);

    public static Html None => default;

    public static Html Of(Html markup) => markup;

    public static Html When(bool condition, Html markup) => condition ? markup : None;

    /// <summary>For the program's own scripts and styles, and for JSON whose encoder has escaped every angle bracket.</summary>
    public static Html Trusted(string markup)
    {
        var html = new Html(markup.Length, 0);
        html.AppendLiteral(markup);
        return html;
    }

    public void AppendLiteral(string markup) => _text!.Append(markup);

    public void AppendFormatted(object? value)
    {
        if (value is Html markup)
        {
            _text!.Append(markup._text);
        }
        else if (value is IEnumerable<Html> parts)
        {
            foreach (var part in parts)
                _text!.Append(part._text);
        }
        else
        {
            _text!.Append(Encoder.Encode(Table.Text(value)));
        }
    }

    public override string ToString() => _text?.ToString() ?? "";
}
