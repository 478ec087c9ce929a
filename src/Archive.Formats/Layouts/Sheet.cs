using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>One grid of a file, its table of periods if it has one, and the draft that it is read into.</summary>
internal sealed record Sheet(Grid Grid, DatedTable? Table, Draft Draft)
{
    /// <summary>True when the user has named this layout, so that it need not be proved.</summary>
    public bool IsNamed(ILayout layout) => layout.Name.Equals(Draft.Options.Format, StringComparison.OrdinalIgnoreCase);
}
