namespace Archive.Core;

/// <summary>The versions of the arithmetic that an experiment is registered with, and keeps for good.</summary>
/// <param name="Engine">
/// The version of all that models share: transforms, preparation, designs, calendars and kernels.
/// </param>
/// <param name="Revisions">The revision of each model and analysis, in the order of the file.</param>
internal sealed record Arithmetic(int Engine, IReadOnlyList<NamedRevision> Revisions)
{
    /// <summary>The engine of a registration that names none. Every revision is then the first, too.</summary>
    public const int FirstEngine = 1;

    /// <summary>What a new experiment takes.</summary>
    public const int NewestEngine = 2;

    public const int FirstRevision = 1;

    public static Arithmetic Read(CanonicalReader reader)
    {
        var engine = reader.Count();
        var revisions = reader.List(() => new NamedRevision(reader.Text(), reader.Count()));
        return new(engine, revisions);
    }

    public void Write(CanonicalWriter writer) =>
        writer.Count(Engine).List(Revisions, named => writer.Text(named.Name).Count(named.Revision));

    /// <summary>Null for a model or an analysis that is not listed.</summary>
    public int? RevisionOf(string name) => Revisions.FirstOrDefault(named => named.Name == name)?.Revision;
}

/// <summary>The revision of the model or analysis that an experiment calls by this name.</summary>
internal sealed record NamedRevision(string Name, int Revision);
