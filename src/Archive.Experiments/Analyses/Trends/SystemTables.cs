using Archive.Core;
using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Regression;

namespace Archive.Experiments.Analyses.Trends;

/// <summary>The tables that describe a cointegrated system.</summary>
internal static class SystemTables
{
    public static IEnumerable<Table> Of(FittedSystem fitted) =>
        [Rank(fitted.Tests), Relations(fitted), Lags(fitted.Orders)];

    public static Table Rank(RankTest[] tests) =>
        new(
            "rank",
            [
                "rank",
                "eigenvalue",
                "trace",
                "trace_p",
                "critical_10",
                "critical_5",
                "critical_1",
                "max_eigenvalue",
                "max_eigenvalue_p",
            ],
            [
                .. from test in tests
                let critical = test.TraceLimit.Critical
                select new object?[]
                {
                    test.Rank,
                    test.Eigenvalue,
                    test.Trace,
                    test.TraceP,
                    critical.TenPercent,
                    critical.FivePercent,
                    critical.OnePercent,
                    test.MaxEigenvalue,
                    test.MaxEigenvalueP,
                },
            ]
        )
        {
            Title = "Johansen's tests that the cointegrating rank is at most so many",
        };

    private static Table Lags(VarOrder[] orders) =>
        new(
            "lags",
            ["lags", .. SystemSettings.Criteria.Words],
            [
                .. orders.Select(order =>
                    (object?[])
                        [
                            order.Order,
                            .. SystemSettings.Criteria.Values.Select(criterion => (object)order.Value(criterion)),
                        ]
                ),
            ]
        )
        {
            Title = "Information criteria of the VAR in levels",
        };

    private static Table Relations(FittedSystem fitted)
    {
        var model = fitted.Model;
        var deterministic = fitted.Model.System.Terms;
        object[] terms =
        [
            .. fitted.Levels.Series.Cast<object>(),
            .. deterministic.Case switch
            {
                JohansenCase.RestrictedConstant => ["constant"],
                JohansenCase.RestrictedTrend => ["trend"],
                _ => Array.Empty<string>(),
            },
            .. deterministic.Breaks.Select(row =>
                $"{(deterministic.BreaksTrend ? "trend" : "shift")} from {fitted.Levels.Periods[row]}"
            ),
        ];
        return new(
            "relations",
            ["relation", "term", "beta", "alpha"],
            [
                .. from relation in Enumerable.Range(0, model.Rank)
                from term in terms.Index()
                select new object?[]
                {
                    relation + 1,
                    term.Item,
                    model.Beta[term.Index, relation],
                    term.Index < model.Alpha.Rows ? model.Alpha[term.Index, relation] : null,
                },
            ]
        )
        {
            Title = "Cointegrating vectors (beta), and each series' adjustment to them (alpha)",
        };
    }
}
