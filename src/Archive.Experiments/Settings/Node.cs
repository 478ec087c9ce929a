using Archive.Core;

namespace Archive.Experiments.Settings;

/// <summary>
/// A value as someone wrote it: a string, long, double, bool, list of nodes or <see cref="Section"/>. Dates and times
/// are kept as their text.
/// </summary>
/// <param name="Place">Its file and line; null for a value from the command line.</param>
internal sealed record Node(object Value, string? Place)
{
    public bool IsFromCommandLine => Place is null;

    /// <summary>The items of a list, or the value itself as a list of one.</summary>
    public IReadOnlyList<Node> Items => Value as IReadOnlyList<Node> ?? [this];

    public override string ToString() =>
        Value switch
        {
            string text => $"'{text}'",
            Section => "a table",
            IReadOnlyList<Node> items => $"[{string.Join(", ", items)}]",
            double.NaN => "nan",
            _ => Table.Text(Value),
        };
}
