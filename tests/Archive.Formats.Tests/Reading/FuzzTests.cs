using System.Text;
using Archive.Core;
using Archive.Formats.Writers;

namespace Archive.Formats.Tests.Reading;

/// <summary>Seeded mutations of a small file of every layout. ARCHIVE_FUZZ_ROUNDS makes the search longer.</summary>
public sealed class FuzzTests
{
    private static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("ARCHIVE_FUZZ_ROUNDS") ?? "200");

    private static readonly string[] Pieces =
    [
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        "\"",
        " ",
        "-",
        ".",
        "/",
        ":",
        "{",
        "}",
        "[",
        "]",
        "\\",
        "é",
        "\u00A0",
        "٣",
        "0",
        "9",
        "NA",
        "1e999",
        "9999-12-31",
        "2999",
        "1000",
        "2020",
        "2020-Q1",
        "2020-01",
        "2020-W53",
        "2020-S1",
        "01/02/2020",
        "2020-01-01T10:00Z",
        " 25:61",
        "43831",
        "1.234",
        "1,5",
        "date",
        "value",
        "series",
        "published",
        "year",
        "month",
        "null",
        "\\ud800",
        "Fonte:",
        "",
    ];

    private static readonly string[] Seeds =
    [
        "Title\ndata;a;b\nunits;%;R$\n31/01/2020;1.234,5;1\n29/02/2020;-0,25;\n31/03/2020;3;2\nFonte: IBGE\n",
        $"sasdate{Repeat(",A#")}\nTransform:{Repeat(",5")}\n"
            + $"1/1/1959{Repeat(",  #.250000000")}\n2/1/1959{Repeat(",-#.5")}\n",
        "sasdate,A,B\nfactors,0,1\ntransform,5,2\n3/1/1959,1,2\n6/1/1959,3,4\n",
        "series,period,published,value,frequency\na,2020-01,2020-03-02T14:00Z,1.1,m\n"
            + "a,2020-02,2020-04-01,,m\nb,2020Q1,2020-05,3,q\n",
        "time,pub_date,value,id\n2019-01-01,2020-01-01,1,A\n2019-04-01,2020-01-01,2,A\n"
            + "2019-01-01,2020-04-01,1,A\n2019-04-01,2020-04-01,3,A\n",
        "a,b,time\n1,2,2020-01-02 10:00\n3,\"4,5\",2020-01-02 11:00\n5,6,2020-01-03 10:00\n",
        "year,month,a\n2020,1,1\n2020,2,2\n",
        "Ano,T1,T2,T3,T4\n2020,1,2,3,4\n2021,5,,,\n",
        "series,units,2019,2020,2021\na,%,1,2,3\nb,%,,5,6\n",
        "observation_date\tX_20200415\tX_20200515\tX_20200615\n2020-01-01\t1\t.\t\n2020-02-01\t2\t2\t3\n",
        "DATE,P99Q4,P00Q1,P00M3\n1999:Q2,1,2,3\n1999:Q3,#N/A,4,5\n",
        "GDP (ABMI)\nperiod,Jan-61,Feb-612,Mar-61 [1954 prices],Mar-61\nQ1 1955,1,2,3,4\nQ2 1955,,2,3,4\n",
        """{"realtime_start":"1776-07-04","count":2,"observations":["""
            + """{"realtime_start":"2020-02-10","realtime_end":"2020-12-30","date":"2020-01-01","value":"1"},"""
            + """{"realtime_start":"2021-01-01","realtime_end":"9999-12-31","date":"2020-01-01","value":"."}]}""",
        """[{"data":"01/02/2020","valor":"0.25"},{"data":"01/03/2020","valor":"0.07"}]""",
        "Data;433 - IPCA - %\n01/2020;0,21\n02/2020;-\nFonte;IBGE\n",
        """[{"V":"Valor","D1C":"Trimestre (Código)","D2N":"Variável"},"""
            + """{"V":"-","D1C":"202001","D2N":"v"},{"V":"1.5","D1C":"202002","D2N":"v"}]""",
        "Tabela 1 - T\nVariável - PIB (%)\n;Ano x Setor\n;2020;;2021\n;A;B;A;B\nBrasil;1,5;2;-;...\nFonte: IBGE\n",
        """{"value":[{"SERCODIGO":"P","VALDATA":"2010-01-01T00:00:00-02:00","VALVALOR":1},"""
            + """{"SERCODIGO":"P","VALDATA":"2010-02-01T00:00:00-02:00","VALVALOR":null}]}""",
        "Indicador,Data,DataReferencia,Mediana\nPIB,2024-02-08,2/2024,1.5\nPIB,2024-02-08,2/2024,1.6\n"
            + "IPCA,2024-02-09,03/2024,1.7\n",
        "IPCA - Mediana - Período de 2005\nData;jan/2005;fev/2005;\n03/01/2005;0,60; ;\n04/01/2005;0,60;0,55;\n",
        "STRUCTURE,STRUCTURE_ID,ACTION,FREQ,TIME_PERIOD,OBS_VALUE,VALID_FROM\n"
            + "dataflow,A:B(1),M,A,2019,1,2020-01-05\ndataflow,A:B(1),D,A,2019,,2020-02-05\n",
        "Data,Feriado\n2020-01-01,Ano Novo\n2020-04-21,Tiradentes\n",
        "peak,trough\n1997Q4,1999Q1\n2001Q1,2001Q4\n",
        "series,title,tcode,frequency\na,Alpha,5,m\nb,Beta,pch,q\n",
        "date,x,,date,y\n2020-01,1,,2019Q4,5\n2020-02,2*,,,\n",
        "ano,trimestre,A,,B\n,,x,y,x\n2020,1º,1,2,3\n,2º,4,5,6\n",
        "time,a\n2019.75,1\n2020,2\n2020.25,3\n",
        "Tri,2020,2021\nT1,1,5\nT2,2,\nT3,3,\nT4,4,\n",
        "vintage,2020-01,2020-02\n2020-04-15 8:30 AM,1,\n2020-05-15,1,2\n",
        "Data;IPCA - IBGE - PRECOS12_IPCA12;\n2020.09;5391,75;\n2020.10;5438,12;\n",
    ];

    public static TheoryData<int> SeedNumbers => [.. Enumerable.Range(0, Seeds.Length)];

    [Theory]
    [MemberData(nameof(SeedNumbers))]
    public void A_mutated_text_is_read_or_refused_with_a_place(int seed) =>
        Fuzz(Encoding.UTF8.GetBytes(Seeds[seed]), seed, Rounds);

    [Fact]
    public async Task A_mutated_workbook_Parquet_file_or_archive_is_read_or_refused_with_a_place()
    {
        object[][] rows =
        [
            [TimePeriod.Year(2019), 1.5],
            [TimePeriod.Year(2020), 2.5],
        ];
        var table = new Table("values", ["period", "a"], rows);
        byte[][] files =
        [
            Packing.Zip(("a.csv", Seeds[0])),
            Packing.Gzip(Packing.Tar(("a.csv", Seeds[0]))),
            Packing.Tar(("a.csv", Seeds[0])),
            await Packing.TablesAsync(TableFormat.Xlsx, table),
            await Packing.TablesAsync(TableFormat.Parquet, table),
        ];

        foreach (var (seed, file) in files.Index())
            Fuzz(file, seed, Rounds / 4);
    }

    private static string Repeat(string cell) =>
        string.Concat(Enumerable.Range(1, 24).Select(i => cell.Replace("#", $"{i}")));

    private static void Fuzz(byte[] original, int seed, int rounds)
    {
        Assert.NotEmpty(Imported.Bytes(original, new() { Dataset = "d" }).Releases);

        var random = new Random(seed);
        for (var round = 0; round < rounds; round++)
        {
            var content = original;
            for (var mutations = random.Next(1, 4); mutations > 0; mutations--)
                content = Mutate(content, random);

            var options = RandomOptions(random);
            var failure = Record.Exception(() => Imported.Bytes(content, options));
            if (failure is null or RefusalException { Refusal: { Place.Length: > 0, Mend.Length: > 0 } })
                continue;

            var text = Encoding.UTF8.GetString(content).ReplaceLineEndings("\\n");
            Assert.Fail($"Round {round}, {options.Format} {options.Frequency}: {text}\n{failure}");
        }
    }

    private static ImportOptions RandomOptions(Random random) =>
        new()
        {
            Dataset = "d",
            Format = random.Next(8) == 0 ? random.GetItems(ReleaseReader.Formats.ToArray(), 1)[0] : null,
            Frequency = random.Next(8) == 0 ? (Frequency)random.Next(6) : null,
            Delay = random.Next(16) == 0 ? "30" : null,
        };

    /// <summary>
    /// Drops or repeats some bytes, cuts the file short, changes a byte, inserts a piece, or replaces a cell.
    /// </summary>
    private static byte[] Mutate(byte[] bytes, Random random)
    {
        var at = random.Next(bytes.Length + 1);
        var maxLength = random.Next(2) == 0 ? 3 : 30;
        var end = Math.Min(bytes.Length, at + random.Next(maxLength));
        var piece = Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]);

        var cellEdges = ",;\t\n\""u8;
        var cellStart = bytes.AsSpan(..at).LastIndexOfAny(cellEdges) + 1;
        var toCellEnd = bytes.AsSpan(at..).IndexOfAny(cellEdges);
        var cellEnd = toCellEnd < 0 ? bytes.Length : at + toCellEnd;
        return random.Next(9) switch
        {
            0 => [.. bytes[..at], .. bytes[end..]],
            1 => [.. bytes[..end], .. bytes[at..]],
            2 => bytes[..at],
            3 => [.. bytes[..at], (byte)random.Next(256), .. bytes[Math.Min(at + 1, bytes.Length)..]],
            4 or 5 => [.. bytes[..at], .. piece, .. bytes[at..]],
            _ => [.. bytes[..cellStart], .. piece, .. bytes[cellEnd..]],
        };
    }
}
