namespace Archive.UseCases.Sessions;

/// <summary>Tells whoever is waiting how the work is going. This base class tells no one.</summary>
internal class Feedback
{
    public virtual void Inform(string message) { }

    /// <summary>Runs work that reports its steps done and its steps in all; a total of 0 is one not known.</summary>
    public virtual Task TrackAsync(string label, Func<Action<long, long>, Task> work) => work((_, _) => { });

    /// <summary>As <see cref="TrackAsync"/>, for work that computes a result on a thread of the pool.</summary>
    public async Task<T> ComputeAsync<T>(string label, Func<Action<long, long>, T> compute)
    {
        Task<T>? computing = null;
        await TrackAsync(label, progress =>
        {
            computing = Task.Run(() => compute(progress));
            return computing;
        });
        return await computing!;
    }
}
