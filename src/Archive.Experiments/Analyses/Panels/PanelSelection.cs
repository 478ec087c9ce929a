using Archive.Core;
using Archive.Econometrics.Information;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Panels;

/// <summary>The series of a panel that add relative information about its reference, at each lag.</summary>
internal sealed class PanelSelection
{
    private static readonly Setting<IReadOnlyList<string>> Keep = Setting.SeriesList(
        "keep",
        "Series that take no part in the selection and always enter the model, as the paper's national accounts do."
    );
    private static readonly Choices<SelectionRule> Rules = new(
        ("guarded", SelectionRule.Guarded),
        ("paper", SelectionRule.Paper)
    );
    private static readonly Setting<SelectionRule> Rule = Setting.Choice(
        "rule",
        Rules,
        SelectionRule.Guarded,
        "The guarded rule selects next to nothing from noise; the paper's test selects hundreds."
    );
    private static readonly Setting<IReadOnlyList<int>> Lags = Setting.Integers(
        "lags",
        [0, 1, 2, 3],
        0,
        60,
        "The lags at which series are tried."
    );
    private static readonly Setting<double> Level = Setting.Number("level", 0.05, 1e-9, 0.5, "The level of the test.");

    private readonly GrowthPanel _panel;
    private readonly int[] _offered;
    private readonly SeriesRanking[] _rankings;
    private readonly SelectionRule _rule;

    public PanelSelection(AnalysisTask task, GrowthPanel panel)
    {
        var keptSeries = task.Data.Match(task.Get(Keep)).ToHashSet();
        var candidates = Enumerable.Range(1, panel.Series.Length - 1);
        int[] kept = [.. candidates.Where(column => keptSeries.Contains(panel.Series[column]))];

        _panel = panel;
        _offered = [.. candidates.Except(kept)];
        _rule = task.Get(Rule);
        _rankings = EstimationFailures.WithSeriesNames([panel.Series[0]], () => Rank(task));

        Selected = [.. _rankings.SelectMany(SelectedIn).Distinct().Order()];
        Columns = [.. Selected.Concat(kept).Prepend(0).Order()];
        LeaveOutCollinear();
    }

    public static IEnumerable<Setting> Settings => [Rule, Lags, Level, Keep];

    /// <summary>The panel's columns that were selected at some lag.</summary>
    public int[] Selected { get; }

    /// <summary>The reference, the selected and the kept.</summary>
    public int[] Columns { get; }

    public Sentence Note
    {
        get
        {
            if (_rule != SelectionRule.Paper)
                return $"The guarded rule selects {Selected.Length} of {_offered.Length} series.";

            return $"The {Rules.WordFor(_rule)} rule selects {Selected.Length} of {_offered.Length} series. "
                + $"It takes the best of many at the nominal level, so it selects from pure noise too.";
        }
    }

    public static void Check(SettingValues settings)
    {
        if (settings.Get(Lags).Count == 0)
            throw settings.Refuse(Lags, "The list of lags is empty.", "Give at least one, such as 0.");
    }

    public Table Ranking()
    {
        string[] columns =
        [
            "lag",
            "order",
            PathTables.Series,
            "category",
            "squared_correlation",
            "information",
            "statistic",
            "p",
            "selected",
        ];
        return new("selection", columns, [.. _rankings.SelectMany(RankingRows)])
        {
            Title = $"Series in order of relative information about {_panel.Series[0]}, up to the first refused",
        };
    }

    /// <summary>The paper's tables 2 and 3.</summary>
    public Table ByCategory()
    {
        var categories = _offered.GroupBy(_panel.CategoryOf).OrderBy(group => group.Key, StringComparer.Ordinal);
        var rows = categories.Select(category => CategoryRow(category.Key, [.. category]));
        var lagColumns = _rankings.Select(ranking => $"lag_{ranking.Lag}");
        string[] columns = ["category", "offered", .. lagColumns, "selected", "share"];
        return new("selection-by-category", columns, [.. rows, CategoryRow("All", _offered)])
        {
            Title = "Series selected, by category",
        };
    }

    private SeriesRanking[] Rank(AnalysisTask task)
    {
        var reference = _panel.Filled.Column(0).ToArray();
        var published = _panel.Published.SelectColumns(_offered);
        var filled = _panel.Filled.SelectColumns(_offered);
        int[] lags = [.. task.Get(Lags).Distinct().Order()];
        return RelativeInformation.Select(reference, published, filled, lags, _rule, task.Get(Level));
    }

    private void LeaveOutCollinear()
    {
        const string Reason = "It is an exact combination of the reference and series selected before it.";
        var collinear = _rankings.SelectMany(ranking => ranking.Collinear).Select(index => _offered[index]);
        foreach (var column in collinear.Except(Selected))
            _panel.LeftOut.Add(_panel.Series[column], Reason);
    }

    private IEnumerable<object?[]> RankingRows(SeriesRanking ranking)
    {
        foreach (var (index, step) in ranking.Steps.Index())
        {
            var column = _offered[step.Column];
            yield return
            [
                ranking.Lag,
                index + 1,
                _panel.Series[column],
                _panel.CategoryOf(column),
                step.Square,
                step.Information,
                step.Statistic,
                step.P,
                step.IsSelected,
            ];
        }
    }

    private object?[] CategoryRow(string name, int[] columns)
    {
        var selectedByLag = _rankings.Select(ranking => (object)columns.Intersect(SelectedIn(ranking)).Count());
        var selected = columns.Intersect(Selected).Count();
        double? share = columns.Length == 0 ? null : (double)selected / columns.Length;
        return [name, columns.Length, .. selectedByLag, selected, share];
    }

    private IEnumerable<int> SelectedIn(SeriesRanking ranking) =>
        ranking.Steps.Where(step => step.IsSelected).Select(step => _offered[step.Column]);
}
