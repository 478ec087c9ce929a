using Archive.Core;

namespace Archive.Experiments.Settings;

/// <summary>A setting whose value is one of a few words.</summary>
internal sealed class ChoiceSetting<T>(string name, Choices<T> choices, T @default, string help)
    : Setting<T>(name, @default, $"one of {string.Join(", ", choices.Words)}", help, node => Read(name, choices, node))
    where T : struct, Enum
{
    public override IReadOnlyList<string> Words => choices.Words;

    public override string TextOf(object? value) => choices.WordFor((T)value!);

    private static object? Read(string name, Choices<T> choices, Node node)
    {
        var word = NodeReader.Text(node);
        if (word is null)
            return null;

        return choices.Find(word)
            ?? throw new RefusalException(
                "setting.invalid",
                $"'{name}' cannot be {node}.",
                Spelling.Suggest(word, choices.Words),
                node.Place
            );
    }
}
