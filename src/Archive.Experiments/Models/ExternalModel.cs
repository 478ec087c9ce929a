using System.Globalization;
using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models;

/// <summary>A user's own program. This class says what it is handed and reads what it prints; only a <see cref="ProgramRunner"/> can start it.</summary>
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
        var files = Files(task);
        var run = task.Programs
            ?? throw new RefusalException(
                "external.not_allowed",
                "This model is a program, and nothing allows it to run.",
                "Add --allow-external."
            );
        return Answer(run(task.Settings, files));
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task) =>
        [
            new(
                "program",
                ["command", "script", "sha256", "arguments"],
                [
                    [
                        string.Join(' ', task.Get(Command)),
                        task.Get(Script),
                        task.Get(Sha256),
                        string.Join(' ', task.Get(Arguments)),
                    ],
                ]
            )
            {
                Title = "The program that made it",
            },
        ];

    public override IEnumerable<Samples.Predictor> Predictors(ForecastTask task) =>
        task.Sample.Predictors.Select(series => task.Sample.Offered(series).Predictor);

    protected override void Check(SettingValues settings)
    {
        if (settings.Get(Command) is not [{ Length: > 0 }, ..])
            throw settings.Refuse(
                Command,
                "'external' needs a command.",
                "Add command = \"python3\" or command = \"Rscript\"."
            );
        if (settings.Get(Script) is not { Length: > 0 } script)
            throw settings.Refuse(Script, "'external' needs a script.", "Add script = \"model.py\".");
        if (settings.Get(Sha256) is not { Length: 2 * Digest.Size } hash || !hash.All(char.IsAsciiHexDigit))
            throw settings.Refuse(
                Sha256,
                "'external' needs its script's hash, which goes on record.",
                $"Add sha256 = \"...\" with the 64 digits that 'sha256sum {script}' prints."
            );
    }

    private static Table[] Files(ForecastTask task)
    {
        var sample = task.Sample;
        var predictors =
            from series in sample.Predictors
            from row in sample.Offered(series).Prepared?.Values.Between(sample.Periods[0], null).Rows() ?? []
            where !double.IsNaN(row.Value)
            select new object?[] { series, row.Period, row.Value };
        return
        [
            new(
                "task",
                ["origin", "target", "period", "horizon", "steps", "seed"],
                [
                    [
                        Moment.Describing(task.Origin, task.Data.ZoneOf(sample.Target.Series.Dataset)),
                        sample.Target.Series,
                        task.Period,
                        task.Horizon,
                        task.Steps,
                        task.Seed,
                    ],
                ]
            ),
            new(
                "target",
                ["period", "value"],
                [.. sample.Periods.Select((period, row) => new object?[] { period, sample.Y[row] })]
            ),
            new("predictors", ["series", "period", "value"], [.. predictors]),
        ];
    }

    /// <summary>The last line is the forecast. Lines of the form <c>quantile LEVEL VALUE</c> may stand anywhere, and the rest is ignored.</summary>
    public static ForecastResult Answer(string output)
    {
        var lines = output
            .Split('\n')
            .Select(line => line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words.Length > 0)
            .ToLookup(words => words[0] == "quantile");
        var last = lines[false].LastOrDefault() ?? [];
        if (last is [var only] && NoNumber.Contains(only, StringComparer.OrdinalIgnoreCase))
        {
            throw new RefusalException(
                "external.declined",
                $"No forecast: the script answered '{only}', not a finite number.",
                "That is how a script says that the data allow none."
            );
        }

        if (last is not [var word] || Number(word) is not { } value)
            throw Unreadable(
                last.Length == 0
                    ? $"{CrashReasons.Program} printed no forecast."
                    : $"{CrashReasons.Program}'s last line is '{Shortened(last)}', not a finite number."
            );

        Quantile[] quantiles =
        [
            .. lines[true]
                .Select(words =>
                    words is [_, var level, var at] && (Number(level), Number(at)) is (> 0 and < 1, not null) pair
                        ? new Quantile(pair.Item1.Value, pair.Item2.Value)
                        : throw Unreadable(
                            $"{CrashReasons.Program} printed '{Shortened(words)}', not a level between 0 and 1 and a value."
                        )
                )
                .OrderBy(quantile => quantile.Level),
        ];
        return quantiles
            .Zip(quantiles.Skip(1))
            .All(pair => pair.First.Level < pair.Second.Level && pair.First.Value <= pair.Second.Value)
            ? new(value, quantiles, null)
            : throw Unreadable($"{CrashReasons.Program}'s quantiles repeat a level, or fall as the level rises.");
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    private static string Shortened(string[] words) =>
        string.Concat(string.Join(' ', words).Where(letter => !char.IsControl(letter)).Take(80));

    private static RefusalException Unreadable(string cause) =>
        new(
            "external.output",
            cause,
            "Print the forecast alone on the last line, and any quantiles as lines such as 'quantile 0.05 -1.2'."
        );
}
