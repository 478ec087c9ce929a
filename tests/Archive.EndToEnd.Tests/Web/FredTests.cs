using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Archive.EndToEnd.Tests.Web;

public class FredTests
{
    private const string Always = "realtime_start=1776-07-04&realtime_end=9999-12-31";

    [Fact]
    public async Task Replies_match_those_recorded_from_FRED()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(
            await File.ReadAllTextAsync(Shared.Path("data/fred-api/observations-all-releases.json")),
            "dataset=fred&series=GDP&name=all.json"
        );
        (string File, string Address)[] recordings =
        [
            ("observations-all-releases", $"observations?{Always}"),
            ("observations-initial-release", $"observations?{Always}&output_type=4"),
            ("observations-latest", "observations?realtime_start=2024-10-30&realtime_end=2024-10-30"),
            ("series-vintagedates", "vintagedates?"),
        ];
        foreach (var (file, address) in recordings)
        {
            var recorded = await File.ReadAllTextAsync(Shared.Path($"data/fred-api/{file}.json"));
            // FRED prints whole numbers now as 245.0 and now as 270.
            Assert.Equal(
                JsonNode.Parse(recorded.Replace(".0\"", "\"")).ToJsonString(),
                (await site.GetAsync($"/fred/series/{address}&series_id=GDP&file_type=json")).Ok.Json.ToJsonString()
            );
        }
    }

    [Fact]
    public async Task Requests_of_the_shape_that_fredapi_sends_get_the_xml_that_it_reads()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages);
        Assert.Equal(
            ["2020-01-01 101", "2020-04-01 91"],
            await RowsAsync(
                site,
                "series/observations?series_id=GDP&observation_start=2020-01-01&observation_end=2020-04-01",
                "date",
                "value"
            )
        );
        Assert.Equal(
            [
                "2019-10-01 2020-04-30 98",
                "2020-01-01 2020-04-30 100",
                "2020-01-01 2020-07-30 101",
                "2020-04-01 2020-07-30 90",
                "2020-04-01 2020-10-29 91",
                "2020-07-01 2020-10-29 97",
            ],
            await RowsAsync(site, $"series/observations?series_id=gdp&{Always}", "date", "realtime_start", "value")
        );
        Assert.Equal(
            ["2020-04-30", "2020-07-30", "2020-10-29"],
            (await XmlAsync(site, "series/vintagedates?series_id=gdp")).Elements().Select(day => day.Value)
        );
        Assert.Equal(
            ["gdp Q 2019-10-01 2020-07-01 2020-10-29 23:59:59+00"],
            await RowsAsync(
                site,
                "series?series_id=gdp",
                "id",
                "frequency_short",
                "observation_start",
                "observation_end",
                "last_updated"
            )
        );

        var found = await XmlAsync(
            site,
            "series/search?search_text=GDP&&order_by=popularity&sort_order=desc&filter_variable=frequency&filter_value=Quarterly"
        );
        Assert.Equal("1", found.Attribute("count").Value);
        Assert.Equal(
            "id realtime_start realtime_end title observation_start observation_end frequency frequency_short units units_short seasonal_adjustment seasonal_adjustment_short last_updated popularity notes",
            string.Join(' ', found.Elements().Single().Attributes().Select(attribute => attribute.Name))
        );
        Assert.Empty((await XmlAsync(site, "series/search?search_text=gdp&&offset=1000")).Elements());

        var unknown = await site.GetAsync("/fred/series/observations?series_id=CPI&api_key=any");
        Assert.Equal(400, unknown.Status);
        Assert.Contains("no series 'CPI'", XElement.Parse(unknown.Text).Attribute("message").Value);
        var misspelt = await site.GetAsync(
            "/fred/series/observations?series_id=gdp&vintage_date=2020-05-01&file_type=json"
        );
        Assert.Equal((400, "application/json"), ((int)misspelt.Json["error_code"], misspelt.Header("Content-Type")));
        Assert.Contains("'vintage_dates'", (string)misspelt.Json["error_message"]);
    }

    [Fact]
    public async Task Intervals_are_closed_and_clipped_and_each_output_type_has_its_rows()
    {
        await using var site = await (await Site.StartAsync()).WithAsync(Site.Vintages);
        const string Gdp = "series/observations?series_id=gdp&observation_start=2020-01-01";
        Assert.Equal(
            [
                "2020-06-01 2020-07-29 2020-01-01 100",
                "2020-07-30 2020-09-01 2020-01-01 101",
                "2020-07-30 2020-09-01 2020-04-01 90",
            ],
            await RowsAsync(site, $"{Gdp}&realtime_start=2020-06-01&realtime_end=2020-09-01")
        );
        Assert.Equal(["2020-04-30 2020-07-29 2020-01-01 100"], await RowsAsync(site, $"{Gdp}&realtime_end=2020-07-29"));
        Assert.Equal(
            ["100", "101", "91", "97"],
            await RowsAsync(site, $"{Gdp}&vintage_dates=2020-11-01,2020-05-01", "value")
        );
        Assert.Equal(
            ["2020-01-01 100 101 101", "2020-04-01 . 90 91", "2020-07-01 . . 97"],
            await RowsAsync(site, $"{Gdp}&{Always}&output_type=2")
        );
        Assert.Equal(
            ["90 91"],
            await RowsAsync(
                site,
                $"{Gdp}&vintage_dates=2020-08-01,2020-11-01&output_type=2&limit=1&offset=1",
                "GDP_20200801",
                "GDP_20201101"
            )
        );
        Assert.Equal(
            ["2020-04-01 91", "2020-07-01 97"],
            await RowsAsync(site, $"{Gdp}&vintage_dates=2020-10-29&output_type=3")
        );
        Assert.Equal(
            ["2020-10-29 9999-12-31 2020-07-01 97", "2020-07-30 2020-10-28 2020-04-01 90"],
            await RowsAsync(site, $"{Gdp}&{Always}&output_type=4&sort_order=desc")
        );
        Assert.Equal(["2", "3", "-11"], await RowsAsync(site, $"{Gdp}&realtime_end=2020-08-01&units=chg", "value"));
        Assert.Equal(400, (await site.GetAsync($"/fred/{Gdp}&output_type=4")).Status);
        Assert.Equal(["100"], await RowsAsync(site, $"{Gdp}&realtime_end=2020-04-30&aggregation_method=avg", "value"));
        foreach (var tooEarly in new[] { "realtime_end=2020-04-29", "vintage_dates=2020-04-29" })
            Assert.Contains(
                "starts later than 2020-04-29",
                XElement.Parse((await site.GetAsync($"/fred/{Gdp}&{tooEarly}")).Text).Attribute("message").Value
            );
    }

    [Fact]
    public async Task A_day_shows_its_last_release_and_thousands_of_vintages_come_in_one_reply()
    {
        var start = new DateOnly(2010, 1, 4);
        var log = Enumerable
            .Range(0, 2004)
            .Select(day => $"rate,{start.AddDays(day):O},{day},{start.AddDays(day):O}T14:00Z");
        await using var site = await (await Site.StartAsync()).WithAsync(
            string.Join('\n', ["series,period,value,published", "rate,2010-01-04,-1,2010-01-04T08:30Z", .. log])
        );
        var rows = await RowsAsync(site, $"series/observations?series_id=rate&{Always}");
        Assert.Equal((2004, "2010-01-04 9999-12-31 2010-01-04 0"), (rows.Length, rows[0]));
        Assert.Equal(2004, (await XmlAsync(site, "series/vintagedates?series_id=rate")).Elements().Count());

        // The 4th is a Monday. February holds days 28 to 55, and the week to Wednesday the 13th days 3 to 9.
        const string Rate = "series/observations?series_id=rate&limit=1&offset=1";
        Assert.Equal(["2010-02-01 41.5"], await RowsAsync(site, $"{Rate}&frequency=m", "date", "value"));
        Assert.Equal(
            ["2010-02-01 55"],
            await RowsAsync(site, $"{Rate}&frequency=m&aggregation_method=eop", "date", "value")
        );
        Assert.Equal(["2010-01-13 6"], await RowsAsync(site, $"{Rate}&frequency=wew", "date", "value"));
    }

    private static async Task<XElement> XmlAsync(Site site, string address) =>
        XElement.Parse(await site.TextAsync($"/fred/{address}&api_key=any"));

    /// <summary>Each row's named attributes, or all of them, joined by spaces.</summary>
    private static async Task<string[]> RowsAsync(Site site, string address, params string[] names) =>
        [
            .. (await XmlAsync(site, address))
                .Elements()
                .Select(row =>
                    string.Join(
                        ' ',
                        (names.Length == 0 ? row.Attributes() : names.Select(name => row.Attribute(name))).Select(one =>
                            one.Value
                        )
                    )
                ),
        ];
}
