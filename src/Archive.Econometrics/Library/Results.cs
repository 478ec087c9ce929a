using System.Collections;
using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Library;

/// <summary>What leaves the library: plain arrays and tuples of finite numbers.</summary>
internal static class Results
{
    public static double[][] ColumnsOf(Matrix matrix) =>
        [.. Enumerable.Range(0, matrix.Columns).Select(column => matrix.Column(column).ToArray())];

    public static bool AreFinite(object? result) =>
        result switch
        {
            double value => double.IsFinite(value),
            double[] values => Array.TrueForAll(values, double.IsFinite),
            ITuple tuple => Enumerable.Range(0, tuple.Length).All(item => AreFinite(tuple[item])),
            IEnumerable items => items.Cast<object>().All(AreFinite),
            _ => true,
        };
}
