using Archive.Econometrics.Spectral;

namespace Archive.Experiments.Analyses.Panels;

/// <summary>The generalised dynamic factor model in both its forms.</summary>
/// <param name="Count">Null where the number of factors was given.</param>
internal sealed record FittedGdfm(Gdfm Model, OneSidedGdfm OneSided, FactorCount? Count);
