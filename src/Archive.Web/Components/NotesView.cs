using Archive.Core;

namespace Archive.Web.Components;

/// <summary>Notes as a component's parameter, whose type must be public.</summary>
public sealed class NotesView
{
    internal NotesView(IEnumerable<Sentence> notes) => Notes = notes;

    internal IEnumerable<Sentence> Notes { get; }
}
