using Archive.Core;
using Archive.Queries;

namespace Archive.UseCases.Sessions;

/// <summary>Reads a word that must be one of a few, with the same refusal in every face.</summary>
internal static class Choices
{
    /// <summary>The known word, which may have been typed in any letter case.</summary>
    /// <param name="what">What the words are, such as "layout".</param>
    /// <exception cref="RefusalException">It is none of them.</exception>
    public static string OneOf(string typed, IReadOnlyList<string> known, string what) =>
        OptionChecks.OneOf(typed, known, what);
}
