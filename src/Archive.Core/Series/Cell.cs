namespace Archive.Core;

/// <summary>
/// A cell is one double. The states other than a value are quiet NaNs that differ in their last bits, which are stored.
/// </summary>
internal static class Cell
{
    private const long Marker = 0x7FF8_0000_0000_0100;

    public static double Absent => Of(CellState.Absent);

    public static double Missing => Of(CellState.Missing);

    public static double Withdrawn => Of(CellState.Withdrawn);

    public static double Of(CellState state) => BitConverter.Int64BitsToDouble(Marker + (int)state);

    /// <summary>The cell for a number; NaN and the infinities become <see cref="Missing"/>.</summary>
    public static double Of(double value) => double.IsFinite(value) ? value : Missing;

    public static CellState StateOf(double cell) =>
        double.IsNaN(cell) ? (CellState)(BitConverter.DoubleToInt64Bits(cell) - Marker) : CellState.Value;

    /// <summary>What a vintage says of a period that it or the one before holds.</summary>
    public static string StateName(double cell)
    {
        if (IsAbsent(cell))
            return "withdrawn";

        return double.IsNaN(cell) ? "missing" : "value";
    }

    public static bool IsAbsent(double cell) => BitConverter.DoubleToInt64Bits(cell) == Marker;

    /// <summary>True for a period that is not there, whether it never was or was taken back.</summary>
    public static bool IsGone(double cell) => StateOf(cell) is CellState.Absent or CellState.Withdrawn;

    public static bool HasSameBits(double a, double b) =>
        BitConverter.DoubleToInt64Bits(a) == BitConverter.DoubleToInt64Bits(b);
}
