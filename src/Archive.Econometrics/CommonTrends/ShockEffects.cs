using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.CommonTrends;

/// <summary>What the structural shocks do, each matrix being series by shocks.</summary>
/// <param name="Responses">At 0, 1, ... periods after the shock.</param>
/// <param name="Shares">Of the forecast-error variance at 1, 2, ... steps ahead.</param>
internal sealed record ShockEffects(Matrix Loadings, Matrix[] Responses, Matrix[] Shares)
{
    public static ShockEffects Of(Vecm model, int horizon)
    {
        var shocks = StructuralShocks.Of(model);
        var responses = model.Responses(shocks.Impact, horizon);
        return new(shocks.Loadings, responses, StructuralShocks.VarianceShares(responses[..horizon]));
    }
}
