using System.Globalization;
using Archive.Formats.Cells;

namespace Archive.Formats.Tests.Reading;

public sealed class CellTests
{
    [Theory]
    [InlineData("2020", "2020|2020.0")]
    [InlineData("2020-S2", "2020-S2|2020H2|2º semestre 2020|H2 2020|2S20")]
    [InlineData(
        "2020-Q2",
        "2020Q2|2020-q2|2020:Q2|Q2 2020|Q2-20|2Q2020|2T2020|2T20|20Q2|2020 T2|"
            + "2º trimestre 2020|2° Trim 2020|2020.II|II/2020|2nd quarter 2020"
    )]
    [InlineData(
        "2020-03",
        "2020-03|2020-3|202003|2020M03|2020-M03|2020:03|2020.03|03/2020|3/2020|Mar-20|mar/2020|"
            + "MARÇO 2020|março de 2020|March, 2020|2020 Mar|jan-fev-mar 2020"
    )]
    [InlineData(
        "2020-05-29",
        "2020-05-29|20200529|2020/5/29|29/05/2020|29.05.20|29-May-2020|29MAY2020|May 29, 2020|"
            + "29 de maio de 2020|Friday, May 29th, 2020|2020-05-29T23:00:00-03:00|29/05/2020 9:30"
    )]
    [InlineData("2020-01-27", "2020-W05")]
    public void Every_usual_spelling_of_a_period_is_read(string expected, string spellings)
    {
        Assert.All(spellings.Split('|'), text =>
        {
            Assert.True(PeriodText.TryParse(text, DateOrder.DayFirst, out var period));
            Assert.Equal(expected, period.ToString());
        });
    }

    [Fact]
    public void What_is_no_period_is_not_read_as_one()
    {
        string[] texts =
        [
            "",
            "2020-13",
            "2021-02-29",
            "2020-Q5",
            "2021-W53",
            "1.5",
            "-2020",
            "2020,1",
            "0001-01-01",
            "9999-12-31",
            "Total 2020",
            "May",
            "1.234.567",
        ];

        Assert.All(texts, text => Assert.False(PeriodText.IsPeriod(text), text));
    }

    [Theory]
    [InlineData(false, "-1234.5|-1,234.50|−1234.5|(1,234.5)|1234.5-|-1 234.5|-1'234.5|-1.2345E+03|-$1,234.50|$-1234.5")]
    [InlineData(true, "-1234,5|-1.234,50|-1\u00A0234,5|-1,2345e3|-R$ 1.234,50|-1234,5%")]
    public void Every_usual_spelling_of_a_number_is_read(bool hasComma, string spellings)
    {
        var mark = hasComma ? DecimalMark.Comma : DecimalMark.Point;

        Assert.All(spellings.Split('|'), text =>
        {
            Assert.True(NumberText.TryParse(text, mark, out var value));
            Assert.Equal(-1234.5, value);
        });
    }

    [Fact]
    public void What_is_no_finite_number_is_not_read_as_one()
    {
        string[] texts =
        [
            "",
            "-",
            ".",
            "1e999",
            "Inf",
            "Infinity",
            "1.2.3",
            "12,34.5",
            "0x10",
            "1e",
            "--1",
            "1 2",
            "12abc",
            "٣",
        ];

        Assert.All(texts, text => Assert.False(NumberText.IsNumber(text), text));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void Numbers_of_any_length_are_rounded_as_the_runtime_rounds_them_in_narrow_and_wide_tables(int width)
    {
        var random = new Random(width);
        var names = Enumerable.Range(0, width).Select(column => $"s{column}").ToArray();
        var rows = Enumerable.Range(0, 1000).Select(_ => Array.ConvertAll(names, _ => RandomNumber(random))).ToArray();
        var lines = rows.Select((row, i) => $"{1001 + i},{string.Join(',', row)}\n");

        var imported = Imported.Text($"year,{string.Join(',', names)}\n" + string.Concat(lines));

        foreach (var (column, name) in names.Index())
        {
            var expected = rows.Select(row => double.Parse(row[column], CultureInfo.InvariantCulture));
            var actual = imported.Series(name).Rows().Select(row => row.Value);
            Assert.Equal(
                expected.Select(BitConverter.DoubleToInt64Bits),
                actual.Select(BitConverter.DoubleToInt64Bits)
            );
        }
    }

    private static string RandomNumber(Random random)
    {
        var digits = string.Concat(Enumerable.Range(0, random.Next(1, 22)).Select(_ => random.Next(10)));
        var sign = random.Next(3) == 0 ? "-" : "";
        var mantissa = random.Next(5) == 0 ? digits : digits.Insert(random.Next(digits.Length + 1), ".");
        var exponent = random.Next(20) == 0 ? "e-7" : "";
        var text = sign + mantissa + exponent;
        return random.Next(4) == 0 ? text.PadLeft(16) : text;
    }
}
