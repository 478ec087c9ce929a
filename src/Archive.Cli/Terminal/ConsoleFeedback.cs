using Archive.UseCases.Sessions;
using Spectre.Console;

namespace Archive.Cli.Terminal;

/// <summary>Messages on stderr, and progress bars where that is a terminal.</summary>
internal sealed class ConsoleFeedback : Feedback
{
    // Never quite full, since a full bar stops its clock and another round may follow.
    private const double MaxPercent = 99.9;

    public override void Inform(string message) => StandardError.WriteLine(message);

    public override Task TrackAsync(string label, Func<Action<long, long>, Task> work) =>
        Console.IsErrorRedirected ? base.TrackAsync(label, work) : ShowBarAsync(label, work);

    private static Task ShowBarAsync(string label, Func<Action<long, long>, Task> work)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        var display = console
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new ElapsedTimeColumn());
        return display.StartAsync(context =>
        {
            var bar = context.AddTask(Markup.Escape(label)).IsIndeterminate();
            return work((done, total) => Update(bar, label, done, total));
        });
    }

    private static void Update(ProgressTask bar, string label, long done, long total)
    {
        bar.Description = Markup.Escape(total > 0 ? $"{label}: {done} of {total}" : $"{label}: {done}");
        bar.IsIndeterminate = total == 0;
        bar.Value = total > 0 ? MaxPercent * done / total : 0;
    }
}
