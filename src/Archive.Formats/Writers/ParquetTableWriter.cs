using System.Globalization;
using Archive.Core;
using Parquet;
using Parquet.Schema;

namespace Archive.Formats.Writers;

/// <summary>Each column takes the narrowest type that holds all its cells: boolean, 64-bit integer, double, else text.</summary>
internal static class ParquetTableWriter
{
    private const int RowsInGroup = 500_000;

    public static async Task WriteAsync(Table table, Stream stream)
    {
        DataField[] fields =
        [
            .. table.Columns.Select(
                (name, column) => new DataField(name, TypeOf(table.Rows.Select(row => row[column])), isNullable: true)
            ),
        ];

        // The library asks its stream for positions, which a pipe or a response cannot give.
        using var buffer = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), buffer))
        {
            foreach (var rows in table.Rows.Chunk(RowsInGroup))
            {
                using var group = writer.CreateRowGroup();
                for (var column = 0; column < fields.Length; column++)
                    await WriteColumnAsync(
                        group,
                        fields[column],
                        Array.ConvertAll(rows, row => row[column] is double.NaN ? null : row[column])
                    );
            }
        }
        await stream.WriteAsync(buffer.GetBuffer().AsMemory(0, (int)buffer.Length));
        await stream.FlushAsync();
    }

    private static Type TypeOf(IEnumerable<object?> cells) =>
        cells.OfType<object>().Select(cell => cell.GetType()).Distinct().ToArray() switch
        {
            [var only] when only == typeof(bool) => only,
            [_, ..] types when types.All(type => type == typeof(int) || type == typeof(long)) => typeof(long),
            [_, ..] types
                when types.All(type => type == typeof(int) || type == typeof(long) || type == typeof(double)) =>
                typeof(double),
            _ => typeof(string),
        };

    private static Task WriteColumnAsync(ParquetRowGroupWriter group, DataField field, object?[] cells) =>
        field.ClrType == typeof(bool) ? group.WriteAsync<bool>(field, Array.ConvertAll(cells, cell => (bool?)cell))
        : field.ClrType == typeof(long)
            ? group.WriteAsync<long>(
                field,
                Array.ConvertAll(cells, cell => ((IConvertible?)cell)?.ToInt64(CultureInfo.InvariantCulture))
            )
        : field.ClrType == typeof(double)
            ? group.WriteAsync<double>(
                field,
                Array.ConvertAll(cells, cell => ((IConvertible?)cell)?.ToDouble(CultureInfo.InvariantCulture))
            )
        : group.WriteAsync(field, Array.ConvertAll(cells, cell => cell is null ? null : Table.Text(cell)));
}
