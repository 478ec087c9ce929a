using Archive.Core;
using Archive.UseCases.Pages;

namespace Archive.Web.Components;

/// <summary>A report, or the refusal that came in its place, as a component's parameter.</summary>
public sealed class ReportView
{
    /// <param name="titles">Lets its charts name series by their titles.</param>
    internal ReportView(PagePart<Report> part, SeriesTitles? titles = null)
    {
        Part = part;
        Titles = titles;
    }

    internal PagePart<Report> Part { get; }

    internal SeriesTitles? Titles { get; }
}
