using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Spectral;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Panels;

/// <summary>Maranhão and Castro's whole procedure: preparation, backdating, selection, the factor model, and the cycle dissected by category.</summary>
internal sealed class GdfmAnalysis : SelectAnalysis
{
    private const int LeastSeries = 3;

    private static readonly Setting<bool> Select = Setting.Flag(
        "select",
        false,
        "Fits the model to the series selected by relative information, as the paper does, and not to all."
    );
    private static readonly Setting<int?> MaxLead = Setting.OptionalInteger(
        "max_lead",
        0,
        60,
        "The longest lead or lag looked for; without it, a year."
    );

    private static readonly (string Name, Func<Comovement, bool> Holds)[] Classes =
    [
        ("counter_cyclical", one => one.Correlation < 0),
        ("pro_cyclical", one => one.Correlation >= 0),
        ("lagging", one => one.Lead < 0),
        ("coincident", one => one.Lead == 0),
        ("leading", one => one.Lead > 0),
    ];

    public override string Kind => "gdfm";

    public override string Summary =>
        "The generalised dynamic factor model: a reference cycle, and each series' commonality, phase and timing.";

    public override string Example => "IAE_AGRO 'brazil/*' --frequency quarterly --table series";

    protected override IEnumerable<Setting> Own => [.. FactorSettings.All, MaxLead, Select, .. base.Own];

    protected override void Check(SettingValues settings)
    {
        base.Check(settings);
        if (!settings.Get(Select) && PanelSelection.Settings.FirstOrDefault(settings.Has) is { } idle)
            throw settings.Refuse(
                idle,
                $"'{idle.Name}' belongs to the selection, which is off.",
                "Set select to true, or drop it."
            );
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var panel = new GrowthPanel(task);
        var selection = task.Get(Select) ? new PanelSelection(task, panel) : null;
        var columns = selection?.Columns ?? [.. Enumerable.Range(0, panel.Series.Length)];
        SeriesId[] series = [.. columns.Select(column => panel.Series[column])];
        if (columns.Length < LeastSeries)
        {
            throw new RefusalException(
                "analysis.series_count",
                $"A factor model needs {LeastSeries} series, and has only {Failures.List(series)}. {selection?.Note}".Trim(),
                selection is null ? Takes : "Set select to false, list series under 'keep', or use the paper's rule."
            );
        }

        var fitted = Failures.Naming(series, () =>
            FactorSettings.Fit(task.Settings, panel.Filled.SelectColumns(columns), task.Seed)
        );
        var common = fitted.Model.Common();
        var reach = Math.Min(task.Get(MaxLead) ?? panel.Periods[0].Frequency.PerYear(), common.Rows / 4);
        Member[] members =
        [
            .. columns.Select(
                (column, at) =>
                    new Member(
                        series[at],
                        panel.CategoryOf(column),
                        fitted.Model.Commonality[at],
                        Comovement.Of(common.Column(0), common.Column(at), reach)
                    )
            ),
        ];
        string[] notes =
        [
            panel.Note,
            .. selection is null ? [] : new[] { selection.Note },
            $"{Counts.Of(fitted.Model.VarianceShares.Length, "dynamic factor")}, from {columns.Length} series with a bandwidth of {fitted.Model.Window}.",
            .. fitted.Count?.Factors == 0
                ? ["The criterion finds no common factor; one is fitted all the same."]
                : Array.Empty<string>(),
            .. panel.LeftOut.Notes,
        ];
        return
        [
            ByCategory(members[1..]) with
            {
                Notes = notes,
            },
            BySeries(members),
            Cycle(panel, fitted, common),
            .. FactorTables(fitted),
            .. selection is null ? [] : new[] { selection.ByCategory(), selection.Order() },
            panel.LeftOut.Table,
        ];
    }

    /// <summary>The paper's table 4.</summary>
    private static Table ByCategory(Member[] members)
    {
        static double? Mean(IEnumerable<Member> group) => group.Average(member => (double?)member.Commonality);
        static object?[] Row(string name, Member[] group) =>
            [
                name,
                group.Length,
                Mean(group),
                .. Classes.Select(kind => (object)group.Count(member => kind.Holds(member.Comovement))),
                .. Classes.Select(kind => (object?)Mean(group.Where(member => kind.Holds(member.Comovement)))),
            ];
        return new(
            "categories",
            [
                "category",
                "n",
                "commonality",
                .. Classes.Select(kind => kind.Name),
                .. Classes.Select(kind => $"{kind.Name}_commonality"),
            ],
            [
                .. members
                    .GroupBy(member => member.Category)
                    .OrderByDescending(Mean)
                    .Select(group => Row(group.Key, [.. group])),
                Row("All", members),
            ]
        )
        {
            Title =
                "Mean commonality by category, and the number and mean commonality of its series in each phase and timing",
        };
    }

    private static Table BySeries(Member[] members) =>
        new(
            "series",
            [Paths.Series, "category", "commonality", "phase", "timing", "lead", "correlation"],
            [
                .. members.Select(member =>
                    (object?[])
                        [
                            member.Series,
                            member.Category,
                            member.Commonality,
                            .. Classes
                                .Where(kind => kind.Holds(member.Comovement))
                                .Select(kind => kind.Name.Replace('_', '-')),
                            member.Comovement.Lead,
                            member.Comovement.Correlation,
                        ]
                ),
            ]
        )
        {
            Title = $"Each series' common component against that of {members[0].Series}",
        };

    private static Table Cycle(GrowthPanel panel, FittedGdfm fitted, Matrix common)
    {
        double[] Restored(double[] standard) =>
            Array.ConvertAll(standard, value => fitted.Model.Panel.Means[0] + fitted.Model.Panel.Scales[0] * value);
        return Paths.Table(
            "cycle",
            $"The growth of {panel.Series[0]} and its common component, two-sided and one-sided",
            ["value", "common", "one_sided"],
            Paths.Rows(
                panel.Series[0],
                panel.Periods,
                panel.Filled.Column(0).ToArray(),
                Restored(common.Column(0).ToArray()),
                Restored(fitted.OneSided.Common(0))
            )
        );
    }

    private static IEnumerable<Table> FactorTables(FittedGdfm fitted) =>
        [
            new(
                "factors",
                ["factor", "variance_share"],
                [.. fitted.Model.VarianceShares.Select((share, at) => new object?[] { at + 1, share })]
            )
            {
                Title = "Dynamic factors",
            },
            new(
                "factor-count",
                ["factors", "penalty_from", "penalty_to"],
                [.. (fitted.Count?.Intervals ?? []).Select(run => new object?[] { run.Factors, run.From, run.To })]
            )
            {
                Title = "Multiples of the penalty over which all subpanels agree",
            },
        ];

    private sealed record Member(SeriesId Series, string Category, double Commonality, Comovement Comovement);
}
