using Archive.UseCases.Sessions;
using Spectre.Console;

namespace Archive.Cli.Terminal;

/// <summary>Messages on stderr, and progress bars where that is a terminal.</summary>
internal sealed class Messages : Feedback
{
    public static void Tell(string message) => Console.Error.WriteLine(Harmless(message));

    /// <summary>Text from users' files with its control characters replaced, so that none can drive the terminal.</summary>
    public static string Harmless(string text) =>
        text.Any(char.IsControl)
            ? string.Concat(
                text.Select(c =>
                    c == '\n' ? c
                    : char.IsControl(c) ? ' '
                    : c
                )
            )
            : text;

    public override void Inform(string message) => Tell(message);

    public override Task TrackAsync(string label, Func<Action<long, long>, Task> work) =>
        Console.IsErrorRedirected ? base.TrackAsync(label, work) : ShowBarAsync(label, work);

    private static Task ShowBarAsync(string label, Func<Action<long, long>, Task> work) =>
        AnsiConsole
            .Create(new() { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new ElapsedTimeColumn())
            .StartAsync(context =>
            {
                var bar = context.AddTask(Markup.Escape(label)).IsIndeterminate();
                return work(
                    (done, total) =>
                    {
                        bar.Description = Markup.Escape(total > 0 ? $"{label}: {done} of {total}" : $"{label}: {done}");
                        // Never quite full, since a full bar stops its clock and another round may follow.
                        (bar.IsIndeterminate, bar.Value) = (total == 0, total > 0 ? 99.9 * done / total : 0);
                    }
                );
            });
}
