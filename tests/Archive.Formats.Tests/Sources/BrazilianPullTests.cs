using System.Text.Json;
using Archive.Core;

namespace Archive.Formats.Tests.Sources;

public class BrazilianPullTests : PullTest
{
    private static readonly TimePeriod[] Months = [.. Enumerable.Range(0, 60).Select(TimePeriod.Month(2015, 1).Plus)];

    [Fact]
    public async Task SIDRA_symbols_are_zeros_and_missing_values()
    {
        string[] values = ["-", "0", "..", "...", "X", "-0.5"];
        using var service = new LoopbackService(_ => Sidra(Months.Zip(values)));

        await Pull(service, "sidra", "1737/63");

        Assert.Equal("/values/t/1737/v/63/n1/all/p/all/d/m", Assert.Single(service.Requests).Path);
        Assert.Equal([0, 0, double.NaN, double.NaN, double.NaN, -0.5], OnlySeries.Rows().Select(row => row.Value));
    }

    [Fact]
    public async Task A_SIDRA_query_over_the_limit_is_split_by_period()
    {
        using var service = new LoopbackService(SidraWithLimit);

        var added = await Pull(service, "sidra", "t/1737/n1/all/v/63");
        var addedByLastMonth = await Pull(service, "sidra", "t/1737/n1/all/v/63/p/last 1");

        Assert.Equal(1, added);
        Assert.Equal(0, addedByLastMonth);
        Assert.Equal(Months.Select(month => (month, (double)Code(month))), OnlySeries.Rows());
    }

    [Fact]
    public async Task A_SIDRA_error_is_passed_on_without_a_retry()
    {
        using var service = new LoopbackService(_ => Answer.Of(400, "Tabela 9 inexistente"));

        var refusal = await Refused(Pull(service, "sidra", "9"));

        Assert.Contains("Tabela 9 inexistente", refusal.Cause);
        Assert.Single(service.Requests);
    }

    [Fact]
    public async Task Focus_is_paged_to_its_end_and_published_after_its_survey_days()
    {
        var rows = Enumerable
            .Range(0, 5)
            .Select(day => new
            {
                Indicador = "IPCA",
                Data = $"2025-03-{10 + day}",
                DataReferencia = "03/2025",
                Mediana = 0.5 + day,
                baseCalculo = 0,
            })
            .ToArray();
        using var service = new LoopbackService(asked =>
        {
            if (asked.Target.Contains('+') || asked["$orderby"] is null || asked["$filter"] != "Indicador eq 'IPCA'")
                return Answer.Of(400, "");

            return JsonSerializer.Serialize(new { value = rows.Skip(int.Parse(asked["$skip"])).Take(2) });
        });

        await Pull(service, "focus", "IPCA");

        var stored = Ledger.Everything.Series().SelectMany(series => Ledger.Everything.Find(series).Rows());
        Assert.Equal(["0", "2", "4", "5"], service.Requests.Select(asked => asked["$skip"]));
        Assert.Empty(Ledger.Everything.AsOf(Moment.Parse("2025-03-14"), "focus").Series());
        Assert.Contains(4.5, stored.Select(row => row.Value));

        var addedAgain = await Pull(service, "focus", "monthly:IPCA");

        Assert.Equal(0, addedAgain);
    }

    [Fact]
    public async Task Ipeadata_keeps_the_written_date_and_the_description()
    {
        using var service = new LoopbackService(asked =>
            asked.Path switch
            {
                "/ValoresSerie(SERCODIGO='X12')" => """
                    {"value":[{"SERCODIGO":"X12","VALDATA":"2016-02-01T00:00:00-02:00","VALVALOR":5.47,
                     "NIVNOME":"","TERCODIGO":""},
                    {"SERCODIGO":"X12","VALDATA":"2016-03-01T00:00:00-03:00","VALVALOR":null,
                     "NIVNOME":"","TERCODIGO":""}]}
                    """,
                "/Metadados('X12')" =>
                    """{"value":[{"SERNOME":"Inadimplência","PERNOME":"Mensal","UNINOME":"(%)","MULNOME":null}]}""",
                _ => """{"value":[]}""",
            }
        );

        await Pull(service, "ipeadata", "X12");
        var addedAgain = await Pull(service, "ipeadata", "X12");
        var refusal = await Refused(Pull(service, "ipeadata", "NONE"));

        Assert.Equal([(TimePeriod.Month(2016, 2), 5.47), (TimePeriod.Month(2016, 3), double.NaN)], OnlySeries.Rows());
        Assert.Equal("Inadimplência", Ledger.Everything.MetadataOf(new("ipeadata", "X12"))[Metadata.Title]);
        Assert.Equal(0, addedAgain);
        Assert.Equal("pull.no_values", refusal.Code);
    }

    private static Answer SidraWithLimit(Asked asked)
    {
        var periods = asked.Path.Split("/p/")[1].Split('/')[0];
        var chosen = periods switch
        {
            "all" => Months,
            "first 1" => Months[..1],
            "last 1" => Months[^1..],
            _ => MonthsBetween(int.Parse(periods[..6]), int.Parse(periods[^6..])),
        };
        if (chosen.Length > 7)
            return Answer.Of(400, $"Quantidade de valores solicitados: {chosen.Length} excedeu o limite: 7");

        return Sidra(chosen.Select(month => (month, $"{Code(month)}")));
    }

    private static TimePeriod[] MonthsBetween(int firstCode, int lastCode) =>
        Array.FindAll(Months, month => Code(month) >= firstCode && Code(month) <= lastCode);

    private static int Code(TimePeriod month) => 100 * month.FirstDay.Year + month.FirstDay.Month;

    private static string Sidra(IEnumerable<(TimePeriod Month, string Value)> cells)
    {
        var labels = new
        {
            NC = "Nível Territorial (Código)",
            NN = "Nível Territorial",
            MC = "Unidade de Medida (Código)",
            MN = "Unidade de Medida",
            V = "Valor",
            D1C = "Brasil (Código)",
            D1N = "Brasil",
            D2C = "Variável (Código)",
            D2N = "Variável",
            D3C = "Mês (Código)",
            D3N = "Mês",
        };
        var rows = cells.Select(cell => new
        {
            NC = "1",
            NN = "Brasil",
            MC = "2",
            MN = "%",
            V = cell.Value,
            D1C = "1",
            D1N = "Brasil",
            D2C = "63",
            D2N = "IPCA",
            D3C = $"{Code(cell.Month)}",
            D3N = $"{cell.Month}",
        });
        return JsonSerializer.Serialize(rows.Prepend(labels));
    }
}
