using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats.Files;

/// <summary>
/// Turns a library's failure on damaged bytes into a refusal. The libraries throw exceptions of every kind, so none is
/// singled out.
/// </summary>
internal static class Damage
{
    public static T Guard<T>(string kind, string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not RefusalException)
        {
            throw Found(kind, place, failure.Message);
        }
    }

    public static RefusalException Found(string kind, string place, string detail) =>
        new(
            "file.damaged",
            $"It cannot be read as {kind}: {Words.Tidy(detail).TrimEnd('.')}.",
            "Download or save it again.",
            place
        );
}
