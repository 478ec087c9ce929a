using System.Globalization;
using System.Text;
using Archive.Core;
using Archive.Formats.Sources;
using NodaTime;

namespace Archive.Formats.Tests.Sources;

public class SgsPullTests : PullTest
{
    private const string ThreeMonths =
        """[{"data":"01/01/2020","valor":"0.21"},{"data":"01/02/2020","valor":"0.25"},"""
        + """{"data":"01/03/2020","valor":"0.07"}]""";

    private static readonly DateOnly[] Days =
    [
        .. Enumerable.Range(new DateOnly(2000, 1, 1).DayNumber, 9132).Select(DateOnly.FromDayNumber),
    ];

    [Theory]
    [InlineData(504)]
    [InlineData(404)]
    public async Task Twenty_five_daily_years_arrive_as_one_vintage_and_a_failed_window_stores_nothing(int failure)
    {
        var isBroken = false;
        using var service = new LoopbackService(asked =>
            isBroken && asked["dataInicial"] == "01/01/2010" ? Answer.Of(failure, "") : Daily(asked)
        );

        var added = await Pull(service, "sgs", "1");
        var addedAgain = await Pull(service, "sgs", "1");

        Assert.Equal(1, added);
        Assert.Equal(0, addedAgain);
        var expected = Days.Select(day => (day.ToString("O"), (double)day.DayNumber));
        Assert.Equal(expected, OnlySeries.Rows().Select(row => (row.Period.ToString(), row.Value)));

        isBroken = true;
        var message = await Unavailable(Pull(service, "sgs", "1"));

        Assert.Contains("dataInicial=01/01/2010", message);
        Assert.Single(Recorded);
    }

    [Fact]
    public async Task A_pull_from_a_date_on_withdraws_nothing()
    {
        using var service = new LoopbackService(Daily);
        await Pull(service, "sgs", "1");
        From = new LocalDate(2024, 12, 1);

        var added = await Pull(service, "sgs", "1");

        Assert.Equal(0, added);
        Assert.Equal(Days.Length, OnlySeries.Rows().Count());
    }

    [Theory]
    [InlineData("pt-BR")]
    [InlineData("en-US")]
    public async Task XML_for_once_takes_one_retry_under_any_culture(string culture)
    {
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        using var service = new LoopbackService(asked =>
            asked.Number == 1 ? "<?xml version=\"1.0\"?><series/>" : """[{"data":"01/02/2020","valor":"0.25"}]"""
        );

        await Pull(service, "sgs", "ipca=433");

        var stored = Ledger.Everything.Find(new("sgs", "ipca"));
        Assert.Equal(
            ["/dados/serie/bcdata.sgs.433/dados", "/dados/serie/bcdata.sgs.433/dados"],
            service.Requests.Select(asked => asked.Path)
        );
        Assert.Equal(
            [(new LocalDate(2020, 2, 1), 0.25)],
            stored.Rows().Select(row => (row.Period.FirstDay, row.Value))
        );
    }

    [Fact]
    public async Task A_revision_is_a_new_vintage_that_keeps_its_address_and_bytes()
    {
        using var service = new LoopbackService(asked =>
            asked.Number == 1 ? ThreeMonths : ThreeMonths.Replace("0.07", "0.08")
        );
        await Pull(service, "sgs", "433");

        var added = await Pull(service, "sgs", "433");

        Assert.Equal(1, added);
        Assert.Equal(0.08, OnlySeries[TimePeriod.Month(2020, 3)]);
        Assert.Equal(Basis.Observed, Recorded[0].Basis);
        Assert.Equal($"{service.Url}/dados/serie/bcdata.sgs.433/dados?formato=json", Recorded[0].Source.Name);
        Assert.Equal(ThreeMonths, Encoding.UTF8.GetString(Recorded[0].Source.Bytes));
    }

    [Theory]
    [InlineData(HtmlPage, "an HTML or XML page")]
    [InlineData("", "nothing")]
    [InlineData("[{\"data\":\"01/01/2020\",\"val", "not the data asked for")]
    public async Task A_reply_that_is_not_data_fails_clearly_and_withdraws_nothing(string body, string said)
    {
        using var service = new LoopbackService(asked => asked.Number == 1 ? ThreeMonths : body);
        await Pull(service, "sgs", "433");

        var message = await Unavailable(Pull(service, "sgs", "433"));

        Assert.Contains(said, message);
        Assert.Equal(3, OnlySeries.Rows().Count());
    }

    [Fact]
    public async Task One_unknown_code_stops_the_whole_pull()
    {
        using var service = new LoopbackService(asked =>
            asked.Path.Contains("433")
                ? ThreeMonths
                : Answer.Of(404, """{"erro":{"statusCode":404,"detail":"Value(s) not found"}}""")
        );

        var refusal = await Refused(Pull(service, "sgs", "433", "9"));

        Assert.Equal("pull.no_values", refusal.Code);
        Assert.Empty(Recorded);
    }

    [Theory]
    [InlineData("sgss", "433", "", "source.unknown")]
    [InlineData("sgs", "../433", "", "pull.code")]
    [InlineData("sgs", "433", "?key=secret", "pull.base_url")]
    [InlineData("alfred", "GDP", "", "pull.terms")]
    public async Task A_faulty_request_is_refused_before_anything_is_sent(
        string source,
        string code,
        string suffix,
        string refusal
    )
    {
        using var service = new LoopbackService(_ => ThreeMonths);
        var request = new PullRequest(source, [code]) { BaseUrl = service.Url + suffix };

        var refused = await Refused(Puller.FetchAsync(request, today: default, Messages.Add, CancellationToken.None));

        Assert.Equal(refusal, refused.Code);
        Assert.DoesNotContain("secret", refused.ToString());
        Assert.Empty(service.Requests);
    }

    private static Answer Daily(Asked asked)
    {
        if (asked["dataInicial"] is null || Day(asked["dataFinal"]) > Day(asked["dataInicial"]).AddYears(10))
            return Answer.Of(406, """{"error":"O sistema aceita uma janela de consulta de, no máximo, 10 anos"}""");

        var from = Day(asked["dataInicial"]);
        var to = Day(asked["dataFinal"]);
        var rows = Days.Where(day => day >= from && day <= to)
            .Select(day => $$"""{"data":"{{day:dd'/'MM'/'yyyy}}","valor":"{{day.DayNumber}}"}""")
            .ToArray();
        return rows.Length == 0 ? Answer.Of(404, "") : $"[{string.Join(',', rows)}]";

        static DateOnly Day(string text) => DateOnly.ParseExact(text, "dd/MM/yyyy", CultureInfo.InvariantCulture);
    }
}
