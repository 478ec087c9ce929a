using System.Globalization;
using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models;

/// <summary>
/// A user's own program. This class says what it is handed and reads what it prints; only a
/// <see cref="ProgramRunner"/> can start it.
/// </summary>
internal sealed class ExternalModel : Forecaster
{
    public static readonly Setting<IReadOnlyList<string>> Command = Setting.Texts(
        "command",
        [],
        "The interpreter and its options, such as [\"Rscript\", \"--vanilla\"]. Required."
    );
    public static readonly Setting<string?> Script = Setting.Text(
        "script",
        null,
        "The script's path from the experiment file's folder. Required."
    );
    public static readonly Setting<string?> Sha256 = Setting.Text(
        "sha256",
        null,
        "The script's SHA-256 in hexadecimal. Required."
    );
    public static readonly Setting<IReadOnlyList<string>> Arguments = Setting.Texts(
        "arguments",
        [],
        "What follows the script on its command line."
    );
    public static readonly Setting<int> Timeout = Setting.Integer(
        "timeout",
        300,
        1,
        86_400,
        "The seconds that one forecast may take."
    );

    /// <summary>What R and Python print for a value that is missing or infinite.</summary>
    private static readonly string[] NoNumber = ["NA", "NaN", "None", "Inf", "-Inf"];

    public override string Kind => "external";

    public override string Summary =>
        "Your own R or Python script, handed only the as-of data. It runs only with --allow-external.";

    public override IReadOnlyList<Setting> Settings => [Command, Script, Sha256, Arguments, Timeout];

    public override bool IsLocalOnly => true;

    public override ForecastResult Forecast(ForecastTask task)
    {
        // The data are read even where nothing may run, so that 'explain' can list them.
        var files = InputFiles(task);
        if (task.Programs is not { } run)
            throw new RefusalException(
                "external.not_allowed",
                "This model is a program, and nothing allows it to run.",
                "Add --allow-external."
            );

        return ParseOutput(run(task.Settings, files));
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var command = string.Join(' ', task.Get(Command));
        var arguments = string.Join(' ', task.Get(Arguments));
        object?[] row = [command, task.Get(Script), task.Get(Sha256), arguments];
        var table = new Table("program", ["command", "script", "sha256", "arguments"], [row])
        {
            Title = "The program that made it",
        };
        return [table];
    }

    public override IEnumerable<Predictor> Predictors(ForecastTask task) =>
        task.Sample.Predictors.Select(series => task.Sample.Offered(series).Predictor);

    /// <summary>
    /// Reads what a program printed. The last line is the forecast. Lines of the form <c>quantile LEVEL VALUE</c> may
    /// stand anywhere, and the rest is ignored.
    /// </summary>
    public static ForecastResult ParseOutput(string output)
    {
        var lines = output.Split('\n').Select(SplitWords).Where(words => words.Length > 0).ToList();
        var lastLine = lines.LastOrDefault(words => !IsQuantile(words)) ?? [];
        var forecast = ParseForecast(lastLine);

        Quantile[] quantiles = [.. lines.Where(IsQuantile).Select(ParseQuantile).OrderBy(quantile => quantile.Level)];
        foreach (var (lower, higher) in quantiles.Zip(quantiles.Skip(1)))
        {
            if (lower.Level == higher.Level || lower.Value > higher.Value)
                throw Unreadable($"{CrashReasons.Program}'s quantiles repeat a level, or fall as the level rises.");
        }

        return new(forecast, quantiles, null);
    }

    protected override void Check(SettingValues settings)
    {
        var command = settings.Get(Command);
        if (command.Count == 0 || command[0] == "")
            throw settings.Refuse(
                Command,
                "'external' needs a command.",
                "Add command = \"python3\" or command = \"Rscript\"."
            );

        var script = settings.Get(Script);
        if (string.IsNullOrEmpty(script))
            throw settings.Refuse(Script, "'external' needs a script.", "Add script = \"model.py\".");

        var hash = settings.Get(Sha256) ?? "";
        if (hash.Length != 2 * Digest.Size || !hash.All(char.IsAsciiHexDigit))
            throw settings.Refuse(
                Sha256,
                "'external' needs its script's hash, which goes on record.",
                $"Add sha256 = \"...\" with the 64 digits that 'sha256sum {script}' prints."
            );
    }

    private static Table[] InputFiles(ForecastTask task) =>
        [TaskFile(task), TargetFile(task.Sample), PredictorsFile(task.Sample)];

    private static Table TaskFile(ForecastTask task)
    {
        var target = task.Sample.Target.Series;
        var origin = Moment.Describing(task.Origin, task.Data.ZoneOf(target.Dataset));
        object?[] row = [origin, target, task.Period, task.Horizon, task.Steps, task.Seed];
        return new("task", ["origin", "target", "period", "horizon", "steps", "seed"], [row]);
    }

    private static Table TargetFile(Sample sample)
    {
        var rows = new List<object?[]>();
        foreach (var (period, value) in sample.Periods.Zip(sample.Y))
            rows.Add([period, value]);

        return new("target", ["period", "value"], rows);
    }

    private static Table PredictorsFile(Sample sample)
    {
        var rows = new List<object?[]>();
        foreach (var series in sample.Predictors)
        {
            if (sample.Offered(series).Prepared is not { } prepared)
                continue;

            foreach (var (period, value) in prepared.Values.Between(sample.Periods[0], null).Rows())
            {
                if (!double.IsNaN(value))
                    rows.Add([series, period, value]);
            }
        }

        return new("predictors", ["series", "period", "value"], rows);
    }

    private static string[] SplitWords(string line) =>
        line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);

    private static bool IsQuantile(string[] words) => words[0] == "quantile";

    private static double ParseForecast(string[] words)
    {
        if (words.Length == 0)
            throw Unreadable($"{CrashReasons.Program} printed no forecast.");

        if (words.Length == 1 && NoNumber.Contains(words[0], StringComparer.OrdinalIgnoreCase))
            throw new RefusalException(
                "external.declined",
                $"No forecast: the script answered '{words[0]}', not a finite number.",
                "That is how a script says that the data allow none."
            );

        if (words.Length == 1 && TryParseFinite(words[0], out var forecast))
            return forecast;

        throw Unreadable($"{CrashReasons.Program}'s last line is '{Shortened(words)}', not a finite number.");
    }

    private static Quantile ParseQuantile(string[] words)
    {
        if (words.Length == 3 && TryParseFinite(words[1], out var level) && TryParseFinite(words[2], out var value))
        {
            if (level is > 0 and < 1)
                return new Quantile(level, value);
        }

        throw Unreadable(
            $"{CrashReasons.Program} printed '{Shortened(words)}', not a level between 0 and 1 and a value."
        );
    }

    private static bool TryParseFinite(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static string Shortened(string[] words)
    {
        var printable = string.Join(' ', words).Where(letter => !char.IsControl(letter));
        return string.Concat(printable.Take(80));
    }

    private static RefusalException Unreadable(string cause) =>
        new(
            "external.output",
            cause,
            "Print the forecast alone on the last line, and any quantiles as lines such as 'quantile 0.05 -1.2'."
        );
}
