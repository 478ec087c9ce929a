namespace Archive.Formats.Layouts;

/// <summary>
/// One way of arranging series in a grid. A new one is a class and a line in <see cref="LayoutRegistry"/>.
/// </summary>
internal interface ILayout
{
    /// <summary>The name for --format. Layouts of one publisher may share it.</summary>
    string Name { get; }

    /// <summary>
    /// The work of reading the sheet into its draft, or null when the sheet is not laid out this way. Asking changes
    /// nothing.
    /// </summary>
    Action? Match(Sheet sheet);
}
