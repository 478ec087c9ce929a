namespace Archive.Experiments.Settings;

/// <summary>
/// The words for an enum's members, in the order in which they are listed. The words are file syntax, and they are
/// hashed and stored, so they never change; the members may be renamed at will.
/// </summary>
internal sealed class Choices<T>(params (string Word, T Value)[] choices)
    where T : struct, Enum
{
    public IReadOnlyList<string> Words { get; } = Array.ConvertAll(choices, choice => choice.Word);

    public IEnumerable<T> Values => choices.Select(choice => choice.Value);

    public string WordFor(T value)
    {
        foreach (var choice in choices)
        {
            if (EqualityComparer<T>.Default.Equals(choice.Value, value))
                return choice.Word;
        }

        throw new ArgumentOutOfRangeException(nameof(value), value, "No word is listed for it.");
    }

    /// <summary>The member that a word stands for; null where it stands for none.</summary>
    public T? Find(string word)
    {
        foreach (var choice in choices)
        {
            if (choice.Word == word)
                return choice.Value;
        }

        return null;
    }
}
