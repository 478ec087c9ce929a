using Archive.Core;
using Archive.Web.Localization;
using Microsoft.AspNetCore.Components;

namespace Archive.Web.Components;

/// <summary>
/// The base of the pages and their parts. Razor makes every component public, and so the types of its parameters too.
/// What is internal, such as a page's model, reaches a component as a cascading parameter instead.
/// </summary>
public abstract class ArchiveComponent : ComponentBase
{
    [CascadingParameter]
    private protected PageContext Context { get; set; } = null!;

    private protected Language Language => Context.Language;

    private protected string Translate(string phrase, params object?[] values) => Language.Translate(phrase, values);

    private protected string Count(int count, string one, string many) => Translate(count == 1 ? one : many, count);

    private protected string TitleOf(Table table) => Language.TitleOf(table);
}
