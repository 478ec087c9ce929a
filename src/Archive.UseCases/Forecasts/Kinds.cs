using Archive.Core;

namespace Archive.UseCases.Forecasts;

internal static class Kinds
{
    public static Table Describe(string? kind, bool analyses, bool steps) => ListKinds.Run(kind, analyses, steps);
}
