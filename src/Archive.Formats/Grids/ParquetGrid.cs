using Archive.Core;
using Archive.Formats.Files;
using Parquet;
using Parquet.Schema;

namespace Archive.Formats.Grids;

/// <summary>Reads a Parquet file of flat columns. The names are row 1.</summary>
internal static class ParquetGrid
{
    public static Grid Read(InputFile file) =>
        Damage.Guard("Parquet", file.Place, () => ReadAsync(file).GetAwaiter().GetResult());

    private static async Task<Grid> ReadAsync(InputFile file)
    {
        await using var reader = await ParquetReader.CreateAsync(new MemoryStream(file.Content)).ConfigureAwait(false);
        var fields = reader.Schema.Fields.Select(field => RequireFlat(field, file.Place)).ToArray();
        CheckLimits(reader, fields.Length, file.Place);

        var builder = new GridBuilder(file.Place);
        foreach (var field in fields)
        {
            var isPandasIndex = field.Name.StartsWith("__index_level_", StringComparison.Ordinal);
            builder.Add(isPandasIndex ? "" : field.Name);
        }

        var line = 1;
        builder.EndRow(line);
        for (var number = 0; number < reader.RowGroupCount; number++)
        {
            using var group = reader.OpenRowGroupReader(number);
            var columns = new Array[fields.Length];
            for (var i = 0; i < fields.Length; i++)
                columns[i] = await ColumnAsync(group, fields[i], file.Place).ConfigureAwait(false);

            for (var row = 0; row < group.RowCount; row++)
            {
                foreach (var column in columns)
                    builder.AddValue(column.GetValue(row));

                line++;
                builder.EndRow(line);
            }
        }

        return new Grid(file.Place, builder.TakeRows());
    }

    private static DataField RequireFlat(Field field, string place)
    {
        if (field is DataField { IsArray: false } flat)
            return flat;

        throw new RefusalException(
            "parquet.nested",
            $"Column '{field.Name}' holds lists or records.",
            "Save the table with flat columns.",
            place
        );
    }

    /// <summary>Checks the sizes that the file declares, before any column is unpacked.</summary>
    private static void CheckLimits(ParquetReader reader, int columnCount, string place)
    {
        var groups = reader.Metadata!.RowGroups;
        var rowCount = groups.Sum(group => Math.Abs(group.NumRows));
        ReadLimit.Rows.Check(rowCount, place);
        ReadLimit.Cells.Check(rowCount * columnCount, place);

        var chunks = groups.SelectMany(group => group.Columns);
        ReadLimit.FileBytes.Check(chunks.Sum(chunk => chunk.MetaData?.TotalUncompressedSize ?? 0), place);
    }

    private static Task<Array> ColumnAsync(ParquetRowGroupReader group, DataField field, string place)
    {
        var type = field.ClrType;
        if (type == typeof(string) || type == typeof(ReadOnlyMemory<char>))
            return TextsAsync(group, field);

        if (type == typeof(DateOnly))
            return ValuesAsync<DateOnly>(group, field);

        return Type.GetTypeCode(type) switch
        {
            TypeCode.Double => ValuesAsync<double>(group, field),
            TypeCode.Single => ValuesAsync<float>(group, field),
            TypeCode.Decimal => ValuesAsync<decimal>(group, field),
            TypeCode.Int64 => ValuesAsync<long>(group, field),
            TypeCode.Int32 => ValuesAsync<int>(group, field),
            TypeCode.Int16 => ValuesAsync<short>(group, field),
            TypeCode.SByte => ValuesAsync<sbyte>(group, field),
            TypeCode.UInt64 => ValuesAsync<ulong>(group, field),
            TypeCode.UInt32 => ValuesAsync<uint>(group, field),
            TypeCode.UInt16 => ValuesAsync<ushort>(group, field),
            TypeCode.Byte => ValuesAsync<byte>(group, field),
            TypeCode.Boolean => ValuesAsync<bool>(group, field),
            TypeCode.DateTime => ValuesAsync<DateTime>(group, field),
            _ => throw new RefusalException(
                "parquet.type",
                $"Column '{field.Name}' holds neither numbers, dates nor text.",
                "Save the table without it.",
                place
            ),
        };
    }

    private static async Task<Array> TextsAsync(ParquetRowGroupReader group, DataField field)
    {
        var texts = new string?[group.RowCount];
        await group.ReadAsync(field, texts.AsMemory()).ConfigureAwait(false);
        return texts;
    }

    private static async Task<Array> ValuesAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync<T>(field, optional.AsMemory()).ConfigureAwait(false);
            return optional;
        }

        var values = new T[group.RowCount];
        await group.ReadAsync<T>(field, values.AsMemory()).ConfigureAwait(false);
        return values;
    }
}
