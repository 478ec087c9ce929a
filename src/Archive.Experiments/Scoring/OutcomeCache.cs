using Archive.Core;
using Archive.Queries;

namespace Archive.Experiments.Scoring;

/// <summary>The outcomes of each quantity by one choice of truth, read when they are first needed.</summary>
internal sealed class OutcomeCache(InformationSet everything, ReleaseChoice truth, Moment? asOf)
{
    private readonly Dictionary<Quantity, Outcomes> _byQuantity = [];

    public ReleaseChoice Truth => truth;

    public Outcomes For(Quantity quantity)
    {
        if (!_byQuantity.TryGetValue(quantity, out var outcomes))
        {
            outcomes = Outcomes.For(everything, quantity, truth, asOf);
            _byQuantity[quantity] = outcomes;
        }

        return outcomes;
    }
}
