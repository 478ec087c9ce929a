using System.Numerics;
using System.Runtime.CompilerServices;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>
/// Puts a node's rows in a column's order without sorting: it marks their ranks in a bit set, and counts the marks
/// below each.
/// </summary>
internal sealed class NodeOrder(TrainingSet data)
{
    private const int FewRows = 10;
    private readonly ColumnRanks _ranks = data.Ranks;
    private readonly ulong[] _marks = new ulong[(data.Rows + 63) / 64];
    private readonly int[] _marksBefore = new int[(data.Rows + 63) / 64];
    private readonly int[] _fewRanks = new int[FewRows];

    /// <summary>
    /// Gives each row a place, from 0 and higher for a higher value, and returns how many places there are. Equal
    /// values share one; some may be empty.
    /// </summary>
    public int Places(int column, ReadOnlySpan<int> rows, int[] places) =>
        rows.Length <= FewRows ? ByComparison(column, rows, places) : ByMarks(column, rows, places);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ByComparison(int column, ReadOnlySpan<int> rows, int[] places)
    {
        Span<int> ranks = _fewRanks.AsSpan(0, rows.Length);
        for (var i = 0; i < rows.Length; i++)
            ranks[i] = _ranks.ByRow[rows[i] * data.Columns + column];

        for (var i = 0; i < ranks.Length; i++)
        {
            // The sign bit of a difference counts a lower rank without a branch.
            var own = ranks[i];
            var below = 0;
            foreach (var other in ranks)
                below += (other - own) >>> 31;

            places[i] = below;
        }

        return rows.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe int ByMarks(int column, ReadOnlySpan<int> rows, int[] result)
    {
        fixed (ushort* ranks = &_ranks.ByColumn[column * data.Rows])
        fixed (ulong* marks = _marks)
        fixed (
            int* marksBefore = _marksBefore,
                places = result
        )
        {
            var words = _marks.Length;
            _marks.AsSpan().Clear();
            for (var i = 0; i < rows.Length; i++)
            {
                int rank = ranks[rows[i]];
                places[i] = rank;
                marks[(uint)rank >> 6] |= 1UL << rank;
            }

            var distinct = 0;
            for (var word = 0; word < words; word++)
            {
                marksBefore[word] = distinct;
                distinct += BitOperations.PopCount(marks[word]);
            }

            for (var i = 0; i < rows.Length; i++)
            {
                // The shift drops the marks above this rank, and leaves its own.
                var word = (uint)places[i] >> 6;
                places[i] = marksBefore[word] + BitOperations.PopCount(marks[word] << ~places[i]) - 1;
            }

            return distinct;
        }
    }
}
