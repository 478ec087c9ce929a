using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>One way of arranging series in a grid. A new one is a class and a line in <see cref="LayoutRegistry"/>.</summary>
internal interface ILayout
{
    /// <summary>The name for --format. Layouts of one publisher may share it.</summary>
    string Name { get; }

    /// <summary>The work of reading the sheet into its draft, or null when the sheet is not laid out this way. Asking changes nothing.</summary>
    Action? Match(Sheet sheet);
}

/// <summary>One grid of a file, its table of periods if it has one, and the draft that it is read into.</summary>
internal sealed record Sheet(Grid Grid, DatedTable? Table, Draft Draft)
{
    /// <summary>True when the user has named this layout, so that it need not be proved.</summary>
    public bool IsNamed(ILayout layout) => layout.Name.Equals(Draft.Options.Format, StringComparison.OrdinalIgnoreCase);
}
