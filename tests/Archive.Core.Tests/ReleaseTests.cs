using NodaTime;

namespace Archive.Core.Tests;

public class ReleaseTests
{
    private static readonly SeriesId X = new("d", "x");
    private static readonly TimePeriod January = TimePeriod.Month(2020, 1);
    private static readonly Instant Now = Instant.FromUtc(2024, 5, 10, 12, 0);

    private readonly MemoryLedger _ledger = new();

    [Fact]
    public void A_revision_shows_from_its_own_day_and_nothing_shows_before_the_first_vintage()
    {
        Record("2014-01-30", [17102.5]);
        Record("2014-02-28", [17080.7]);
        Assert.Null(AsOf("2014-01-29"));
        Assert.Equal([17102.5], AsOf("2014-02-27"));
        Assert.Equal([17080.7], AsOf("2014-02-28"));
    }

    [Fact]
    public void A_publication_time_is_compared_as_an_instant()
    {
        Record("2023-03-28T11:00Z", [1]);
        Assert.Equal([1], AsOf("2023-03-28T10:00-05:00"));
        Assert.Null(AsOf("2023-03-28T12:00+02:00"));
    }

    [Fact]
    public void A_bare_date_ends_in_the_datasets_zone()
    {
        Record("2023-03-28", [1], zone: "America/Sao_Paulo");
        Assert.Null(AsOf("2023-03-29T02:59Z"));
        Assert.Equal([1], AsOf("2023-03-28"));
        Assert.Equal([1], AsOf("2023-03-29T03:00Z"));
    }

    [Theory]
    [InlineData(false, new[] { 1.0 })]
    [InlineData(true, new[] { 1.0, 2.0 })]
    public void A_period_left_out_is_withdrawn_unless_the_release_is_partial(bool isPartial, double[] between)
    {
        Record("2020-03-01", [1, 2]);
        Record("2020-03-02", [1], isPartial ? Coverage.Partial : Coverage.NamedSeries);
        Record("2020-03-03", [1, 2]);
        Assert.Equal(between, AsOf("2020-03-02"));
        Assert.Equal([1, 2], AsOf("2020-03-03"));
    }

    [Fact]
    public void Two_releases_on_one_day_are_two_vintages_and_a_repeat_adds_nothing()
    {
        Record("2020-03-02T08:30Z", [1.0]);
        Record("2020-03-02T14:00Z", [1.1]);
        Assert.Null(Record("2020-03-02T14:00Z", [1.1]));
        Assert.Equal([1.0], AsOf("2020-03-02T12:00Z"));
        Assert.Equal([1.1], AsOf("2020-03-02"));
    }

    [Theory]
    [InlineData(1, 2, 3)]
    [InlineData(1, 3, 2)]
    [InlineData(2, 1, 3)]
    [InlineData(2, 3, 1)]
    [InlineData(3, 1, 2)]
    [InlineData(3, 2, 1)]
    public void Three_vintages_answer_alike_in_every_order_and_a_pinned_query_sees_only_the_first_loaded(
        int first,
        int second,
        int third
    )
    {
        foreach (var month in new[] { first, second, third })
            Record($"2020-0{month}-20", [month]);
        Assert.Equal([1, 2, 3], Enumerable.Range(1, 3).SelectMany(month => AsOf($"2020-0{month}-25")));
        Assert.Equal([first], Values(_ledger.Everything.At(1)));
    }

    [Fact]
    public void An_unchanged_value_survives_the_backfill_of_a_vintage_between()
    {
        Record("2020-01-31", [1]);
        Record("2020-03-31", [1]);
        Record("2020-02-29", [2]);
        Assert.Equal([1], AsOf("2020-03-31"));
        Assert.Equal([1], Values(_ledger.Everything.At(2).AsOf(Moment.Parse("2020-02-29"), "d")));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void Other_values_for_one_publication_time_are_refused(bool firstIsPartial, bool secondIsPartial)
    {
        Record("2020-03-02", [1, 2], firstIsPartial ? Coverage.Partial : Coverage.NamedSeries);
        var refusal = Assert
            .Throws<RefusalException>(() =>
                Record("2020-03-02", [1, 3], secondIsPartial ? Coverage.Partial : Coverage.NamedSeries)
            )
            .Refusal;
        Assert.Equal("release.conflict", refusal.Code);
        Assert.Contains("2020-02", refusal.Cause);
        Assert.Contains("archive retract 1", refusal.Mend);
    }

    [Fact]
    public void A_release_with_no_time_is_recorded_only_when_it_changes_something()
    {
        var first = Record(null, [1]);

        Assert.Equal(Now, first.Published);
        Assert.Equal(Basis.Observed, first.Basis);
        Assert.Null(Record(null, [1], now: Now + Duration.FromDays(1)));
        Assert.NotNull(Record(null, [2], now: Now + Duration.FromDays(2)));
    }

    [Fact]
    public void Todays_date_counts_as_now_and_a_later_one_is_refused()
    {
        Assert.Equal(Now, Record("2024-05-10", [1]).Published);
        Assert.Equal(
            "release.in_future",
            Assert.Throws<RefusalException>(() => Record("2024-05-12", [2])).Refusal.Code
        );
    }

    [Fact]
    public void An_information_set_cannot_be_widened()
    {
        Record("2020-01-31", [1]);
        Record("2020-02-29", [2]);
        Assert.Equal([1], Values(_ledger.Everything.AsOf(Moment.Parse("2020-01-31"), "d").AsOf(Instant.MaxValue)));
        Assert.Equal([1], Values(_ledger.Everything.At(1).At(2)));
    }

    private static double[] Values(InformationSet known) => known.Find(X)?.Rows().Select(row => row.Value).ToArray();

    private double[] AsOf(string when) => Values(_ledger.Everything.AsOf(Moment.Parse(when), "d"));

    private ReleaseRecorded Record(
        string published,
        double[] values,
        Coverage coverage = Coverage.NamedSeries,
        string zone = "UTC",
        Instant? now = null
    )
    {
        Publication? publication = published is null ? null : new(Moment.Parse(published), Basis.Stated);
        var statement = new SeriesStatement("x", Observations.Of(January, values));
        var release = new Release("d", publication, coverage, [statement], new SourceFile("x.csv", default));
        return _ledger.Record(release, now ?? Now, zone);
    }
}
