using System.Text.RegularExpressions;
using Archive.Core;

namespace Archive.Web.Localization;

/// <summary>Times to the minute, which is how people read them. Addresses and downloads keep them whole.</summary>
internal static partial class TimeText
{
    public static string Of(Moment moment) => Shorten(Table.Text(moment));

    /// <summary>Any value as text; only a moment is shortened.</summary>
    public static string OfValue(object? value) => value is Moment moment ? Of(moment) : Table.Text(value);

    public static string Shorten(string text) => Timestamp().Replace(text, "$1 $2 UTC");

    [GeneratedRegex("([0-9]{4}-[0-9]{2}-[0-9]{2})T([0-9]{2}:[0-9]{2})[0-9:.]*Z")]
    private static partial Regex Timestamp();
}
