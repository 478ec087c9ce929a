namespace Archive.Web.Api;

/// <summary>What is said of the parameters that several routes and pages take.</summary>
internal static class Help
{
    public const string Series =
        "Names, or patterns with * and ?. Repeat it, or separate names with commas. Default: the whole dataset.";
    public const string OneSeries = "Name a series, as dataset/NAME or, where that is unique, NAME.";
    public const string Text = "Words to find in names, titles and categories, or a pattern with * and ?.";
    public const string Dataset = "Look for series in this dataset.";
    public const string AsOf = "Use only what had been published by then. A bare date means the end of that day.";
    public const string From = "The first period, such as 2020, 2020-Q2 or 2020-05.";
    public const string To = "The last period.";
    public const string Release =
        "Each period's first, nth or latest release, or its value a time after its end, such as 90d.";
    public const string Transform =
        "lin, chg, ch1, pch, pc1, pca, cch, cca, log, FRED-MD's 1 to 7, or own; computed within one vintage.";
    public const string Frequency = "Aggregate to this lower frequency first.";
    public const string Aggregation = "avg, sum or eop. Default: avg.";
    public const string Position = "Give the ledger position of a release.";
    public const string UpTo = "The position of the newest entry to list. Default: the head.";
    public const string Experiment = "Name an experiment.";
    public const string Id = "Give a record's id; the first six characters will do.";
    public const string Model = "Only this model's.";
    public const string Truth =
        "Which release counts as the outcome: first, a number, latest, or a time such as 90d. Default: first.";
    public const string Benchmark = "The model that the others are compared with. Default: the first.";
    public const string RealTime = "Go through every vintage, and report how the results changed.";
    public const string Since = "With real_time, the first vintage.";
    public const string SendCheckpoint = "Send its text, as 'curl -G --data-urlencode NAME@FILE' does.";
    public const string Checkpoint = $"An earlier checkpoint to compare with. {SendCheckpoint}";
}
