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
        "Prices, monthly\nDate:,2024-05-01\n\ndate,preço,b\nunits,R$,%\n2020-01,\"1,234.5\",1\n\n2020-02,-0.25,NA\n2020-03,3,2\n2020-04,4,5\n,,\nTotal,1241.25,8\nSource: IBGE, 2024\n"
    )]
    [InlineData(
        "\"\",\"b\",\"preço\",\"when\"\n\"1\",5,4,\"April 2020\"\n\"2\",2,3,\"March 2020\"\n\"3\",NA,-0.25,\"February 2020\"\n\"4\",1,1234.5,\"January 2020\"\n"
    )]
    [InlineData("\tpreço\tb\r43831\t1234.5\t1\r43862\t-0.25\t\r43891\t3\t2\r43922\t4\t5\r")]
    [InlineData("date|preço|b\n43861|1234.5|1\n43890|-0.25|\n43921|3|2\n43951|4|5\n")]
    [InlineData("date,prec\u0327o,b\n2020-01,1234.5,1\n2020-02,-0.25,\n2020-03,3,2\n2020-04,4,5\n")]
    [InlineData("data;preço;b\n01/01/2020;1234,5;1\n01/02/2020;-0,25;\n01/03/2020;3;2\n01/04/2020;4;5\n")]
    [InlineData("ano,mes,preço,b\n2020,1,1234.5,1\n2020,2,-0.25,\n2020,3,3,2\n2020,4,4,5\n")]
    [InlineData("date     preço  b\n202001  1234.5  1\n202002   -0.25  .\n202003       3  2\n202004       4  5\n")]
    [InlineData(
        "# saved twice\ndate, preço , b,,\n2020-01, 1234.5, 1,,\n2020-02, -0.25\ndate,preço,b,,\n2020-03,3,2,,\n2020-03,3,2,,\n2020-04,4,5,,\n"
    )]
    [InlineData("series,2020-01,2020-02,2020-03,2020-04\npreço,1234.5,-0.25,3,4\nb,1,,2,5\nSource: IBGE\n")]
    [InlineData(
        "value,period,series\n1234.5,2020-01,preço\n1,2020-01,b\n-0.25,2020-02,preço\n,2020-02,b\n3,2020-03,preço\n2,2020-03,b\n4,2020-04,preço\n5,2020-04,b\n"
    )]
    [InlineData(
        """[{"date":"2020-01","preço":1234.5,"b":1},{"date":"2020-02","preço":"-0.25","b":null},{"b":2,"date":"2020-03","preço":3},{"date":"2020-04","preço":4,"b":5}]"""
    )]
    [InlineData(
        "Ano;Mês;preço;b\n2020;JAN;1234,5;1\n;FEV;-0,25;s/d\n;MAR;3;2\n;ABR (p);4*;5 [e]\n;Acumulado no ano;9;8\n"
    )]
    [InlineData(
        "Title: Prices\nRange: 2020-01-01 to 2020-04-01\nUpdated: 2020-07-30 at 7\n\nDATE preço b\n2020-01-01 1234.5 1\n2020-02-01 -0.25 .\n2020-03-01 3 2\n2020-04-01 4 5\n"
    )]
    [InlineData(
        "date,preço,,date,b\n2020-01,1234.5,,2020-04,5\n2020-02,-0.25,,2020-03,2\n2020-03,3,,2020-02,\n2020-04,4,,2020-01,1\n"
    )]
    [InlineData(",preço,b\ndate,,\n2020-01,1234.5,1\n2020-02,-0.25,\n2020-03,3,2\n2020-04,4,5\n")]
    public void A_table_as_people_save_it_equals_the_clean_one(string text) =>
        Assert.Equal(Content, Imported.Text(text).ShowAll());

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
        Assert.Equal(
            Content,
            Imported.Bytes([.. isMarked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]).ShowAll()
        );
    }

    [Fact]
    public void A_stray_byte_in_UTF_8_is_refused_at_its_line() =>
        Assert.Equal(
            "data.csv:6",
            Assert
                .Throws<RefusalException>(() => Imported.Bytes([.. Encoding.UTF8.GetBytes(Clean), 0xE9]))
                .Refusal.Place
        );

    [Fact]
    public void A_code_page_that_cannot_be_found_can_be_named() =>
        Assert.Equal(
            Content,
            Imported
                .Bytes(
                    CodePagesEncodingProvider.Instance.GetEncoding(850).GetBytes(Clean),
                    new() { Encoding = "cp850" }
                )
                .ShowAll()
        );

    [Theory]
    [InlineData("xlsx")]
    [InlineData("parquet")]
    [InlineData("json")]
    [InlineData("csv")]
    public async Task What_the_archive_writes_it_reads_back(string ending)
    {
        var stream = new MemoryStream();
        object[][] rows =
        [
            [TimePeriod.Day(2020, 1, 2), 1.234, "a"],
            [TimePeriod.Day(2020, 1, 3), double.NaN, "a"],
            [TimePeriod.Day(2020, 1, 6), 0.1 + 0.2, "a"],
        ];
        await TableWriter.WriteAsync(
            new([new("values", ["period", "value", "series"], rows)]),
            TableFormats.ForFile("x." + ending),
            stream
        );
        Assert.Equal(
            "a: 2020-01-02=1.234 2020-01-03= 2020-01-06=0.30000000000000004",
            Imported.Bytes(stream.ToArray(), name: "misnamed.txt").ShowAll()
        );
    }

    [Theory]
    [InlineData(false, 43861)]
    [InlineData(true, 42399)]
    public void A_workbooks_dates_count_from_its_own_epoch(bool from1904, int lastOfJanuary2020)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var workbook = Packing.Zip(
            (
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Relation}'><workbookPr date1904='{(from1904 ? 1 : 0)}'/><sheets><sheet name='S' sheetId='1' r:id='a'/></sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'><Relationship Id='a' Type='{Relation}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>"
            ),
            (
                "xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>"
            ),
            (
                "xl/worksheets/sheet1.xml",
                $"<worksheet {Main}><sheetData><row r='1'><c r='A1' s='1'><v>{lastOfJanuary2020 - 2}</v></c><c r='B1'><v>1.234</v></c></row>"
                    + $"<row r='2'><c r='A2' s='1'><v>{lastOfJanuary2020}</v></c><c r='B2'><v>2.345</v></c></row></sheetData></worksheet>"
            )
        );
        Assert.Equal("rate: 2020-01-29=1.234 2020-01-31=2.345", Imported.Bytes(workbook, name: "rate.xlsx").ShowAll());
        Assert.Equal(
            "sheet.unknown",
            Assert.Throws<RefusalException>(() => Imported.Bytes(workbook, new() { Sheet = "T" })).Refusal.Code
        );
    }

    [Fact]
    public void Bare_day_numbers_count_from_1900_with_a_note_or_from_1904_on_request()
    {
        const string Text = "date,a\n42369,1\n42400,2\n";
        Assert.Contains("42369 is 2015-12-31. --date-system 1904", Imported.Text(Text).Notes);
        Assert.Equal("2020-01=1 2020-02=2", Imported.Text(Text, new() { DaysFrom1904 = true }).Show("a"));
    }

    [Fact]
    public void Dates_that_read_both_ways_are_refused_until_the_flag_settles_them()
    {
        const string Text = "date,a\n03/04/2020,1\n04/04/2020,2\n05/04/2020,3\n";
        var refusal = Imported.Refusal(Text);
        Assert.Equal(("period.ambiguous", "data.csv:2"), (refusal.Code, refusal.Place));
        Assert.Contains("--date-order", refusal.Mend);
        Assert.Equal(
            "2020-04-03=1 2020-04-04=2 2020-04-05=3",
            Imported.Text(Text, new() { DateOrder = DateOrder.DayFirst }).Show("a")
        );
        Assert.Equal(
            "2020-03=1 2020-04=2 2020-05=3",
            Imported.Text(Text, new() { DateOrder = DateOrder.MonthFirst }).Show("a")
        );
    }

    [Theory]
    [InlineData("01/11/2019", "01/12/2019", "01/01/2020")]
    [InlineData("11/1/2019", "12/1/2019", "1/1/2020")]
    public void First_days_of_months_across_years_show_their_order_and_a_note_says_so(string a, string b, string c)
    {
        var imported = Imported.Text($"date,a\n{a},1\n{b},2\n{c},3\n");
        Assert.Equal("2019-11=1 2019-12=2 2020-01=3", imported.Show("a"));
        Assert.Contains("--date-order", imported.Notes);
    }

    [Fact]
    public void Marks_that_may_be_thousands_are_refused_or_noted_and_the_flag_settles_them()
    {
        const string Text = "date;a\n2020;1.234\n2021;12.345\n";
        Assert.Contains("--decimal", Imported.Refusal(Text).Mend);
        Assert.Equal("2020=1234 2021=12345", Imported.Text(Text, new() { DecimalMark = DecimalMark.Comma }).Show("a"));
        Assert.Equal("2020=1234 2021=12345 2022=0.5", Imported.Text(Text + "2022;0,5\n").Show("a"));
        Assert.Contains("--decimal", Imported.Text(Text.Replace(';', ',')).Notes);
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
    public void What_cannot_be_read_is_refused_at_its_line(string text, string code, int line) =>
        Assert.Equal(
            (code, $"data.csv:{line}"),
            Imported.Refusal(text) is var refusal ? (refusal.Code, refusal.Place) : default
        );

    [Theory]
    [InlineData("period,a\n2020-01,1\n2020-02,5\n2020-01,2\n")]
    [InlineData("series,period,value\na,2020-01,1\na,2020-02,5\na,2020-01,2\n")]
    [InlineData("series,period,value,status\na,2020-01,1,first\na,2020-02,5,first\na,2020-01,2,final\n")]
    public void Two_values_for_one_period_are_refused_with_both_lines(string text) =>
        Assert.Contains("2020-01: 1 in line 2 and 2 in line 4", Imported.Refusal(text).Cause);

    [Fact]
    public void A_quarterly_series_is_found_inside_a_monthly_grid()
    {
        var rows = Enumerable
            .Range(1, 9)
            .Select(month => $"2020-{month:D2}-01,{month},{(month % 3 == 0 ? month : "")}\n");
        var imported = Imported.Text("date,m,q\n" + string.Concat(rows));
        Assert.Equal(
            (Frequency.Monthly, "2020-Q1=3 2020-Q2=6 2020-Q3=9"),
            (imported.Series("m").Frequency, imported.Show("q"))
        );
    }

    [Theory]
    [InlineData("2020-01-04 2020-01-11 2020-01-25", Frequency.Weekly)]
    [InlineData("2020-01-31 2020-02-28 2020-03-31", Frequency.Monthly)]
    [InlineData("2020-03-31 2020-06-30 2020-09-30", Frequency.Quarterly)]
    [InlineData("2020-01-01 2020-07-01 2021-01-01", Frequency.Semiannual)]
    [InlineData("201903 201904 202001 202002", Frequency.Quarterly)]
    [InlineData("2019.1 2019.2 2020.1", Frequency.Semiannual)]
    [InlineData("2020:01 2020:02 2020:03 2020:04", Frequency.Monthly)]
    [InlineData("2019-12-31 2020-12-31", Frequency.Annual)]
    [InlineData("2020-01-31 2020-02-01 2020-02-03", Frequency.Daily)]
    public void Dates_show_their_frequency_by_their_spacing(string dates, Frequency expected) =>
        Assert.Equal(
            expected,
            Imported
                .Text("date,a\n" + string.Concat(dates.Split(' ').Select(date => $"{date},1\n")))
                .Series("a")
                .Frequency
        );

    [Fact]
    public void A_file_too_short_to_show_its_frequency_takes_the_archives_or_the_users()
    {
        const string Text = "date,a\n2020-04-01,1\n";
        Assert.Contains("--frequency", Imported.Text(Text).Notes);
        Assert.Equal(
            "2020-Q2=1",
            Imported
                .Text(
                    Text,
                    new() { KnownFrequency = id => id == new SeriesId("data", "a") ? Frequency.Quarterly : null }
                )
                .Show("a")
        );
        Assert.Equal("2020-04-01=1", Imported.Text(Text, new() { Frequency = Frequency.Daily }).Show("a"));
    }

    [Fact]
    public void Figures_named_like_keys_are_series() =>
        Assert.Equal(
            ["value", "target", "issue", "b"],
            Imported.Text("year,value,target\n2020,4.5,4\n").And("year,issue,b\n2020,300,1\n").Names
        );

    [Fact]
    public void Repeated_names_are_numbered_without_taking_another_columns() =>
        Assert.Equal(["a", "a (3)", "a (2)"], Imported.Text("year,a,a,a (2)\n2020,1,2,3\n").Names);

    [Fact]
    public void Years_down_and_quarters_across_are_one_series() =>
        Assert.Equal(
            "gdp: 2020-Q1=1 2020-Q2=2 2020-Q3=3 2020-Q4=4 2021-Q1=5",
            Imported.Text("Ano,T1,T2,T3,T4,Total\n2020,1,2,3,4,10\n2021,5,,,,5\n", name: "gdp.csv").ShowAll()
        );

    [Fact]
    public void The_World_Banks_rows_are_named_by_indicator_and_country() =>
        Assert.Equal(
            "NY.GDP.BRA: 2019=1.5 2020=2.5",
            Imported
                .Text(
                    "\"Last Updated Date\",\"2024-06-28\",\n\nCountry Name,Country Code,Indicator Name,Indicator Code,2018,2019,2020,\nBrazil,BRA,GDP,NY.GDP,,1.5,2.5,\n"
                )
                .ShowAll()
        );

    [Theory]
    [InlineData("time,a", "2019.75|2020|2020.25|2020.5", "2019-Q4", "2020-Q3")]
    [InlineData("time,a", "2019.917|2020|2020.083", "2019-12", "2020-02")]
    [InlineData("date,a", "11/19|12/19|01/20", "2019-11", "2020-01")]
    [InlineData("date,a", "19-Dec|20-Mar|20-Jun", "2019-Q4", "2020-Q2")]
    [InlineData("date,a", "20201|20202|20203|20204|20211", "2020-Q1", "2021-Q1")]
    [InlineData("year,a", "2010-11|2011-12|2012-13", "2010", "2012")]
    [InlineData("date,a", "out-dez 2019|jan-mar 2020|abr-jun 2020", "2019-Q4", "2020-Q2")]
    [InlineData("ano,trimestre,a", "2020,1º|2020,II|,3º trimestre", "2020-Q1", "2020-Q3")]
    [InlineData("date,a", "2020.1|2020.11|2020.12", "2020-10", "2020-12")]
    [InlineData("date,a", "primeiro trimestre de 2020|Second quarter 2020", "2020-Q1", "2020-Q2")]
    [InlineData("ano,semestre,a", "2020,2|2021,1", "2020-S2", "2021-S1")]
    [InlineData("year,period,a", "2020,2|2020,3|2020,4|2021,1", "2020-Q2", "2021-Q1")]
    [InlineData("year,week,a", "2020,1|2020,2", "2019-12-30", "2020-01-06")]
    [InlineData("As of date,a", "2020-01-02|2020-01-03", "2020-01-02", "2020-01-03")]
    public void A_whole_column_shows_what_one_period_cannot(string header, string labels, string first, string last)
    {
        var series = Imported.Text($"{header}\n{labels.Replace("|", ",1\n")},1\n").Series("a");
        Assert.Equal((first, last), ($"{series.First}", $"{series.Last}"));
    }

    [Fact]
    public void Tables_side_by_side_keep_their_own_periods_and_lengths() =>
        Assert.Equal(
            "x: 2020-01=1 2020-02=2 2020-03=3; x (2): 2019-Q4=5 2020-Q1=6",
            Imported.Text("date,x,date.1,x\n2020-01,1,2019Q4,5\n2020-02,2,2020Q1,6\n2020-03,3,,\n").ShowAll()
        );

    [Theory]
    [InlineData("year,A,,B,\n,x,y,x,y\n")]
    [InlineData(",A,,B,\nyear,x,y,x,y\n")]
    [InlineData("Field,A,A,B,B\nTicker,x,y,x,y\nyear,,,,\n")]
    public void A_groups_name_joins_those_of_its_members(string heading) =>
        Assert.Equal(
            "A.x: 2020=1; A.y: 2020=2; B.x: 2020=3; B.y: 2020=4",
            Imported.Text(heading + "2020,1,2,3,4\n").ShowAll()
        );

    [Fact]
    public void Quarters_down_and_years_across_are_one_series() =>
        Assert.Equal(
            "gdp: 2020-Q1=1 2020-Q2=2 2020-Q3=3 2020-Q4=4 2021-Q1=5",
            Imported
                .Text(
                    "PIB\nTrimestre,2020,2021\n1º tri,1,5\n2º tri,2,\n3º tri,3,\n4º tri,4,\nTotal,10,5\n",
                    name: "gdp.csv"
                )
                .ShowAll()
        );

    [Fact]
    public void A_short_series_in_a_long_table_does_not_take_the_frequency_of_the_others() =>
        Assert.Equal(
            "2020-Q1=5 2020-Q2=6",
            Imported
                .Text(
                    "series,date,value\nm,2020-01-01,1\nm,2020-02-01,2\nm,2020-03-01,3\nq,2020-01-01,5\nq,2020-04-01,6\n"
                )
                .Show("q")
        );
}
