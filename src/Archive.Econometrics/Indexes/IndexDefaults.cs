namespace Archive.Econometrics.Indexes;

/// <summary>The choices that Duarte, Issler and Spacov made, for the analyses and the library alike.</summary>
internal static class IndexDefaults
{
    /// <summary>They test for cointegration with three lagged differences.</summary>
    public const int JohansenOrder = 4;

    public const int MaxLags = 12;
    public const int MaxLeading = 7;

    public const double RankLevel = 0.05;
    public const double CycleLevel = 0.1;
    public const double GrangerLevel = 0.1;
    public const double MaxCorrelation = 0.5;

    public static IReadOnlyList<int> GrangerLags => [3, 6, 12];

    /// <summary>A candidate must cause three in four of the coincident series.</summary>
    public static int CausesNeeded(int coincident) => (3 * coincident + 3) / 4;
}
