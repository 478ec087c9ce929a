namespace Archive.Formats.Tests.Reading;

public sealed class WorkbookTests
{
    [Theory]
    [InlineData(false, 43861)]
    [InlineData(true, 42399)]
    public void A_workbooks_dates_count_from_its_own_epoch(bool from1904, int lastOfJanuary2020)
    {
        var workbook = WorkbookOfTwoDays(from1904, lastOfJanuary2020);

        var imported = Imported.Bytes(workbook, name: "rate.xlsx");

        Assert.Equal("rate: 2020-01-29=1.234 2020-01-31=2.345", imported.ShowAll());
    }

    [Fact]
    public void A_sheet_that_the_workbook_lacks_is_refused()
    {
        var workbook = WorkbookOfTwoDays(from1904: false, lastDay: 43861);

        var refusal = Imported.RefusalOf(() => Imported.Bytes(workbook, new() { Sheet = "T" }));

        Assert.Equal("sheet.unknown", refusal.Code);
    }

    /// <summary>An xlsx file with one sheet, S, of two cells formatted as dates and a number beside each.</summary>
    private static byte[] WorkbookOfTwoDays(bool from1904, int lastDay)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var workbook =
            $"<workbook {Main} xmlns:r='{Relation}'><workbookPr date1904='{(from1904 ? 1 : 0)}'/>"
            + "<sheets><sheet name='S' sheetId='1' r:id='a'/></sheets></workbook>";
        var relations =
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + $"<Relationship Id='a' Type='{Relation}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>";
        var styles =
            $"<styleSheet {Main}>"
            + "<cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>";
        var sheet =
            $"<worksheet {Main}><sheetData>"
            + $"<row r='1'><c r='A1' s='1'><v>{lastDay - 2}</v></c><c r='B1'><v>1.234</v></c></row>"
            + $"<row r='2'><c r='A2' s='1'><v>{lastDay}</v></c><c r='B2'><v>2.345</v></c></row>"
            + "</sheetData></worksheet>";
        return Packing.Zip(
            ("xl/workbook.xml", workbook),
            ("xl/_rels/workbook.xml.rels", relations),
            ("xl/styles.xml", styles),
            ("xl/worksheets/sheet1.xml", sheet)
        );
    }
}
