using System.CommandLine;
using System.CommandLine.Parsing;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Analyses;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Definition;
using Archive.Experiments.Settings;
using Archive.UseCases.Analyses;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.Cli.Commands;

internal static class AnalyzeCommands
{
    /// <summary>A subcommand for each kind, with its settings as options; and, without a kind, the analyses of a file.</summary>
    public static ArchiveCommand Analyze()
    {
        var command = new ArchiveCommand(
            "analyze",
            "Date cycles, build indexes, or test and decompose series, as of any moment or across all vintages.",
            "analyze turning-points INDPRO --as-of 2008-12-31",
            "analyze turning-points INDPRO --real-time",
            "analyze coincident --help",
            "analyze examples/cycles/coincident-us.toml"
        );
        var words = command.TakesMany("FILE", "An experiment file.", atLeastOne: false);
        words.Hidden = true;
        var name = command.Option(
            "--name",
            "NAME",
            "With an experiment file in place of a kind, its analyses are run and not recorded; this picks one."
        );
        var vantage = VantageOptions(command);
        command.Threads();
        foreach (var analysis in AnalysisRegistry.All.Current.OfType<SeriesAnalysis>())
            command.Subcommands.Add(Kind(analysis));
        return command.Shows(
            async (call, output) =>
            {
                var analyser = Analyser.Of(await call.ExperimentAsync(FileAmong(call.Get(words))), call.Get(name));
                var asked = vantage(call);
                return await ShowAsync(await call.OpenAsync(), analyser, asked, output);
            }
        );
    }

    public static ArchiveCommand Analyses()
    {
        var command = new ArchiveCommand(
            "analyses",
            "Show the analyses that an experiment has recorded, or how they changed across its origins.",
            "analyses coincident-us --as-of 2008-12-31",
            "analyses coincident-us --name indexes --real-time --table calls",
            "analyses coincident-us --list"
        );
        var experiment = command.Takes("EXPERIMENT", "The experiment's name.");
        var name = command.Option("--name", "NAME", "Of its analyses, only this one.");
        var list = command.Flag("--list", "List the records and their ids, in place of the tables.");
        var vantage = VantageOptions(command);
        return command.Answers(async call =>
        {
            var asked = vantage(call);
            var records = await ExperimentRecords.LoadAsync(await call.OpenAsync(), call.Get(experiment), asked.At);
            return call.Get(list)
                ? new Report([RecordedAnalyses.List(records, call.Get(name), asked)])
                : RecordedAnalyses.Show(records, call.Get(name), asked);
        });
    }

    private static ArchiveCommand Kind(SeriesAnalysis analysis)
    {
        var command = new ArchiveCommand(
            analysis.Kind,
            analysis.Summary,
            $"analyze {analysis.Kind} {analysis.Example}"
        );
        var series = command.TakesMany("SERIES", analysis.Takes, atLeastOne: true);
        var settings = analysis
            .Settings.Append(SpecReader.Seed)
            .Select(setting => (setting.Name, Read: SettingOption(command, setting)))
            .ToList();
        var steps = PreparationOptions(command);
        var dataset = command.Dataset();
        var vantage = VantageOptions(command);
        command.Threads();
        command.Validators.Add(result =>
        {
            // The parser would hand what stands before the kind to 'analyze' itself, where nothing reads it.
            if (
                ((CommandResult)result.Parent!).Children.Any(child =>
                    child is OptionResult { Implicit: false } or ArgumentResult { Tokens.Count: > 0 }
                )
            )
                result.AddError($"The kind comes first: 'analyze {analysis.Kind}', then the series and the options.");
        });
        return command.Shows(
            async (call, output) =>
            {
                var typed = settings
                    .Where(setting => setting.Read(call) is not null)
                    .ToDictionary(setting => setting.Name, setting => setting.Read(call)!);
                var analyser = Analyser.Of(analysis.Kind, call.Get(series), typed, steps(call), call.Get(dataset));
                var asked = vantage(call);
                return await ShowAsync(await call.OpenAsync(), analyser, asked, output);
            }
        );
    }

    private static async Task<int> ShowAsync(
        Session session,
        Analyser analyser,
        AnalysisVintages vantage,
        Output output
    )
    {
        var report = await RunAnalysis.RunAsync(session, analyser, vantage);
        if (output.IsPage)
        {
            var data = await session.DataAsync(analyser.NamesToLoad, analyser.Dataset, vantage.At);
            report = ChartSeries.Added(report, data, vantage.AsOf);

            // A file is passed on without the command that made it.
            var source =
                $"From {(vantage.AsOf is { } asOf ? $"the data as of {asOf}" : "the latest data")}, at ledger position {data.Position}.";
            report = new([
                report.Tables[0] with
                {
                    Notes = [source, .. report.Tables[0].Notes],
                },
                .. report.Tables.Skip(1),
            ]);
        }
        await output.ShowAsync(report);
        return ExitCode.Done;
    }

    private static string FileAmong(string[] words) =>
        words switch
        {
            [var path] when path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) || File.Exists(path) => path,
            [] => throw new RefusalException(
                "usage.invalid",
                "KIND is missing.",
                $"Use one of {string.Join(", ", AnalysisRegistry.All.Current.Select(analysis => analysis.Kind))}."
            ),
            [var path, ..] when File.Exists(path) => throw new RefusalException(
                "usage.invalid",
                "A file names its own series.",
                "Give the file alone."
            ),
            _ => AnalysisRegistry.All.Find(words[0]).Kind,
        };

    /// <summary>Declares a setting as an option, and returns what reads its text.</summary>
    private static Func<CommandContext, string?> SettingOption(ArchiveCommand command, Setting setting)
    {
        var name = "--" + setting.Name.Replace('_', '-');
        var @default = setting.DefaultText is "" or "[]" or "false"
            ? ""
            : $" Default: {setting.DefaultText.Trim('[', ']').Replace(" ", "")}.";
        if (setting is Setting<bool>)
        {
            var flag = command.Option<bool?>(name, "true|false", setting.Help + @default);
            return call => call.Get(flag) is { } value ? Table.Text(value) : null;
        }
        var value = setting switch
        {
            Setting<IReadOnlyList<SeriesGroup>> => "NAME=SERIES SERIES,...",
            { NamesSeries: true } => "SERIES",
            Setting<TimePeriod?> or Setting<IReadOnlyList<TimePeriod>> => "P",
            Setting<IReadOnlyList<string>> => "TEXT",
            _ when setting.Range.StartsWith("one of ", StringComparison.Ordinal) => "WORD",
            _ => "N",
        };
        var option = command.Option(
            name,
            setting.Range.StartsWith("a list", StringComparison.Ordinal) ? $"{value},..." : value,
            setting.Help + (value == "WORD" ? $" Use {setting.Range}." : "") + @default
        );
        return call => call.Get(option);
    }

    private static Func<CommandContext, IEnumerable<IReadOnlyDictionary<string, string>>> PreparationOptions(
        ArchiveCommand command
    )
    {
        var fill = command.Flag("--fill", "First bridge gaps of up to three periods with straight lines.");
        var deflate = command.Option("--deflate", "SERIES", "Then divide each series by this price index.");
        var frequency = command.Option("--frequency", "F", "Then average to this frequency.");
        var adjust = command.Flag("--adjust", "Then adjust the series that are seasonal.");
        var transform = command.Option(
            "--transform",
            "T",
            "Then transform: lin, chg, ch1, pch, pc1, pca, cch, cca, log, or FRED-MD's 1 to 7."
        );
        return call =>
            RunAnalysis.Steps(
                call.Get(fill),
                call.Get(deflate),
                call.Read(frequency, text => Frequencies.Parse(text)),
                call.Get(adjust),
                call.Get(transform)
            );
    }

    private static Func<CommandContext, AnalysisVintages> VantageOptions(ArchiveCommand command)
    {
        var asOf = command.AsOf();
        var at = command.At();
        var realTime = command.Flag(
            "--real-time",
            "Go through every vintage: when each turning point was called, and how far first estimates were from the last."
        );
        var since = command.Option("--since", "WHEN", "With --real-time, the first vintage.");
        return call =>
            new AnalysisVintages(call.Moment(asOf), call.Get(realTime), call.Moment(since), call.Get(at)).Checked();
    }
}
