using System.Globalization;
using System.IO.Compression;
using System.Text;
using Archive.Core;
using Archive.Formats.Writers;
using ExcelDataReader;
using Parquet.Serialization;

namespace Archive.Formats.Tests.Writers;

public class TableWriterTests
{
    private static readonly Table Sample = new(
        "values",
        ["series", "period", "value", "n", "note"],
        [
            [new SeriesId("br", "a,\"b\""), TimePeriod.Quarter(2020, 2), 0.1 + 0.2, 1, "=1+1"],
            [new SeriesId("br", "preço"), TimePeriod.Month(2020, 5), double.NaN, 2L, null],
        ]
    );

    [Fact]
    public async Task Csv_quotes_text_keeps_every_digit_and_disarms_formulas()
    {
        var csv = await WriteText(TableFormat.Csv, Sample);

        Assert.Equal(
            "series,period,value,n,note\n"
                + "\"br/a,\"\"b\"\"\",2020-Q2,0.30000000000000004,1,'=1+1\n"
                + "br/preço,2020-05,,2,\n",
            csv
        );
    }

    [Fact]
    public async Task Csv_numbers_have_the_platforms_shortest_digits()
    {
        var random = new Random(1);
        double[] numbers =
        [
            0,
            -0.0,
            1e-4,
            9.9e-5,
            -1e-6,
            999_999_999.999_999,
            1e9,
            1e15,
            double.MinValue,
            double.Epsilon,
            .. Enumerable.Range(0, 20_000).Select(_ => RoundedNumber(random)),
        ];

        var lines = await WriteCsvColumn(numbers);

        Assert.Equal(numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)), lines);
    }

    [Fact]
    public async Task A_long_csv_table_loses_no_row()
    {
        var numbers = Enumerable.Range(-5, 50_000);

        var lines = await WriteCsvColumn(numbers);

        Assert.Equal(numbers, lines.Select(int.Parse));
    }

    [Fact]
    public async Task A_csv_cell_may_be_longer_than_the_buffer()
    {
        string[] cells = ["a", new string('b', 200_000), "c"];

        var lines = await WriteCsvColumn(cells);

        Assert.Equal(cells, lines);
    }

    [Fact]
    public async Task Json_has_an_object_for_each_row_and_null_for_no_number()
    {
        var json = await WriteText(TableFormat.Json, Sample);

        Assert.EndsWith("""{"series":"br/preço","period":"2020-05","value":null,"n":2,"note":null}]""" + "\n", json);
    }

    [Fact]
    public async Task Parquet_columns_are_typed()
    {
        var bytes = await Write(TableFormat.Parquet, Sample);

        var file = await ParquetSerializer.DeserializeUntypedAsync(new MemoryStream(bytes));
        var rows = file.Data;
        Assert.Equal(["2020-Q2", 0.1 + 0.2, 1L], new[] { rows[0]["period"], rows[0]["value"], rows[0]["n"] });
        Assert.Null(rows[1].TryGetValue("value", out var value) ? value : null);
    }

    [Fact]
    public async Task A_workbook_has_a_sheet_for_each_table_and_text_stays_text()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

        var bytes = await Write(TableFormat.Xlsx, Sample, Sample);

        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        Assert.True(reader.Read());
        Assert.True(reader.Read());
        Assert.Equal(["br/a,\"b\"", "2020-Q2", 0.1 + 0.2, 1.0, "=1+1"], Enumerable.Range(0, 5).Select(reader.GetValue));
        Assert.True(reader.NextResult());
        Assert.Equal("values-2", reader.Name);

        using var zip = new ZipArchive(new MemoryStream(bytes));
        using var sheet = new StreamReader(zip.GetEntry("xl/worksheets/sheet1.xml").Open());
        Assert.DoesNotContain("<f>", sheet.ReadToEnd());
    }

    [Theory]
    [InlineData("a.csv")]
    [InlineData("a.JSON")]
    [InlineData("a.parquet")]
    [InlineData("a.xlsx")]
    public async Task An_empty_table_can_be_written(string file)
    {
        var empty = Sample with { Rows = [] };

        var bytes = await Write(TableFormats.ForFile(file), empty);

        Assert.NotEmpty(bytes);
    }

    [Fact]
    public void An_unknown_extension_is_refused()
    {
        var error = Assert.Throws<RefusalException>(() => TableFormats.ForFile("a.doc"));

        Assert.Equal("output.format", error.Refusal.Code);
    }

    private static double RoundedNumber(Random random)
    {
        var number = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-4, 12));
        return Math.Round(number, digits: random.Next(9));
    }

    /// <summary>The lines below the header.</summary>
    private static async Task<string[]> WriteCsvColumn<T>(IEnumerable<T> cells)
    {
        var table = new Table("column", ["x"], [.. cells.Select(cell => new object[] { cell })]);
        var csv = await WriteText(TableFormat.Csv, table);
        return csv.TrimEnd().Split('\n')[1..];
    }

    private static async Task<string> WriteText(TableFormat format, Table table) =>
        Encoding.UTF8.GetString(await Write(format, table));

    private static async Task<byte[]> Write(TableFormat format, params Table[] tables)
    {
        using var stream = new MemoryStream();
        await TableWriter.WriteAsync(new Report(tables), format, stream);
        Assert.True(stream.CanWrite);
        return stream.ToArray();
    }
}
