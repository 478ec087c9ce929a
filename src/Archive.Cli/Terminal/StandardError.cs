namespace Archive.Cli.Terminal;

/// <summary>Where notes, warnings and errors go, so that stdout holds only the answer.</summary>
internal static class StandardError
{
    public static void WriteLine(string message) => Console.Error.WriteLine(TerminalText.Sanitise(message));
}
