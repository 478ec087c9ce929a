using System.Numerics;
using System.Runtime.CompilerServices;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>Puts a node's rows in a column's order without sorting: it marks their ranks in a bit set, and counts the marks below each.</summary>
internal sealed class NodeOrder(TrainingSet data)
{
    private readonly ushort[] _ranks = data.Ranks.Data;
    private readonly ulong[] _marks = new ulong[(data.Rows + 63) / 64];
    private readonly int[] _marksBefore = new int[(data.Rows + 63) / 64];

    /// <summary>Gives each row the number of the node's distinct values below its own, and returns how many distinct values there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe int Places(int column, ReadOnlySpan<int> rows, int[] result)
    {
        fixed (ushort* ranks = &_ranks[column * data.Rows])
        fixed (ulong* marks = _marks)
        fixed (int* marksBefore = _marksBefore, places = result)
        {
            var words = _marks.Length;
            _marks.AsSpan().Clear();
            for (var i = 0; i < rows.Length; i++)
            {
                var rank = places[i] = ranks[rows[i]];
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
                var word = (uint)places[i] >> 6;
                places[i] = marksBefore[word] + BitOperations.PopCount(marks[word] << ~places[i]) - 1;
            }
            return distinct;
        }
    }
}
