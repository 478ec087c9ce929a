using Archive.Client;
using Archive.Core;

namespace Archive.EndToEnd.Tests.Client;

/// <summary>Reads of three vintages: <c>jobs</c> begins in the second, and the third withdraws it.</summary>
public sealed class ArchiveClientTests : IAsyncLifetime
{
    private static readonly TimePeriod January = TimePeriod.Month(2020, 1);
    private static readonly Moment February = Moment.Parse("2020-02-15");
    private static readonly Moment March = Moment.Parse("2020-03-15");
    private static readonly Moment April = Moment.Parse("2020-04-15");

    private TestArchive _archive;
    private ArchiveClient _client;

    public async ValueTask InitializeAsync()
    {
        _archive = await TestArchive.CreateAsync();
        _client = await ArchiveClient.OpenAsync(_archive.Settings.Home, _archive.Settings.Database);
        await RecordAsync("economy", February, ("output", [100]));
        await RecordAsync("economy", March, ("output", [101, 102]), ("jobs", [50, 51]));
        await RecordAsync("economy", April, ("output", [101, 103, 104]), ("jobs", []));
    }

    public async ValueTask DisposeAsync()
    {
        await _client.DisposeAsync();
        await _archive.DisposeAsync();
    }

    [Fact]
    public async Task A_panel_has_each_series_of_its_dataset_as_it_stood()
    {
        await RecordAsync("other", February, ("prices", [7]));

        var panel = await _client.PanelAsync("economy", March);

        Assert.Equal(["jobs", "output"], panel.Keys.Order());
        Assert.Equal([101.0, 102], ValuesOf(panel["output"]));
        Assert.Equal([50.0, 51], ValuesOf(panel["jobs"]));
    }

    [Fact]
    public async Task A_panel_leaves_out_a_series_that_has_not_begun_or_is_withdrawn()
    {
        var beforeItBegan = await _client.PanelAsync("economy", February);
        var afterItsWithdrawal = await _client.PanelAsync("economy");

        Assert.Equal(["output"], beforeItBegan.Keys);
        Assert.Equal(["output"], afterItsWithdrawal.Keys);
    }

    [Theory]
    [InlineData("economy", "2020-01-31", "asof.before_first_vintage")]
    [InlineData("economi", "2020-03-31", "dataset.unknown")]
    public async Task A_panel_that_the_archive_lacks_is_refused(string dataset, string asOf, string code)
    {
        var refused = await Assert.ThrowsAsync<RefusalException>(() => _client.PanelAsync(dataset, Moment.Parse(asOf)));

        Assert.Equal(code, refused.Refusal.Code);
    }

    [Fact]
    public async Task Vintages_come_oldest_first_whatever_the_order_of_recording()
    {
        var backfilled = Moment.Parse("2020-02-20");
        await RecordAsync("economy", backfilled, ("output", [99]));

        var vintages = await _client.VintagesAsync("output");

        Assert.Equal([February, backfilled, March, April], vintages);
    }

    [Fact]
    public async Task Answers_at_a_position_ignore_a_later_backfill()
    {
        var position = await _client.PositionAsync();
        var backfilled = Moment.Parse("2020-02-20");
        await RecordAsync("economy", backfilled, ("output", [99]));

        var panel = await _client.PanelAsync("economy", backfilled, position);
        var vintages = await _client.VintagesAsync("economy/output", position);

        Assert.Equal([100.0], ValuesOf(panel["output"]));
        Assert.Equal([February, March, April], vintages);
    }

    [Fact]
    public async Task The_vintages_of_an_unknown_series_are_refused()
    {
        var refused = await Assert.ThrowsAsync<RefusalException>(() => _client.VintagesAsync("outptu"));

        Assert.Equal("series.unknown", refused.Refusal.Code);
    }

    private static double[] ValuesOf(Observations series) => [.. series.Rows().Select(row => row.Value)];

    private Task RecordAsync(string dataset, Moment published, params (string Name, double[] Values)[] series)
    {
        var byName = series.ToDictionary(one => one.Name, one => Observations.Of(January, one.Values));
        return _client.RecordAsync(dataset, published, byName);
    }
}
