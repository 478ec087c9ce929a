using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Submissions;
using Archive.Formats.Writers;
using NodaTime;

namespace Archive.Formats.Tests.Submissions;

public sealed class SubmissionTests : IDisposable
{
    private const string Header = "model,origin,target,period,value\n";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("submissions");
    private readonly MemoryLedger _ledger = new();
    private readonly RecordBook _book = new();
    private Destination _destination = new("e", null, new Dictionary<SeriesId, string>(), ["ar"], Change);

    public SubmissionTests()
    {
        var published = new Publication(Moment.Parse("2020-02-10"), Basis.Stated);
        var ipca = Observations.Of(TimePeriod.Month(2020, 1), 1);
        var gdp = Observations.Of(TimePeriod.Quarter(2019, 4), 1);
        _ledger.Record(
            new Release(
                "d",
                published,
                Coverage.NamedSeries,
                [new("ipca", ipca), new("GDPC1", gdp)],
                new("test", default)
            )
        );
    }

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData(Header + "team,2020-03-16,ipca,2020-04,0.25\n")]
    [InlineData(
        "Our view\r\n\r\nValue;Period;Target;Origin;Model\r\n0,25;abr/2020;d/ipca;16/03/2020;team\r\nSource: us\r\n"
    )]
    [InlineData(Header + "team,2020-03-16 00:00:00,IPCA,2020-04-01,0.25\nteam,2020-03-16,ipca,2020-04-01,0.25\n")]
    [InlineData("model,origin,target,horizon,value\nteam,2020-03-16,ipca,1,0.25\n")]
    [InlineData("""[{"model":"team","origin":"2020-03-16","target":"ipca","period":"2020-04","value":0.25}]""")]
    public void A_plain_file_gives_the_same_record_however_it_is_written(string text)
    {
        var forecasts = Submit(Write(text));

        Assert.Equal(["team 2020-03-16 d/ipca  2020-04 1 0.25"], forecasts.Select(Line));
    }

    [Fact]
    public void A_correction_is_a_new_record_and_the_same_file_again_adds_nothing()
    {
        var first = Header + "a,2020-03-16,ipca,2020-03,1\nb,2020-03-16,ipca,2020-03,2\n";
        var corrected = Header + "a,2020-03-16,ipca,2020-03,1\nb,2020-03-16,ipca,2020-03,3\n";
        string[] submissions = [first, first, corrected, corrected, first];

        int[] added = [.. submissions.Select(text => Submit(Write(text)).Length)];

        var records = _book.Forecasts(long.MaxValue);
        Assert.Equal([2, 0, 1, 0, 0], added);
        Assert.Equal([1, 2, 3], records.Select(record => record.Event.Result.Value));
        Assert.Equal(3, records.DistinctBy(record => record.Event.Id).Count());
    }

    [Theory]
    [InlineData(null, "")]
    [InlineData(0, "Point")]
    [InlineData(1, "Comma")]
    public void The_decimal_mark_is_hashed_as_a_fixed_word(int? mark, string word)
    {
        var options = new SubmitOptions { Reading = new() { DecimalMark = (DecimalMark?)mark } };

        var forecast = Assert.Single(Submit(Write(Header + "a,2020-03-16,ipca,2020-03,1\n"), options));

        Assert.Equal(new CanonicalWriter().Flag(false).Text(word).ToDigest(), forecast.Provenance.Settings);
    }

    [Theory]
    [InlineData(Header + "a,2020-03-16,ipca,2020-03,1\na,2020-03-16,ipca,2020-03,2\n", "submit.conflict", 3)]
    [InlineData(Header + "a,2020-03-16,ipcaa,2020-03,1\n", "series.unknown", 2)]
    [InlineData(Header + "ar,2020-03-16,ipca,2020-03,1\n", "submit.own_model", 2)]
    [InlineData(Header + ",2020-03-16,ipca,2020-03,1\n", "submit.empty_cell", 2)]
    [InlineData(Header + "a,Monday,ipca,2020-03,1\n", "period.unreadable", 2)]
    [InlineData(Header + "a,2020-03-16,ipca,2020-03,high\n", "number.unreadable", 2)]
    [InlineData(Header + "a,2020-03-16,ipca,2020-03,1,5\n", "table.row_length", 2)]
    [InlineData(
        "model,origin,target,period,quantile,value\n"
            + "a,2020-03-16,ipca,2020-03,0.1,2\na,2020-03-16,ipca,2020-03,0.5,1\n",
        "submit.crossing",
        3
    )]
    [InlineData("model,when,value\na,2020-03-16,1\n", "submit.layout", 1)]
    public void A_faulty_file_is_refused_at_its_line(string text, string code, int line)
    {
        var refusal = Assert.Throws<RefusalException>(() => Submit(Write(text))).Refusal;

        Assert.Equal(code, refusal.Code);
        Assert.Equal($"f.csv:{line}", Path.GetFileName(refusal.Place));
    }

    [Theory]
    [InlineData("drgdp3,drgdp2,QUARTER,YEAR\n#N/A,3.3,2,2006\n", "spf 2006-05-15 RGDP pca 2006-Q2 0 3.3")]
    [InlineData(
        "Indicador,Data,DataReferencia,Mediana,baseCalculo\n"
            + "PIB,2025-11-21,1/2026,2,1.0\nPIB,2025-11-21,1/2026,1.5,0.0\n",
        "focus-median 2025-11-21 PIB  2026-Q1 1 1.5"
    )]
    public void Surveys_are_read_as_a_spreadsheet_saves_them(string text, string expected)
    {
        var forecasts = Submit(Write(text));

        Assert.Equal([expected], forecasts.Select(Line));
    }

    [Fact] // The survey of 1990-Q1 asked about 1989 and 1990.
    public void The_SPFs_years_are_read_on_request()
    {
        var path = Write("YEAR,QUARTER,RGDP1,RGDP2,RGDPA,RGDPB\n1990,1,1,2,3,4\n1991,1,5,6,7,8\n");
        var annual = new SubmitOptions { Reading = new() { Frequency = Frequency.Annual } };

        var forecasts = Submit(path, annual);

        Assert.Equal(
            ["spf 1990-02-15 RGDP  1990 0 4", "spf 1991-02-15 RGDP  1991 0 7", "spf 1991-02-15 RGDP  1992 1 8"],
            forecasts.Select(Line)
        );
    }

    [Theory]
    [InlineData("Indicador,Data,Suavizada,Mediana\nIPCA,2025-11-21,S,4\n", "next twelve months")]
    [InlineData("IPCA - 12 meses - Mediana\nData; ;\n02/01/2014;6,11;\n", "next twelve months")]
    [InlineData(
        "origin_date,horizon,target,output_type,output_type_id,value\n2020-03-16,1,ipca,pmf,up,1\n",
        "output type pmf"
    )]
    public void What_cannot_be_scored_is_refused_with_the_reason(string text, string reason)
    {
        var error = Assert.Throws<RefusalException>(() => Submit(Write(text)));

        Assert.Contains(reason, error.Refusal.Cause);
    }

    [Fact]
    public void The_experiment_lends_its_target_and_transform()
    {
        _destination = _destination with { Targets = new Dictionary<SeriesId, string> { [new("d", "GDPC1")] = "pca" } };

        var forecasts = Submit(Write("origin,period,value\n2020-03-16,2020Q2,2\n"));

        Assert.Equal(["f 2020-03-16 d/GDPC1 pca 2020-Q2 1 2"], forecasts.Select(Line));
    }

    [Fact]
    public void Seeded_mutations_give_records_or_a_refusal_with_a_place()
    {
        string[] samples =
        [
            Header + "a,2020-03-16,ipca,2020-03,1.5\nb,2020-03-17T10:00Z,GDPC1,2020-Q2,-2\n",
            "origin_date,horizon,target,output_type,output_type_id,value\n"
                + "2020-03-16,1,ipca,quantile,0.5,1\n2020-03-16,2,ipca,sample,1,1\n",
            "YEAR,QUARTER,RGDP1,RGDP2,RGDPA\n2006,1,11,12,#N/A\n",
            "Indicador,Data,DataReferencia,Mediana\nIPCA,2025-11-21,1/2026,0.4\n",
            "IPCA - Mediana\nData;jan/2005;fev/2005\n03/01/2005;0,60;0,55\n",
            "date,vintage_date,variable,source,frequency,value,metric\n"
                + "2004-03-31,2003-12-31,GDPC1,mpr,Q,114.9,levels\n",
        ];
        var random = new Random(1);
        var lines = new List<string>();

        for (var trial = 0; trial < 600; trial++)
        {
            var text = Mutate(samples[trial % samples.Length], random);
            var failure = Record.Exception(() => lines.AddRange(Submit(Write(text)).Select(Line)));
            Assert.True(failure is null or RefusalException { Refusal.Place: not null }, $"{text}\n{failure}");
        }

        Assert.NotEmpty(lines);
        Assert.All(lines, Assert.NotEmpty);
    }

    [Fact]
    public void A_hub_is_read_from_its_folder_with_the_time_unit_of_its_tasks()
    {
        var forecasts = Submit(Shared.Path("data/hubverse"));

        Assert.Equal(6 * 3 * 21, forecasts.Length);
        var first = forecasts[0];
        Assert.StartsWith("UMass-ar 2022-12-05 inc covid hosp.20  2022-11-29 -6 ", Line(first));
        Assert.Equal(23, first.Result.Quantiles.Count);
        Assert.Equal(new Quantile(0.01, 22), first.Result.Quantiles[0]);
    }

    [Fact]
    public async Task Draws_become_quantiles_and_an_export_in_hubverse_form_reads_back()
    {
        var draws = Write(
            "model_id,reference_date,target,horizon,output_type,output_type_id,value\n"
                + "t-m,2020-03-16,ipca,1,sample,a,3\nt-m,2020-03-16,ipca,1,sample,b,1\n"
        );

        var made = Assert.Single(Submit(draws));

        Assert.True(made.Result.SameBitsAs(new(2, [new(0.25, 1), new(0.75, 3)], null)));

        var (path, table) = Assert.Single(HubverseExport.Files(HubverseExport.Of([made], _ledger.Everything)));
        Assert.Equal(Path.Combine("model-output", "t-m", "2020-03-16-t-m.csv"), path);

        var file = Path.Combine(_folder.FullName, Path.GetFileName(path));
        await using (var stream = File.Create(file))
            await TableWriter.WriteAsync(new([table]), TableFormat.Csv, stream);

        Assert.Empty(Submit(file));
    }

    [Fact] // The expected numbers were read with openpyxl.
    public void SPF_forecasts_have_their_deadlines_as_origins()
    {
        var options = new SubmitOptions { Targets = ["RGDP=GDPC1"] };

        var forecasts = Submit(Shared.Path("data/philadelphia-spf/meanGrowth.xlsx"), options);

        var lines = forecasts.Select(Line).ToArray();
        Assert.Contains("spf-mean 2006-02-08 d/GDPC1 pca 2006-Q1 0 4.1145", lines);
        Assert.Contains(lines, line =>
            line.StartsWith("spf-mean 1969-02-15 d/GDPC1 pca 1969-Q2 1 ", StringComparison.Ordinal)
        );
    }

    [Fact] // The expected number was read with openpyxl.
    public void SPF_levels_are_transformed_along_each_surveys_own_path()
    {
        var options = new SubmitOptions
        {
            Targets = ["GDPC1"],
            Transform = "chg",
            FromLevels = true,
        };

        var forecasts = Submit(Shared.Path("data/philadelphia-spf/Median_RGDP_Level.xlsx"), options);

        Assert.Contains("spf-median 2006-02-08 d/GDPC1 chg 2006-Q1 0 121.5", forecasts.Select(Line));
    }

    [Theory]
    [InlineData("bcb-focus/monthly_six_003.json", "focus-median 2026-08-28 d/ipca  2027-01 5 0.44")]
    [InlineData("bcb-focus/legacy-export/ipca_mediana_13_14.csv", "focus-median 2013-01-02 d/ipca  2013-02 1 0.41")]
    [InlineData("boe-forecast-evaluation", "baseline ar(p) model 2003-12-31 aweagg  2004-Q1 1 114.9332754840032")]
    public void Published_files_are_read(string path, string expected)
    {
        var forecasts = Submit(Shared.Path($"data/{path}"));

        Assert.Contains(expected, forecasts.Select(Line));
    }

    /// <summary>One to three edits, each of which may remove a character and then inserts one.</summary>
    private static string Mutate(string text, Random random)
    {
        const string Characters = "0199,;-/\n\" Qe.";
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var shortened = text.Remove(random.Next(text.Length - 1), count: random.Next(2));
            var position = random.Next(text.Length - 1);
            text = shortened.Insert(position, Characters[random.Next(Characters.Length)].ToString());
        }

        return text;
    }

    private static Observations Change(Observations levels, string code)
    {
        if (levels.First is not { } first)
            return levels;

        return Observations.Of(first, [.. levels.Rows().Select(row => row.Value - levels[row.Period.Plus(-1)])]);
    }

    private static string Line(ForecastRecorded forecast) =>
        $"{forecast.Model} {Moment.Describing(forecast.Origin, DateTimeZone.Utc)} {forecast.Target} "
        + $"{forecast.Transform} {forecast.Period} {forecast.Horizon} {Table.Text(forecast.Result.Value)}";

    private string Write(string text)
    {
        var path = Path.Combine(_folder.FullName, "f.csv");
        File.WriteAllText(path, text);
        return path;
    }

    private ForecastRecorded[] Submit(string path, SubmitOptions options = null)
    {
        options ??= new();
        var files = SubmissionReader.Read([path], options);
        var forecasts = new Submission(_ledger.Everything, _destination, options).Forecasts(files);
        ForecastRecorded[] news = [.. Submission.News(forecasts, _book)];
        foreach (var forecast in news)
            _book.Add(2, default, forecast);

        return news;
    }
}
