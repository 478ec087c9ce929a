namespace Archive.Cli.Parsing;

internal static class ExitCode
{
    public const int Done = 0;
    public const int CheckFailed = 1;
    public const int Refused = 2;
    public const int Unavailable = 3;
    public const int Bug = 70;
    public const int Interrupted = 130;
}
