namespace Archive.Econometrics.Supervised;

/// <summary>One regression of the centred target on some of the standardised columns.</summary>
internal sealed record SubsetFit(int[] Columns, double Intercept, double[] Slopes);
