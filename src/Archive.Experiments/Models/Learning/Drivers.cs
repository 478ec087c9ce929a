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
        var fit = answer.Fit;
        var means = answer.Problem.Data.Standardised.Means;
        double[] contributions =
        [
            .. fit.Slopes.Select((slope, column) => slope * (design.Now[column] - means[column])),
        ];
        var terms = fit
            .Selected.OrderByDescending(column => Math.Abs(contributions[column]))
            .Select(column =>
                new object?[]
                {
                    design.Columns[column].Label,
                    fit.Slopes[column],
                    design.Now[column],
                    contributions[column],
                    answer.Shares[column],
                }
            );
        return
        [
            new(
                "contributions",
                ["term", "coefficient", "value", "contribution", "selected"],
                [
                    ["baseline", null, null, fit.Predict(means), null],
                    .. terms,
                ]
            )
            {
                Title = $"What drove the forecast ({design.Y.Length} rows, {design.Columns.Count} columns)",
                Notes =
                [
                    answer.Note(),
                    "The baseline is the forecast with every column at its mean; a contribution is the coefficient times the distance from that mean.",
                ],
            },
            .. Totals(
                "selection",
                "Columns selected",
                design.Columns,
                ("selected", answer.Shares),
                ("contribution", contributions)
            ),
        ];
    }

    public static IReadOnlyList<Table> Of(GrownForest forest, IReadOnlyList<Regressor> columns, int threads) =>
        Totals(
            "importance",
            "Importance",
            columns,
            ("permutation", forest.Permutation(threads)),
            ("node_purity", forest.NodePurity())
        );

    /// <summary>Adds each measure up over a series' lags, and over a category's series. The first measure sets the order.</summary>
    public static IReadOnlyList<Table> Totals(
        string name,
        string title,
        IReadOnlyList<Regressor> columns,
        params (string Name, double[] Values)[] measures
    )
    {
        Table By(string[] keyNames, Func<Regressor, string[]> keyOf)
        {
            var groups = Enumerable
                .Range(0, columns.Count)
                .GroupBy(column => string.Join('\n', keyOf(columns[column])))
                .Select(group =>
                    (
                        Key: keyOf(columns[group.First()]),
                        Count: group.Count(),
                        Sums: Array.ConvertAll(measures, measure =>
                            Vectors.Sum([.. group.Select(column => measure.Values[column])])
                        )
                    )
                );
            return new(
                $"{name}-by-{keyNames[0]}",
                [.. keyNames, "columns", .. measures.Select(measure => measure.Name)],
                [
                    .. groups
                        .OrderByDescending(group => group.Sums[0])
                        .Select(object?[] (group) => [.. group.Key, group.Count, .. group.Sums]),
                ]
            )
            {
                Title = $"{title}, by {keyNames[0]}",
            };
        }

        return
        [
            By(["series", "category"], column => [column.Name, CategoryOf(column)]),
            By(["category"], column => [CategoryOf(column)]),
        ];
    }

    private static string CategoryOf(Regressor column) =>
        column.Kind switch
        {
            RegressorKind.Target => "target",
            RegressorKind.Factor => "factors",
            _ => column.Predictor?.Category ?? "uncategorised",
        };
}
