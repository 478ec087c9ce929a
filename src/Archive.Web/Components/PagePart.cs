using Archive.Core;
using Archive.Web.Http;

namespace Archive.Web.Components;

/// <summary>
/// A part of a page that may be refused, as when the server is busy; the rest of the page still stands.
/// </summary>
internal sealed record PagePart<T>(T? Value, Refusal? Refusal)
    where T : class
{
    public bool IsRefused => Refusal is not null;
}

internal static class PagePart
{
    public static PagePart<T> Of<T>(T value)
        where T : class => new(value, Refusal: null);

    public static async Task<PagePart<T>> TryAsync<T>(Func<Task<T>> load)
        where T : class
    {
        try
        {
            return Of(await load());
        }
        catch (RefusalException refused) when (ApiError.Of(refused).Status < StatusCodes.Status500InternalServerError)
        {
            return new(Value: null, refused.Refusal);
        }
    }
}
