namespace Archive.Econometrics.Numerics;

/// <summary>Reflections I - v v', where v has squared length 2, or is zero when there is nothing to reflect.</summary>
internal static class Householder
{
    /// <summary>Replaces x by the v that reflects it onto the first axis, and returns where it lands.</summary>
    public static double Build(Span<double> values)
    {
        var length = Math.CopySign(Vectors.Norm(values), values[0]);
        if (Math.Abs(length) < 1e-150)
        {
            values.Clear();
            return 0;
        }

        values[0] += length;
        Vectors.Scale(1 / Math.Sqrt(length * values[0]), values);
        return -length;
    }

    public static void Reflect(ReadOnlySpan<double> reflector, Span<double> values) =>
        Vectors.Axpy(-Vectors.Dot(reflector, values), reflector, values);
}
