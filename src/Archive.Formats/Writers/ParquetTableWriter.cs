using System.Globalization;
using Archive.Core;
using Parquet;
using Parquet.Schema;

namespace Archive.Formats.Writers;

/// <summary>
/// Each column takes the narrowest type that holds all its cells: boolean, 64-bit integer, double, else text.
/// </summary>
internal static class ParquetTableWriter
{
    private const int RowsInGroup = 500_000;

    public static async Task WriteAsync(Table table, Stream stream)
    {
        // The library asks its stream for positions, which a pipe or a response cannot give.
        using var buffer = new MemoryStream();
        await WriteFileAsync(table, buffer);

        await stream.WriteAsync(buffer.GetBuffer().AsMemory(0, (int)buffer.Length));
        await stream.FlushAsync();
    }

    private static async Task WriteFileAsync(Table table, MemoryStream buffer)
    {
        var fields = new DataField[table.Columns.Count];
        for (var column = 0; column < fields.Length; column++)
            fields[column] = new DataField(table.Columns[column], ColumnType(table, column), isNullable: true);

        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), buffer);
        foreach (var rows in table.Rows.Chunk(RowsInGroup))
        {
            using var group = writer.CreateRowGroup();
            for (var column = 0; column < fields.Length; column++)
            {
                var cells = Array.ConvertAll(rows, row => row[column] is double.NaN ? null : row[column]);
                await WriteColumnAsync(group, fields[column], cells);
            }
        }
    }

    private static Type ColumnType(Table table, int column)
    {
        var cells = table.Rows.Select(row => row[column]).OfType<object>();
        var types = cells.Select(cell => cell.GetType()).ToHashSet();
        if (types.Count == 0)
            return typeof(string);

        if (types.IsSubsetOf([typeof(bool)]))
            return typeof(bool);

        if (types.IsSubsetOf([typeof(int), typeof(long)]))
            return typeof(long);

        if (types.IsSubsetOf([typeof(int), typeof(long), typeof(double)]))
            return typeof(double);

        return typeof(string);
    }

    private static Task WriteColumnAsync(ParquetRowGroupWriter group, DataField field, object?[] cells)
    {
        if (field.ClrType == typeof(bool))
            return group.WriteAsync<bool>(field, Array.ConvertAll(cells, cell => (bool?)cell));

        if (field.ClrType == typeof(long))
            return group.WriteAsync<long>(field, Array.ConvertAll(cells, ToInt64));

        if (field.ClrType == typeof(double))
            return group.WriteAsync<double>(field, Array.ConvertAll(cells, ToDouble));

        return group.WriteAsync(field, Array.ConvertAll(cells, cell => cell is null ? null : Table.Text(cell)));
    }

    private static long? ToInt64(object? cell) => ((IConvertible?)cell)?.ToInt64(CultureInfo.InvariantCulture);

    private static double? ToDouble(object? cell) => ((IConvertible?)cell)?.ToDouble(CultureInfo.InvariantCulture);
}
