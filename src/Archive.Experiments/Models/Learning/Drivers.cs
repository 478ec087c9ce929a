using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Trees;
using Archive.Experiments.Samples;

namespace Archive.Experiments.Models.Learning;

/// <summary>What drove a forecast: by column, by series and by category.</summary>
internal static class Drivers
{
    public static IReadOnlyList<Table> Of(LinearAnswer answer)
    {
        var design = answer.Problem.Design;
        var means = answer.Problem.Data.Standardised.Means;
        double[] contributions =
        [
            .. answer.Fit.Slopes.Select((slope, column) => slope * (design.Now[column] - means[column])),
        ];

        var table = ContributionsTable(answer, contributions, baseline: answer.Fit.Predict(means));
        Measure[] measures = [new("selected", answer.Shares), new("contribution", contributions)];
        return
        [
            table,
            .. Totals(
                "selection",
                ("Columns selected, by series", "Columns selected, by category"),
                design.Columns,
                measures
            ),
        ];
    }

    public static IReadOnlyList<Table> Of(GrownForest forest, IReadOnlyList<Regressor> columns, int threads)
    {
        Measure[] measures = [new("permutation", forest.Permutation(threads)), new("node_purity", forest.NodePurity())];
        return Totals("importance", ("Importance, by series", "Importance, by category"), columns, measures);
    }

    /// <summary>
    /// Adds each measure up over a series' lags, and over a category's series. The first measure sets the order.
    /// </summary>
    public static IReadOnlyList<Table> Totals(
        string name,
        (Sentence BySeries, Sentence ByCategory) titles,
        IReadOnlyList<Regressor> columns,
        params Measure[] measures
    )
    {
        var bySeries = TotalsBy(titles.BySeries, ["series", "category"], column => [column.Name, CategoryOf(column)]);
        var byCategory = TotalsBy(titles.ByCategory, ["category"], column => [CategoryOf(column)]);
        return [bySeries, byCategory];

        Table TotalsBy(Sentence title, string[] keyNames, Func<Regressor, string[]> keyOf)
        {
            var rows = new List<object?[]>();
            foreach (var group in AddUp(columns, keyOf, measures).OrderByDescending(group => group.Sums[0]))
                rows.Add([.. group.Key, group.Columns, .. group.Sums]);

            string[] header = [.. keyNames, "columns", .. measures.Select(measure => measure.Name)];
            return new($"{name}-by-{keyNames[0]}", header, rows) { Title = title };
        }
    }

    private static Table ContributionsTable(LinearAnswer answer, double[] contributions, double baseline)
    {
        var design = answer.Problem.Design;
        var rows = new List<object?[]>();
        rows.Add(["baseline", null, null, baseline, null]);
        foreach (var column in answer.Fit.Selected.OrderByDescending(column => Math.Abs(contributions[column])))
        {
            var label = design.Columns[column].Label;
            var slope = answer.Fit.Slopes[column];
            rows.Add([label, slope, design.Now[column], contributions[column], answer.Shares[column]]);
        }

        const string meaning =
            "The baseline is the forecast with every column at its mean; "
            + "a contribution is the coefficient times the distance from that mean.";
        Sentence size = $"{design.Y.Length} rows, {design.Columns.Count} columns";
        return new("contributions", ["term", "coefficient", "value", "contribution", "selected"], rows)
        {
            Title = $"What drove the forecast ({size})",
            Notes = [answer.Note(), meaning],
        };
    }

    private static IEnumerable<GroupTotal> AddUp(
        IReadOnlyList<Regressor> columns,
        Func<Regressor, string[]> keyOf,
        Measure[] measures
    )
    {
        var groups = Enumerable.Range(0, columns.Count).GroupBy(column => string.Join('\n', keyOf(columns[column])));
        foreach (var group in groups)
        {
            var members = group.ToArray();
            var sums = Array.ConvertAll(measures, measure => measure.SumOver(members));
            yield return new(keyOf(columns[members[0]]), members.Length, sums);
        }
    }

    private static string CategoryOf(Regressor column) =>
        column.Kind switch
        {
            RegressorKind.Target => "target",
            RegressorKind.Factor => "factors",
            _ => column.Predictor?.Category ?? "uncategorised",
        };

    /// <param name="Values">One for each column of the design.</param>
    public sealed record Measure(string Name, double[] Values)
    {
        public double SumOver(int[] columns) => Vectors.Sum(Array.ConvertAll(columns, column => Values[column]));
    }

    /// <param name="Sums">One for each measure.</param>
    private sealed record GroupTotal(string[] Key, int Columns, double[] Sums);
}
