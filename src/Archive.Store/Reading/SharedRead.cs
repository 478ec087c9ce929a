namespace Archive.Store.Reading;

/// <summary>
/// Lets callers share a read. Each gets the result of one that began after it asked, so sharing never makes an answer
/// stale.
/// </summary>
internal sealed class SharedRead<T>(Func<Task<T>> read)
{
    private readonly Lock _lock = new();
    private TaskCompletionSource<T>? _waiting;
    private bool _isReading;

    public Task<T> NextAsync()
    {
        Task<T> next;
        lock (_lock)
        {
            _waiting ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            next = _waiting.Task;
            if (_isReading)
                return next;

            _isReading = true;
        }

        _ = ReadWhileAskedAsync();
        return next;
    }

    private async Task ReadWhileAskedAsync()
    {
        while (TakeWaiting() is { } callers)
        {
            try
            {
                callers.SetResult(await read());
            }
            catch (Exception failure)
            {
                callers.SetException(failure);
            }
        }
    }

    private TaskCompletionSource<T>? TakeWaiting()
    {
        lock (_lock)
        {
            var callers = _waiting;
            _waiting = null;
            _isReading = callers is not null;
            return callers;
        }
    }
}
