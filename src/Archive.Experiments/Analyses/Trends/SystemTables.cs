using Archive.Core;
using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Regression;

namespace Archive.Experiments.Analyses.Trends;

/// <summary>The tables that describe a cointegrated system.</summary>
internal static class SystemTables
{
    public static IEnumerable<Table> Of(FittedSystem fitted) =>
        [Rank(fitted.Tests), Relations(fitted), Lags(fitted.Orders)];

    public static Table Rank(RankTest[] tests)
    {
        string[] columns =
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
        ];
        return new("rank", columns, [.. tests.Select(RankRow)])
        {
            Title = "Johansen's tests that the cointegrating rank is at most so many",
        };
    }

    /// <summary>A cell for each information criterion, in the order of their columns.</summary>
    public static IEnumerable<object> CriterionCells(Func<Criterion, double> valueOf) =>
        SystemSettings.Criteria.Values.Select(criterion => (object)valueOf(criterion));

    private static object?[] RankRow(RankTest test)
    {
        var critical = test.TraceLimit.Critical;
        return
        [
            test.Rank,
            test.Eigenvalue,
            test.Trace,
            test.TraceP,
            critical.TenPercent,
            critical.FivePercent,
            critical.OnePercent,
            test.MaxEigenvalue,
            test.MaxEigenvalueP,
        ];
    }

    private static Table Lags(VarOrder[] orders)
    {
        var rows = new List<object?[]>();
        foreach (var order in orders)
            rows.Add([order.Order, .. CriterionCells(order.Value)]);

        return new("lags", ["lags", .. SystemSettings.Criteria.Words], rows)
        {
            Title = "Information criteria of the VAR in levels",
        };
    }

    private static Table Relations(FittedSystem fitted)
    {
        var model = fitted.Model;
        var terms = RelationTerms(fitted);

        var rows = new List<object?[]>();
        for (var relation = 0; relation < model.Rank; relation++)
        {
            foreach (var (index, term) in terms.Index())
            {
                // A deterministic term does not adjust.
                double? alpha = index < model.Alpha.Rows ? model.Alpha[index, relation] : null;
                rows.Add([relation + 1, term, model.Beta[index, relation], alpha]);
            }
        }

        return new("relations", ["relation", "term", "beta", "alpha"], rows)
        {
            Title = "Cointegrating vectors (beta), and each series' adjustment to them (alpha)",
        };
    }

    /// <summary>
    /// What each row of beta multiplies: the series, a restricted constant or trend, then the breaks.
    /// </summary>
    private static List<object> RelationTerms(FittedSystem fitted)
    {
        var deterministic = fitted.Model.System.Terms;
        List<object> terms = [.. fitted.Levels.Series.Cast<object>()];
        if (deterministic.Case == JohansenCase.RestrictedConstant)
            terms.Add("constant");
        else if (deterministic.Case == JohansenCase.RestrictedTrend)
            terms.Add("trend");

        var breakKind = deterministic.BreaksTrend ? "trend" : "shift";
        foreach (var row in deterministic.Breaks)
            terms.Add($"{breakKind} from {fitted.Levels.Periods[row]}");

        return terms;
    }
}
