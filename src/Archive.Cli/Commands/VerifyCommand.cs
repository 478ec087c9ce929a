using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Experiments.Contracts;
using Archive.UseCases.Audit;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal sealed class VerifyCommand(ArchiveCommand command)
{
    private readonly Argument<string> _file = command.AddArgument("FILE", "The file to check.");
    private readonly EvidenceOptions _evidence = new(command);
    private readonly AuditDepthOptions _depth = new(command);
    private readonly MemoryOption _memory = new(command);
    private readonly Option<bool> _evaluate = command.AddFlag(
        "--evaluate",
        "Score an export's forecasts against the releases that it holds, as 'evaluate' does."
    );
    private readonly Option<string?> _truth = command.AddOption(
        "--truth",
        "first|N|latest|90d",
        "As --evaluate, against this outcome. Default: first."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "verify",
            "Check an export, a receipt, a checkpoint or a proof of growth, with no database and no network. "
                + "Exit 1 if any byte has changed.",
            "verify receipt.txt --key archive.pem",
            "verify indpro.archive --replay --evaluate",
            "verify backup.archive --checkpoint january.txt"
        );
        var handler = new VerifyCommand(command);
        return command.OnCheck(handler.RunAsync);
    }

    private Task<CheckResult> RunAsync(CommandContext context)
    {
        var path = context.Get(_file);
        _memory.Apply(context, path);

        var depth = _depth.Read(context);
        var truth = context.Get(_truth);
        if (context.Get(_evaluate) || truth is not null)
            depth = depth with { Scores = new EvaluationRequest { Truth = truth } };

        return VerifyFile.RunAsync(path, _evidence.Read(context), depth, context.Settings.Threads, context.Feedback);
    }
}
