using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Cointegration;

/// <summary>The trace and maximum-eigenvalue tests of one cointegrating rank.</summary>
internal sealed record RankTest(
    int Rank,
    double Eigenvalue,
    double Trace,
    RankLimit TraceLimit,
    double MaxEigenvalue,
    RankLimit MaxEigenvalueLimit
)
{
    public double TraceP => TraceLimit.P(Trace);

    public double MaxEigenvalueP => MaxEigenvalueLimit.P(MaxEigenvalue);

    /// <summary>The tests of ranks 0 to n - 1. The generator is used only where there are breaks.</summary>
    public static RankTest[] All(Johansen system, Rng rng)
    {
        var limits = BreakLimits.Of(system.Terms, system.Levels.Rows, system.Series, rng);
        var tests = new RankTest[system.Series];
        for (var rank = 0; rank < tests.Length; rank++)
        {
            var commonTrends = system.Series - rank;
            var limit = limits[commonTrends - 1];
            tests[rank] = new(
                rank,
                system.Canonical.Squares[rank],
                system.Trace(rank),
                limit.Trace,
                system.MaxEigenvalue(rank),
                limit.MaxEigenvalue
            );
        }

        return tests;
    }

    /// <summary>The lowest rank that the trace test does not reject.</summary>
    public static int Choose(RankTest[] tests, double level) => tests.TakeWhile(test => test.TraceP < level).Count();
}
