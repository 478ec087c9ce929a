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
    private readonly SeriesRanking[] _orderings;
    private readonly SelectionRule _rule;

    public PanelSelection(AnalysisTask task, GrowthPanel panel)
    {
        var kept = task.Data.Match(task.Get(Keep)).ToHashSet();
        var columns = Enumerable
            .Range(1, panel.Series.Length - 1)
            .ToLookup(column => kept.Contains(panel.Series[column]));
        (_panel, _offered, _rule) = (panel, [.. columns[false]], task.Get(Rule));
        _orderings = Failures.Naming([panel.Series[0]], () =>
            RelativeInformation.Select(
                panel.Filled.Column(0).ToArray(),
                panel.Published.SelectColumns(_offered),
                panel.Filled.SelectColumns(_offered),
                [.. task.Get(Lags).Distinct().Order()],
                _rule,
                task.Get(Level)
            )
        );
        Selected = [.. _orderings.SelectMany(SelectedIn).Distinct().Order()];
        Columns = [.. Selected.Concat(columns[true]).Prepend(0).Order()];
        foreach (
            var column in _orderings
                .SelectMany(ordering => ordering.Collinear)
                .Select(at => _offered[at])
                .Except(Selected)
        )
            panel.LeftOut.Add(
                panel.Series[column],
                "It is an exact combination of the reference and series selected before it."
            );
    }

    public static IEnumerable<Setting> Settings => [Rule, Lags, Level, Keep];

    /// <summary>The panel's columns that were selected at some lag.</summary>
    public int[] Selected { get; }

    /// <summary>The reference, the selected and the kept.</summary>
    public int[] Columns { get; }

    public string Note =>
        $"The {Rules.WordFor(_rule)} rule selects {Selected.Length} of {_offered.Length} series."
        + (
            _rule == SelectionRule.Paper
                ? " It takes the best of many at the nominal level, so it selects from pure noise too."
                : ""
        );

    public static void Check(SettingValues settings)
    {
        if (settings.Get(Lags).Count == 0)
            throw settings.Refuse(Lags, "The list of lags is empty.", "Give at least one, such as 0.");
    }

    public Table Order() =>
        new(
            "selection",
            [
                "lag",
                "order",
                Paths.Series,
                "category",
                "squared_correlation",
                "information",
                "statistic",
                "p",
                "selected",
            ],
            [
                .. _orderings.SelectMany(ordering =>
                    ordering.Steps.Select(
                        (step, at) =>
                            new object?[]
                            {
                                ordering.Lag,
                                at + 1,
                                _panel.Series[_offered[step.Column]],
                                _panel.CategoryOf(_offered[step.Column]),
                                step.Square,
                                step.Information,
                                step.Statistic,
                                step.P,
                                step.IsSelected,
                            }
                    )
                ),
            ]
        )
        {
            Title = $"Series in order of relative information about {_panel.Series[0]}, up to the first refused",
        };

    /// <summary>The paper's tables 2 and 3.</summary>
    public Table ByCategory()
    {
        HashSet<int>[] atLags = [.. _orderings.Select(ordering => SelectedIn(ordering).ToHashSet())];
        object?[] Row(string name, int[] columns) =>
            [
                name,
                columns.Length,
                .. atLags.Select(selected => (object)columns.Count(selected.Contains)),
                columns.Intersect(Selected).Count(),
                columns.Length == 0 ? null : (double)columns.Intersect(Selected).Count() / columns.Length,
            ];
        return new(
            "selection-by-category",
            ["category", "offered", .. _orderings.Select(ordering => $"lag_{ordering.Lag}"), "selected", "share"],
            [
                .. _offered
                    .GroupBy(_panel.CategoryOf)
                    .OrderBy(group => group.Key, StringComparer.Ordinal)
                    .Select(group => Row(group.Key, [.. group])),
                Row("All", _offered),
            ]
        )
        {
            Title = "Series selected, by category",
        };
    }

    private IEnumerable<int> SelectedIn(SeriesRanking ordering) =>
        ordering.Steps.Where(step => step.IsSelected).Select(step => _offered[step.Column]);
}
