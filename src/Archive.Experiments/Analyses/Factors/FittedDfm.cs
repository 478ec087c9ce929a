using Archive.Core;
using Archive.Econometrics.DynamicFactors;

namespace Archive.Experiments.Analyses.Factors;

/// <summary>A dynamic factor model with its panel and the names of its factors.</summary>
internal sealed record FittedDfm(MixedPanel Panel, FactorFit Fit, IReadOnlyList<string> Factors)
{
    public FactorModel Model => Fit.Smoothed.Model;

    public Sentence Note
    {
        get
        {
            var likelihood = Table.Text(Fit.Smoothed.LogLikelihood);
            if (Fit.Converged && Fit.Iterations != 1)
                return $"EM converged after {Fit.Iterations} steps, at the log likelihood {likelihood}.";

            var ending = Fit.Converged ? "converged" : "stopped short of its tolerance";
            return $"EM {ending} after {Counts.Of(Fit.Iterations, "step")}, at the log likelihood {likelihood}.";
        }
    }

    public Table Loadings()
    {
        var factorsBySeries = Model.Structure.FactorsBySeries();
        var rows = new List<object?[]>();
        foreach (var (series, law) in Model.Series.Index())
        {
            // A factor of a block that the series is not in has an empty cell.
            var loadings = new object?[Factors.Count];
            foreach (var (place, factor) in factorsBySeries[series].Index())
                loadings[factor] = law.Loadings[place];

            rows.Add([Panel.Series[series], .. loadings, law.Persistence, law.Variance]);
        }

        string[] columns = ["series", .. Factors, "error_persistence", "error_variance"];
        return new("loadings", columns, rows) { Title = "The standardised series' loadings and errors" };
    }
}
