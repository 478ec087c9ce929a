using Archive.Core;

namespace Archive.Web.Components;

/// <summary>A table as a component's parameter, whose type must be public.</summary>
public sealed class TableView
{
    internal TableView(Table table) => Table = table;

    internal Table Table { get; }
}
