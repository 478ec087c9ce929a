using Archive.Core;

namespace Archive.Web.Localization;

internal static class TableTitles
{
    /// <summary>The table's title, or else its name, as a heading.</summary>
    public static string TitleOf(this Language language, Table table)
    {
        // Its own title is the forecast's answer, which the page gives elsewhere.
        if (table.Name == "inputs")
            return language.Translate("Inputs");

        return table.Title is null ? language.Label(table.Name) : language.TranslateSentence(table.Title);
    }
}
