namespace Archive.UseCases.Sessions;

/// <summary>Tells whoever is waiting how the work is going. As it stands, it tells no one.</summary>
internal class Feedback
{
    public virtual void Inform(string message) { }

    /// <summary>Runs work that reports its steps done and its steps in all; a total of 0 means that it is not known.</summary>
    public virtual Task TrackAsync(string label, Func<Action<long, long>, Task> work) => work((_, _) => { });
}
