using Archive.Core;

namespace Archive.Formats.Files;

/// <summary>
/// The refusal of a file that is understood and holds no data. Among other files it is passed over with a note instead.
/// </summary>
internal static class NoObservations
{
    public const string Code = "file.no_observations";

    public static RefusalException Because(
        string cause,
        string place,
        string mend = "Name a file that holds periods and values."
    ) => new(Code, cause, mend, place);
}
