using System.Text;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Writers;

namespace Archive.Formats.Tests.Reading;

public sealed class PlainTableTests
{
    private const string Clean = "date,preço,b\n2020-01,1234.5,1\n2020-02,-0.25,\n2020-03,3,2\n2020-04,4,5\n";
    private const string Content =
        "b: 2020-01=1 2020-02= 2020-03=2 2020-04=5; preço: 2020-01=1234.5 2020-02=-0.25 2020-03=3 2020-04=4";

    [Theory]
    [InlineData(Clean)]
    [InlineData("Mês;preço;b\r\njan/20;1.234,5;1\r\nfev/20;-0,25;-\r\nmar/20;3;2\r\nabr/20;4;5")]
    [InlineData("sep=;\ndata;preço;b\n31/01/2020;1234,5;1\n29/02/2020;-0,25;\n31/03/2020;3;2\n30/04/2020;4;5\n")]
    [InlineData(
        "Prices, monthly\nDate:,2024-05-01\n\ndate,preço,b\nunits,R$,%\n2020-01,\"1,234.5\",1\n\n"
            + "2020-02,-0.25,NA\n2020-03,3,2\n2020-04,4,5\n,,\nTotal,1241.25,8\nSource: IBGE, 2024\n"
    )]
    [InlineData(
        "\"\",\"b\",\"preço\",\"when\"\n\"1\",5,4,\"April 2020\"\n\"2\",2,3,\"March 2020\"\n"
            + "\"3\",NA,-0.25,\"February 2020\"\n\"4\",1,1234.5,\"January 2020\"\n"
    )]
    [InlineData("\tpreço\tb\r43831\t1234.5\t1\r43862\t-0.25\t\r43891\t3\t2\r43922\t4\t5\r")]
    [InlineData("date|preço|b\n43861|1234.5|1\n43890|-0.25|\n43921|3|2\n43951|4|5\n")]
    [InlineData("date,prec\u0327o,b\n2020-01,1234.5,1\n2020-02,-0.25,\n2020-03,3,2\n2020-04,4,5\n")]
    [InlineData("data;preço;b\n01/01/2020;1234,5;1\n01/02/2020;-0,25;\n01/03/2020;3;2\n01/04/2020;4;5\n")]
    [InlineData("ano,mes,preço,b\n2020,1,1234.5,1\n2020,2,-0.25,\n2020,3,3,2\n2020,4,4,5\n")]
    [InlineData("date     preço  b\n202001  1234.5  1\n202002   -0.25  .\n202003       3  2\n202004       4  5\n")]
    [InlineData(
        "# saved twice\ndate, preço , b,,\n2020-01, 1234.5, 1,,\n2020-02, -0.25\ndate,preço,b,,\n"
            + "2020-03,3,2,,\n2020-03,3,2,,\n2020-04,4,5,,\n"
    )]
    [InlineData("series,2020-01,2020-02,2020-03,2020-04\npreço,1234.5,-0.25,3,4\nb,1,,2,5\nSource: IBGE\n")]
    [InlineData(
        "value,period,series\n1234.5,2020-01,preço\n1,2020-01,b\n-0.25,2020-02,preço\n,2020-02,b\n"
            + "3,2020-03,preço\n2,2020-03,b\n4,2020-04,preço\n5,2020-04,b\n"
    )]
    [InlineData(
        """[{"date":"2020-01","preço":1234.5,"b":1},{"date":"2020-02","preço":"-0.25","b":null},"""
            + """{"b":2,"date":"2020-03","preço":3},{"date":"2020-04","preço":4,"b":5}]"""
    )]
    [InlineData(
        "Ano;Mês;preço;b\n2020;JAN;1234,5;1\n;FEV;-0,25;s/d\n;MAR;3;2\n;ABR (p);4*;5 [e]\n;Acumulado no ano;9;8\n"
    )]
    [InlineData(
        "Title: Prices\nRange: 2020-01-01 to 2020-04-01\nUpdated: 2020-07-30 at 7\n\nDATE preço b\n"
            + "2020-01-01 1234.5 1\n2020-02-01 -0.25 .\n2020-03-01 3 2\n2020-04-01 4 5\n"
    )]
    [InlineData(
        "date,preço,,date,b\n2020-01,1234.5,,2020-04,5\n2020-02,-0.25,,2020-03,2\n2020-03,3,,2020-02,\n"
            + "2020-04,4,,2020-01,1\n"
    )]
    [InlineData(",preço,b\ndate,,\n2020-01,1234.5,1\n2020-02,-0.25,\n2020-03,3,2\n2020-04,4,5\n")]
    public void A_table_as_people_save_it_equals_the_clean_one(string text)
    {
        var imported = Imported.Text(text);

        Assert.Equal(Content, imported.ShowAll());
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Every_common_encoding_is_found(string name, bool isMarked)
    {
        var encoding = Encoding.GetEncoding(name);
        var mark = isMarked ? encoding.GetPreamble() : [];

        var imported = Imported.Bytes([.. mark, .. encoding.GetBytes(Clean)]);

        Assert.Equal(Content, imported.ShowAll());
    }

    [Fact]
    public void A_stray_byte_in_UTF_8_is_refused_at_its_line()
    {
        byte[] content = [.. Encoding.UTF8.GetBytes(Clean), 0xE9];

        var refusal = Imported.RefusalOf(() => Imported.Bytes(content));

        Assert.Equal("data.csv:6", refusal.Place);
    }

    [Fact]
    public void A_code_page_that_cannot_be_found_can_be_named()
    {
        var content = CodePagesEncodingProvider.Instance.GetEncoding(850).GetBytes(Clean);

        var imported = Imported.Bytes(content, new() { Encoding = "cp850" });

        Assert.Equal(Content, imported.ShowAll());
    }

    [Theory]
    [InlineData("xlsx")]
    [InlineData("parquet")]
    [InlineData("json")]
    [InlineData("csv")]
    public async Task What_the_archive_writes_it_reads_back(string ending)
    {
        object[][] rows =
        [
            [TimePeriod.Day(2020, 1, 2), 1.234, "a"],
            [TimePeriod.Day(2020, 1, 3), double.NaN, "a"],
            [TimePeriod.Day(2020, 1, 6), 0.1 + 0.2, "a"],
        ];
        var table = new Table("values", ["period", "value", "series"], rows);
        var content = await Packing.TablesAsync(TableFormats.ForFile("x." + ending), table);

        var imported = Imported.Bytes(content, name: "misnamed.txt");

        Assert.Equal("a: 2020-01-02=1.234 2020-01-03= 2020-01-06=0.30000000000000004", imported.ShowAll());
    }

    [Fact]
    public void Marks_that_may_be_thousands_are_refused_or_noted_and_the_flag_settles_them()
    {
        const string Text = "date;a\n2020;1.234\n2021;12.345\n";

        var refusal = Imported.Refusal(Text);
        var withFlag = Imported.Text(Text, new() { DecimalMark = DecimalMark.Comma });
        var withProof = Imported.Text(Text + "2022;0,5\n");
        var commaSeparated = Imported.Text(Text.Replace(';', ','));

        Assert.Contains("--decimal", refusal.Mend);
        Assert.Equal("2020=1234 2021=12345", withFlag.Show("a"));
        Assert.Equal("2020=1234 2021=12345 2022=0.5", withProof.Show("a"));
        Assert.Contains("--decimal", commaSeparated.Notes);
    }

    [Theory]
    [InlineData("date,a\n2020-01,1\n2020-02,abc\n", "number.unreadable", 3)]
    [InlineData("date,a\n2020-01,abc\n", "number.unreadable", 2)]
    [InlineData("date,a,b\n2020-01,1,1e999\n", "number.unreadable", 2)]
    [InlineData("date;a\n2020-01;1.5\n\n2020-02;2,5\n", "number.mixed_marks", 4)]
    [InlineData("date,a\n2020-12,1\n2020-13,2\n", "period.unreadable", 3)]
    [InlineData("date,a\nsoon,1\n", "period.unreadable", 2)]
    [InlineData("date,a\n2020-01,1\n,2\n", "period.unreadable", 3)]
    [InlineData("series,period,value\na,2020-01,1\na,soon,2\n", "period.unreadable", 3)]
    [InlineData("series,period,value\na,2020-01,1\n,2020-02,2\n", "table.no_series", 3)]
    [InlineData("series,period,value,published\na,2020-01,1,2020-02-01\na,2020-02,2,later\n", "period.unreadable", 3)]
    [InlineData("date,a\n13/01/2020,1\n14/01/2020,1\n01/15/2020,2\n", "period.mixed_order", 4)]
    [InlineData("date,a\n2020-01,1\n2020-Q2,2\n", "frequency.mixed", 3)]
    [InlineData("date,a\n2020-01,1,5\n2020-02,2,5\n", "table.long_row", 2)]
    [InlineData("date,a,b\n2020-01,1,2\n2020-02,1", "table.short_row", 3)]
    [InlineData("date,a\n2020-01,\"1\n2020-02,2\n", "csv.quote", 2)]
    [InlineData("date,a,\n2020-01,1,2\n", "table.unnamed_column", 1)]
    [InlineData("date,a,b,c,d\n2020-01,1,2,3,4\ndate,a,b,d,c\n2020-02,1,2,4,3\n", "period.unreadable", 3)]
    [InlineData("date,a\n11/19,1\n12/19,2\n03/20,3\n", "period.unreadable", 2)]
    [InlineData("date,a\n", "file.no_observations", 1)]
    [InlineData("", "file.empty", 1)]
    [InlineData("a,b\nc,d\n", "layout.unknown", 1)]
    [InlineData("<!DOCTYPE html><html></html>", "file.markup", 1)]
    [InlineData("[{\"data\":\"01/02/2020\",\n\"valor\":", "file.damaged", 2)]
    [InlineData("sasdate,a\nTransform:,9\n1/1/1959,1\n", "transformation.unknown", 2)]
    public void What_cannot_be_read_is_refused_at_its_line(string text, string code, int line)
    {
        var refusal = Imported.Refusal(text);

        Assert.Equal(code, refusal.Code);
        Assert.Equal($"data.csv:{line}", refusal.Place);
    }

    [Theory]
    [InlineData("period,a\n2020-01,1\n2020-02,5\n2020-01,2\n")]
    [InlineData("series,period,value\na,2020-01,1\na,2020-02,5\na,2020-01,2\n")]
    [InlineData("series,period,value,status\na,2020-01,1,first\na,2020-02,5,first\na,2020-01,2,final\n")]
    public void Two_values_for_one_period_are_refused_with_both_lines(string text)
    {
        var refusal = Imported.Refusal(text);

        Assert.Contains("2020-01: 1 in line 2 and 2 in line 4", refusal.Cause);
    }

    [Fact]
    public void Figures_named_like_keys_are_series()
    {
        var imported = Imported.Text("year,value,target\n2020,4.5,4\n").And("year,issue,b\n2020,300,1\n");

        Assert.Equal(["value", "target", "issue", "b"], imported.Names);
    }

    [Fact]
    public void Repeated_names_are_numbered_without_taking_another_columns()
    {
        var imported = Imported.Text("year,a,a,a (2)\n2020,1,2,3\n");

        Assert.Equal(["a", "a (3)", "a (2)"], imported.Names);
    }

    [Fact]
    public void Years_down_and_quarters_across_are_one_series()
    {
        var imported = Imported.Text("Ano,T1,T2,T3,T4,Total\n2020,1,2,3,4,10\n2021,5,,,,5\n", name: "gdp.csv");

        Assert.Equal("gdp: 2020-Q1=1 2020-Q2=2 2020-Q3=3 2020-Q4=4 2021-Q1=5", imported.ShowAll());
    }

    [Fact]
    public void The_World_Banks_rows_are_named_by_indicator_and_country()
    {
        var imported = Imported.Text(
            "\"Last Updated Date\",\"2024-06-28\",\n\n"
                + "Country Name,Country Code,Indicator Name,Indicator Code,2018,2019,2020,\n"
                + "Brazil,BRA,GDP,NY.GDP,,1.5,2.5,\n"
        );

        Assert.Equal("NY.GDP.BRA: 2019=1.5 2020=2.5", imported.ShowAll());
    }

    [Fact]
    public void Tables_side_by_side_keep_their_own_periods_and_lengths()
    {
        var imported = Imported.Text("date,x,date.1,x\n2020-01,1,2019Q4,5\n2020-02,2,2020Q1,6\n2020-03,3,,\n");

        Assert.Equal("x: 2020-01=1 2020-02=2 2020-03=3; x (2): 2019-Q4=5 2020-Q1=6", imported.ShowAll());
    }

    [Theory]
    [InlineData("year,A,,B,\n,x,y,x,y\n")]
    [InlineData(",A,,B,\nyear,x,y,x,y\n")]
    [InlineData("Field,A,A,B,B\nTicker,x,y,x,y\nyear,,,,\n")]
    public void A_groups_name_joins_those_of_its_members(string heading)
    {
        var imported = Imported.Text(heading + "2020,1,2,3,4\n");

        Assert.Equal("A.x: 2020=1; A.y: 2020=2; B.x: 2020=3; B.y: 2020=4", imported.ShowAll());
    }

    [Fact]
    public void Quarters_down_and_years_across_are_one_series()
    {
        var imported = Imported.Text(
            "PIB\nTrimestre,2020,2021\n1º tri,1,5\n2º tri,2,\n3º tri,3,\n4º tri,4,\nTotal,10,5\n",
            name: "gdp.csv"
        );

        Assert.Equal("gdp: 2020-Q1=1 2020-Q2=2 2020-Q3=3 2020-Q4=4 2021-Q1=5", imported.ShowAll());
    }
}
