namespace Archive.Cli.Terminal;

internal static class TerminalText
{
    /// <summary>Replaces control characters, so that no text from a user's file can drive the terminal.</summary>
    public static string Sanitise(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(Sanitise)) : text;

    private static char Sanitise(char letter) => char.IsControl(letter) && letter != '\n' ? ' ' : letter;
}
