using Archive.Core;
using Archive.Econometrics.Spectral;
using Archive.Experiments.Analyses.Support;

namespace Archive.Experiments.Analyses.Panels;

/// <summary>A series of the factor model, and how its common component moves with the reference's.</summary>
internal sealed record GdfmMember(SeriesId Series, string Category, double Commonality, Comovement Comovement);

/// <summary>The tables of each series' phase and timing against the reference cycle.</summary>
internal static class ComovementTables
{
    /// <summary>Two phases, then three timings. A series is in one of each.</summary>
    private static readonly (string Name, Func<Comovement, bool> Holds)[] Classes =
    [
        ("counter_cyclical", one => one.Correlation < 0),
        ("pro_cyclical", one => one.Correlation >= 0),
        ("lagging", one => one.Lead < 0),
        ("coincident", one => one.Lead == 0),
        ("leading", one => one.Lead > 0),
    ];

    /// <summary>The paper's table 4.</summary>
    public static Table ByCategory(GdfmMember[] members)
    {
        var categories = members.GroupBy(member => member.Category).OrderByDescending(MeanCommonality);
        var rows = categories.Select(category => CategoryRow(category.Key, [.. category]));
        string[] columns =
        [
            "category",
            "n",
            "commonality",
            .. Classes.Select(kind => kind.Name),
            .. Classes.Select(kind => $"{kind.Name}_commonality"),
        ];
        return new("categories", columns, [.. rows, CategoryRow("All", members)])
        {
            Title =
                "Mean commonality by category, "
                + "and the number and mean commonality of its series in each phase and timing",
        };
    }

    /// <param name="members">The reference first.</param>
    public static Table BySeries(GdfmMember[] members)
    {
        string[] columns = [PathTables.Series, "category", "commonality", "phase", "timing", "lead", "correlation"];
        return new("series", columns, [.. members.Select(SeriesRow)])
        {
            Title = $"Each series' common component against that of {members[0].Series}",
        };
    }

    private static double? MeanCommonality(IEnumerable<GdfmMember> members) =>
        members.Average(member => (double?)member.Commonality);

    private static object?[] CategoryRow(string name, GdfmMember[] members)
    {
        var byClass = Array.ConvertAll(Classes, kind => Array.FindAll(members, one => kind.Holds(one.Comovement)));
        var counts = byClass.Select(inClass => (object)inClass.Length);
        var commonalities = byClass.Select(inClass => (object?)MeanCommonality(inClass));
        return [name, members.Length, MeanCommonality(members), .. counts, .. commonalities];
    }

    private static object?[] SeriesRow(GdfmMember member)
    {
        var comovement = member.Comovement;
        var phaseAndTiming = Classes.Where(kind => kind.Holds(comovement)).Select(kind => kind.Name.Replace('_', '-'));
        return
        [
            member.Series,
            member.Category,
            member.Commonality,
            .. phaseAndTiming,
            comovement.Lead,
            comovement.Correlation,
        ];
    }
}
