using Archive.Core;

namespace Archive.Formats.Tests.Reading;

public sealed class PublisherTests
{
    [Fact]
    public void SGS_dates_have_the_day_first()
    {
        var imported = Imported.Text("""[{"data":"01/02/2020","valor":"0.25"}]""", name: "bcdata.sgs.433.json");

        Assert.Equal("433: 2020-02=0.25", imported.ShowAll());
    }

    [Fact]
    public void An_SGS_export_names_and_describes_each_series()
    {
        var imported = Imported.Text(
            "Data;433 - IPCA - Var. % mensal;4380 - PIB - Valores correntes - R$ (milhões)\n"
                + "01/2020;0,21;615.587\n02/2020;0,25;-\nFonte;IBGE;BCB\n"
        );

        Assert.Equal("433: 2020-01=0.21 2020-02=0.25; 4380: 2020-01=615587", imported.ShowAll());
        Assert.Equal(
            ["BCB", "PIB - Valores correntes", "R$ (milhões)"],
            imported.Metadata("4380").Entries.Select(entry => entry.Value)
        );
    }

    [Theory]
    [InlineData("""{"V":"Valor","D1C":"Mês (Código)","D1N":"Mês","D2N":"Variável"},""")]
    [InlineData("")]
    public void SIDRAs_dash_is_zero_and_its_other_symbols_are_missing(string labels)
    {
        string[] months = ["janeiro", "fevereiro", "março", "abril", "maio", "junho"];
        string[] values = ["-", "0", "..", "...", "X", "-0.5"];
        var records = values.Select(
            (value, i) => $$"""{"V":"{{value}}","D1C":"20200{{i + 1}}","D1N":"{{months[i]}} 2020","D2N":"v"}"""
        );

        var imported = Imported.Text($"[{labels}{string.Join(',', records)}]");

        Assert.Equal("v: 2020-01=0 2020-02=0 2020-03= 2020-04= 2020-05= 2020-06=-0.5", imported.ShowAll());
    }

    [Theory]
    [InlineData("Mês", "2020-02")]
    [InlineData("Trimestre Móvel", "2020-02")]
    [InlineData("Trimestre", "2020-Q2")]
    [InlineData("Semestre", "2020-S2")]
    public void SIDRAs_six_digit_codes_mean_what_their_dimension_says(string dimension, string period)
    {
        var imported = Imported.Text(
            $$"""[{"V":"Valor","D1C":"Variável (Código)","D2C":"{{dimension}} (Código)"},"""
                + """{"V":"1.234","D1C":"63","D2C":"202002"}]"""
        );

        Assert.Equal($"63: {period}=1.234", imported.ShowAll());
    }

    [Theory]
    [InlineData(
        "Variável - PIB (%)\n;Trimestre x Setor\n;1º trimestre 2020;;2º trimestre 2020\n"
            + ";Agro;Serviços;Agro;Serviços\nBrasil;1,5;2;-;...\n"
    )]
    [InlineData(
        "Variável - PIB (%)\nBrasil\nTrimestre;Setor\nTrimestre;Agro;Serviços\n1º trimestre 2020;1,5;2\n"
            + "2º trimestre 2020;-;...\n"
    )]
    [InlineData(
        "Setor;Trimestre;Variável\n;;PIB (%)\nAgro;1º trimestre 2020;1,5\n;2º trimestre 2020;-\n"
            + "Serviços;1º trimestre 2020;2\n;2º trimestre 2020;...\n"
    )]
    public void A_SIDRA_export_reads_the_same_in_every_direction(string body)
    {
        var block = $"Tabela 5932 - Taxa de variação\n{body}Fonte: IBGE - Contas Nacionais\n";

        var imported = Imported.Text(
            "Saved in May\n" + block + block + "Legenda\nSímbolo;Significado\n-;Zero absoluto\n"
        );

        Assert.Equal("PIB.Agro: 2020-Q1=1.5 2020-Q2=0; PIB.Serviços: 2020-Q1=2 2020-Q2=", imported.ShowAll());
        Assert.Equal("%", imported.Metadata("PIB.Agro")[Metadata.Units]);
    }

    [Fact]
    public void Ipeadatas_regional_series_are_told_apart_by_territory()
    {
        const string Reply = """
            {"value":[
            {"SERCODIGO":"POP","VALDATA":"2010-01-01T00:00:00-02:00","VALVALOR":1,
             "NIVNOME":"Estados","TERCODIGO":"33"},
            {"SERCODIGO":"POP","VALDATA":"2010-01-01T00:00:00-02:00","VALVALOR":null,
             "NIVNOME":"Estados","TERCODIGO":"35"}]}
            """;

        var imported = Imported.Text(Reply, new() { Frequency = Frequency.Annual });

        Assert.Equal("POP.33: 2010=1; POP.35: 2010=", imported.ShowAll());
    }

    [Fact]
    public void A_Focus_week_is_published_on_the_next_weeks_first_business_day()
    {
        var imported = Imported.Text(
            "Indicador,Data,DataReferencia,Mediana,baseCalculo\nPIB,2024-02-08,2/2024,1.5,0\n"
                + "PIB,2024-02-09,2/2024,1.6,0\nPIB,2024-02-09,2/2024,1.7,1\n"
        );

        // Monday 12 and Tuesday 13 February 2024 were Carnival.
        Assert.Equal("", imported.Show("PIB.quarterly.median.h1", "2024-02-13"));
        Assert.Equal("2024-Q2=1.6", imported.Show("PIB.quarterly.median", "2024-02-14"));
        Assert.Equal("2024-02-08=1.5 2024-02-09=1.6", imported.Show("PIB.quarterly.median.h1", "2024-02-14"));
        Assert.Equal("2024-Q2=1.7", imported.Show("PIB.quarterly.5d.median", "2024-02-14"));
    }

    [Theory]
    [InlineData(
        "DATAFLOW,FREQ,REF_AREA,TIME_PERIOD,OBS_VALUE,OBS_STATUS\nECB:EXR(1.0),Q,BR,2020-Q1,1.5,A\n"
            + "ECB:EXR(1.0),Q,BR,2020-Q2,NaN,M\n"
    )]
    [InlineData(
        "STRUCTURE[|];STRUCTURE_ID;ACTION;FREQ: Frequency;REF_AREA: Area;TIME_PERIOD: Time;OBS_VALUE: Value\n"
            + "dataflow;ECB:EXR(1.0): Rates;I;Q: Quarterly;BR: Brazil;2020-01-01;1,5\n"
            + "dataflow;ECB:EXR(1.0): Rates;I;Q: Quarterly;BR: Brazil;2020-04-01;NaN\n"
    )]
    [InlineData(
        "STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,ACTION,FREQ,Frequency,REF_AREA,Area,TIME_PERIOD,Time,OBS_VALUE,Value\n"
            + "dataflow,ECB:EXR(1.0),Rates,I,Q,Quarterly,BR,Brazil,2020-Q1,,1.5,\n"
            + "dataflow,ECB:EXR(1.0),Rates,I,Q,Quarterly,BR,Brazil,2020-Q2,,NaN,\n"
    )]
    [InlineData(
        "Saved in May\nDataflow,FREQ:Frequency,REF_AREA:Area,time_period,OBS_VALUE:Value\n"
            + "ECB:EXR(1.0),Q: Quarterly,BR: Brazil,2020-Q1,1.5\nECB:EXR(1.0),Q,BR,2020-Q2,NaN\nSource: ECB\n"
    )]
    public void SDMX_series_are_named_by_their_keys_with_or_without_labels(string text)
    {
        var imported = Imported.Text(text);

        Assert.Equal("exr", imported.Releases[0].Dataset);
        Assert.Equal("Q.BR: 2020-Q1=1.5 2020-Q2=", imported.ShowAll());
    }

    [Fact]
    public void SDMX_actions_merge_replace_and_delete_in_order()
    {
        var first = SdmxMessage("M,BR,2017,1", "M,BR,2018,2", "M,BR,2019,3", "M,BR,2020,4");
        var update = SdmxMessage("M,BR,2017,", "R,BR,2018,", "D,BR,2019,", "D,BR,2020,", "M,BR,2020,5");

        var imported = Imported.Text(first).And(update);

        Assert.Equal("2017=1 2018= 2020=5", imported.Show("BR"));
    }

    [Fact]
    public void An_SDMX_deletion_by_a_wildcard_is_refused()
    {
        var refusal = Imported.Refusal(SdmxMessage("D,,2019,"));

        Assert.Equal("sdmx.action", refusal.Code);
    }

    [Fact]
    public void A_recession_runs_from_after_its_peak_through_its_trough()
    {
        var imported = Imported.Text("peak,trough\n2020-04,2020-05\n2020-01,2020-03\n");

        Assert.Equal("2020-01=0 2020-02=1 2020-03=1 2020-04=0 2020-05=1", imported.Show("recession"));
    }

    [Fact]
    public void The_OECDs_editions_are_vintages()
    {
        var imported = Imported.Text(
            "REF_AREA,EDITION,TIME_PERIOD,OBS_VALUE\nBRA,202006,2020-Q1,1.5\nBRA,202009,2020-Q1,1.6\n"
        );

        Assert.Equal("BRA: 2020-Q1=1.5", imported.ShowAll("2020-09-29"));
        Assert.Equal("BRA: 2020-Q1=1.6", imported.ShowAll("2020-09-30"));
    }

    [Fact]
    public void Ipeadatas_export_is_named_by_its_codes()
    {
        var imported = Imported.Text(
            "Data;IPCA - índice - IBGE - PRECOS12_IPCA12;\n2020.09;5391,75;\n2020.10;5438,12;\n"
        );

        Assert.Equal("PRECOS12_IPCA12: 2020-09=5391.75 2020-10=5438.12", imported.ShowAll());
    }

    private static string SdmxMessage(params string[] rows) =>
        "STRUCTURE,STRUCTURE_ID,ACTION,GEO,TIME_PERIOD,OBS_VALUE\n"
        + string.Concat(rows.Select(row => $"dataflow,A:B(1),{row}\n"));
}
