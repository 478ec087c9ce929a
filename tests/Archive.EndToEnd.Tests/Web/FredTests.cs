using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Archive.EndToEnd.Tests.Web;

public class FredTests
{
    private const string Always = "realtime_start=1776-07-04&realtime_end=9999-12-31";
    private const string Gdp = "series/observations?series_id=gdp&observation_start=2020-01-01";

    [Fact]
    public async Task Replies_match_those_recorded_from_FRED()
    {
        var allReleases = await RecordingAsync("observations-all-releases");
        await using var site = await Site.StartAsync();
        await site.ImportAsync(allReleases, "dataset=fred&series=GDP&name=all.json");
        (string File, string Address)[] recordings =
        [
            ("observations-all-releases", $"observations?{Always}"),
            ("observations-initial-release", $"observations?{Always}&output_type=4"),
            ("observations-latest", "observations?realtime_start=2024-10-30&realtime_end=2024-10-30"),
            ("series-vintagedates", "vintagedates?"),
        ];

        foreach (var (file, address) in recordings)
        {
            var answer = await site.GetAsync($"/fred/series/{address}&series_id=GDP&file_type=json");

            // FRED prints whole numbers now as 245.0 and now as 270.
            var recorded = await RecordingAsync(file);
            var expected = JsonNode.Parse(recorded.Replace(".0\"", "\""));
            Assert.Equal(expected.ToJsonString(), answer.EnsureOk().Json.ToJsonString());
        }
    }

    [Fact]
    public async Task Requests_of_the_shape_that_fredapi_sends_get_the_xml_that_it_reads()
    {
        await using var site = await Site.WithVintagesAsync();

        var latest = await RowsAsync(
            site,
            "series/observations?series_id=GDP&observation_start=2020-01-01&observation_end=2020-04-01",
            "date value"
        );
        var all = await RowsAsync(site, $"series/observations?series_id=gdp&{Always}", "date realtime_start value");
        var vintages = await XmlAsync(site, "series/vintagedates?series_id=gdp");
        var series = await RowsAsync(
            site,
            "series?series_id=gdp",
            "id frequency_short observation_start observation_end last_updated"
        );

        Assert.Equal(["2020-01-01 101", "2020-04-01 91"], latest);
        Assert.Equal(
            [
                "2019-10-01 2020-04-30 98",
                "2020-01-01 2020-04-30 100",
                "2020-01-01 2020-07-30 101",
                "2020-04-01 2020-07-30 90",
                "2020-04-01 2020-10-29 91",
                "2020-07-01 2020-10-29 97",
            ],
            all
        );
        Assert.Equal(["2020-04-30", "2020-07-30", "2020-10-29"], vintages.Elements().Select(day => day.Value));
        Assert.Equal(["gdp Q 2019-10-01 2020-07-01 2020-10-29 23:59:59+00"], series);
    }

    [Fact]
    public async Task A_search_gives_every_attribute_that_FRED_has()
    {
        const string Attributes =
            "id realtime_start realtime_end title observation_start observation_end frequency frequency_short "
            + "units units_short seasonal_adjustment seasonal_adjustment_short last_updated popularity notes";
        const string Options = "order_by=popularity&sort_order=desc&filter_variable=frequency&filter_value=Quarterly";
        await using var site = await Site.WithVintagesAsync();

        var found = await XmlAsync(site, $"series/search?search_text=GDP&&{Options}");
        var pastTheEnd = await XmlAsync(site, "series/search?search_text=gdp&&offset=1000");

        var series = Assert.Single(found.Elements());
        Assert.Equal("1", found.Attribute("count").Value);
        Assert.Equal(Attributes, string.Join(' ', series.Attributes().Select(attribute => attribute.Name)));
        Assert.Empty(pastTheEnd.Elements());
    }

    [Fact]
    public async Task Errors_come_as_400_in_the_type_of_file_asked_for()
    {
        await using var site = await Site.WithVintagesAsync();

        var unknown = await site.GetAsync("/fred/series/observations?series_id=CPI&api_key=any");
        var misspelt = await site.GetAsync(
            "/fred/series/observations?series_id=gdp&vintage_date=2020-05-01&file_type=json"
        );
        var noVintageToday = await site.GetAsync($"/fred/{Gdp}&output_type=4");
        var endsTooEarly = await site.GetAsync($"/fred/{Gdp}&realtime_end=2020-04-29");
        var listedTooEarly = await site.GetAsync($"/fred/{Gdp}&vintage_dates=2020-04-29");

        Assert.Equal(400, unknown.Status);
        Assert.Contains("no series 'CPI'", MessageOf(unknown));
        Assert.Equal(400, (int)misspelt.Json["error_code"]);
        Assert.Equal("application/json", misspelt.Header("Content-Type"));
        Assert.Contains("'vintage_dates'", (string)misspelt.Json["error_message"]);
        Assert.Equal(400, noVintageToday.Status);
        Assert.Contains("starts later than 2020-04-29", MessageOf(endsTooEarly));
        Assert.Contains("starts later than 2020-04-29", MessageOf(listedTooEarly));
    }

    [Fact]
    public async Task Intervals_are_closed_and_clipped()
    {
        await using var site = await Site.WithVintagesAsync();

        var summer = await RowsAsync(site, $"{Gdp}&realtime_start=2020-06-01&realtime_end=2020-09-01");
        var untilJuly = await RowsAsync(site, $"{Gdp}&realtime_end=2020-07-29");
        var onTwoDays = await RowsAsync(site, $"{Gdp}&vintage_dates=2020-11-01,2020-05-01", "value");
        var changes = await RowsAsync(site, $"{Gdp}&realtime_end=2020-08-01&units=chg", "value");
        var idleAggregation = await RowsAsync(site, $"{Gdp}&realtime_end=2020-04-30&aggregation_method=avg", "value");

        Assert.Equal(
            [
                "2020-06-01 2020-07-29 2020-01-01 100",
                "2020-07-30 2020-09-01 2020-01-01 101",
                "2020-07-30 2020-09-01 2020-04-01 90",
            ],
            summer
        );
        Assert.Equal(["2020-04-30 2020-07-29 2020-01-01 100"], untilJuly);
        Assert.Equal(["100", "101", "91", "97"], onTwoDays);
        Assert.Equal(["2", "3", "-11"], changes);
        Assert.Equal(["100"], idleAggregation);
    }

    [Fact]
    public async Task Each_output_type_has_its_rows()
    {
        await using var site = await Site.WithVintagesAsync();

        var byVintage = await RowsAsync(site, $"{Gdp}&{Always}&output_type=2");
        var secondRow = await RowsAsync(
            site,
            $"{Gdp}&vintage_dates=2020-08-01,2020-11-01&output_type=2&limit=1&offset=1",
            "GDP_20200801 GDP_20201101"
        );
        var changesOnly = await RowsAsync(site, $"{Gdp}&vintage_dates=2020-10-29&output_type=3");
        var initial = await RowsAsync(site, $"{Gdp}&{Always}&output_type=4&sort_order=desc");

        Assert.Equal(["2020-01-01 100 101 101", "2020-04-01 . 90 91", "2020-07-01 . . 97"], byVintage);
        Assert.Equal(["90 91"], secondRow);
        Assert.Equal(["2020-04-01 91", "2020-07-01 97"], changesOnly);
        Assert.Equal(["2020-10-29 9999-12-31 2020-07-01 97", "2020-07-30 2020-10-28 2020-04-01 90"], initial);
    }

    [Fact]
    public async Task A_day_shows_its_last_release_and_thousands_of_vintages_come_in_one_reply()
    {
        const string SecondRow = "series/observations?series_id=rate&limit=1&offset=1";
        var start = new DateOnly(2010, 1, 4);
        var log = Enumerable
            .Range(0, 2004)
            .Select(day => $"rate,{start.AddDays(day):O},{day},{start.AddDays(day):O}T14:00Z");
        await using var site = await Site.StartAsync();
        await site.ImportAsync(
            string.Join('\n', ["series,period,value,published", "rate,2010-01-04,-1,2010-01-04T08:30Z", .. log])
        );

        var rows = await RowsAsync(site, $"series/observations?series_id=rate&{Always}");
        var vintages = await XmlAsync(site, "series/vintagedates?series_id=rate");
        var monthMean = await RowsAsync(site, $"{SecondRow}&frequency=m", "date value");
        var monthEnd = await RowsAsync(site, $"{SecondRow}&frequency=m&aggregation_method=eop", "date value");
        var weekToWednesday = await RowsAsync(site, $"{SecondRow}&frequency=wew", "date value");

        Assert.Equal(2004, rows.Length);
        Assert.Equal("2010-01-04 9999-12-31 2010-01-04 0", rows[0]);
        Assert.Equal(2004, vintages.Elements().Count());

        // The 4th is a Monday. February holds days 28 to 55, and the week to Wednesday the 13th days 3 to 9.
        Assert.Equal(["2010-02-01 41.5"], monthMean);
        Assert.Equal(["2010-02-01 55"], monthEnd);
        Assert.Equal(["2010-01-13 6"], weekToWednesday);
    }

    private static Task<string> RecordingAsync(string name) =>
        File.ReadAllTextAsync(Shared.Path($"data/fred-api/{name}.json"));

    private static string MessageOf(SiteAnswer error) => XElement.Parse(error.Text).Attribute("message").Value;

    private static async Task<XElement> XmlAsync(Site site, string address) =>
        XElement.Parse(await site.TextAsync($"/fred/{address}&api_key=any"));

    /// <summary>The values of each row's attributes, joined by spaces.</summary>
    /// <param name="names">Separated by spaces; null for all.</param>
    private static async Task<string[]> RowsAsync(Site site, string address, string names = null)
    {
        var document = await XmlAsync(site, address);
        return [.. document.Elements().Select(ValuesOf)];

        string ValuesOf(XElement row)
        {
            var attributes = names is null ? row.Attributes() : names.Split(' ').Select(name => row.Attribute(name));
            return string.Join(' ', attributes.Select(attribute => attribute.Value));
        }
    }
}
