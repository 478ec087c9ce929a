using System.Text.RegularExpressions;
using Archive.Core;
using Archive.UseCases.Data;
using Archive.UseCases.Sessions;

namespace Archive.EndToEnd.Tests.MainJob;

/// <summary>The whole job on the 299 real vintages.</summary>
public class FredMdTests
{
    [Fact]
    public async Task Every_vintage_comes_back_cell_for_cell_and_the_reference_experiment_runs_and_replays()
    {
        var packs = Directory.GetFiles(Shared.Path("data/fred-md"), "*.tar.xz");
        await using var archive = await TestArchive.CreateAsync();
        await using var shuffled = await TestArchive.CreateAsync();

        var imported = await archive.RunAsync(["import", .. packs]);
        Assert.Equal(["fred-md,299,299"], imported.Columns("dataset", "files", "added"));

        var files = await ImportShuffledAsync(shuffled, packs);
        await using (
            Session inOrder = await archive.OpenAsync(),
                outOfOrder = await shuffled.OpenAsync()
        )
        {
            InformationSet[] archives = [await inOrder.DataAsync([]), await outOfOrder.DataAsync([])];
            Assert.Equal(23_566_841, files.Sum(file => AssertPanelsEqual(file, archives)));
        }

        var again = await archive.RunAsync(["import", .. files]);
        Assert.Equal(["0"], again.Columns("added"));
        Assert.Equal(299, await archive.PositionAsync());

        await AssertReferenceExperimentAsync(shuffled);
    }

    /// <summary>Unpacks the vintages, imports them in a random order, and returns their paths.</summary>
    private static async Task<string[]> ImportShuffledAsync(TestArchive archive, string[] packs)
    {
        foreach (var pack in packs)
            await Child.OutputOfAsync("tar", ["-xf", pack, "-C", archive.Folder]);

        var files = Directory.GetFiles(archive.Folder, "*.csv", SearchOption.AllDirectories).Order().ToArray();
        new Random(299).Shuffle(files);

        // Several imports, since one may put its own files in order.
        await using var session = await archive.OpenAsync();
        foreach (var batch in files.Chunk(30))
            await ImportReleases.FilesAsync(session, batch, new(), new(), default);

        return files;
    }

    private static async Task AssertReferenceExperimentAsync(TestArchive archive)
    {
        var experiment = Repository.ReferenceCase("realtime_fred_md/experiment.toml");
        await archive.RunAsync("run", experiment);

        var reference = File.ReadAllText(Repository.ReferenceCase("realtime_fred_md/expected.csv"));
        var forecasts = await archive.RunAsync("forecasts", "indpro");
        var expected = Outcome.Csv(reference).ToDictionary(Key, row => double.Parse(row["value"]));
        var actual = forecasts.Rows.ToDictionary(Key, row => double.Parse(row["value"]));
        Assert.Equal(expected.Keys.Order(), actual.Keys.Order());
        Assert.All(expected, pair => Assert.Equal(pair.Value, actual[pair.Key], tolerance: 1e-8));

        var again = await archive.RunAsync("run", experiment);
        Assert.Equal(["0"], again.Columns("added").Distinct());

        var replayed = await archive.RunAsync("replay", "indpro");
        Assert.Equal(Enumerable.Repeat("identical", 144), replayed.Columns("verdict"));

        archive.Environment["DOTNET_EnableHWIntrinsic"] = "0";
        archive.Environment["GLIBC_TUNABLES"] = "glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4";
        var withoutVectors = await archive.RunAsync("replay", "indpro");
        Assert.Equal(Enumerable.Repeat("identical", 144), withoutVectors.Columns("verdict"));

        static string Key(Dictionary<string, string> row) =>
            $"{row["model"]} {row["origin"]} {row["period"]} {row["horizon"]}";
    }

    /// <summary>
    /// Reads the file in the plainest way, compares it with each archive's panel of that month, and returns how many
    /// values it holds.
    /// </summary>
    private static int AssertPanelsEqual(string file, InformationSet[] archives)
    {
        var label = Regex.Match(Path.GetFileName(file), @"(\d{4})[-m](\d\d)").Groups;
        var lines = File.ReadAllLines(file);
        var names = lines[0].Split(',', StringSplitOptions.TrimEntries)[1..];
        var codes = lines[1].Split(',', StringSplitOptions.TrimEntries)[1..];
        var month = Moment.Parse($"{label[1]}-{label[2]}");
        var panels = archives.Select(archive => CheckedPanel(archive.AsOf(month, "fred-md"), names, codes)).ToArray();

        var values = 0;
        var cells = new Range[names.Length + 2];
        foreach (var line in lines.Skip(2).Where(line => line.Trim(',', ' ') != ""))
        {
            line.AsSpan().Split(cells, ',', StringSplitOptions.TrimEntries);
            var date = line[cells[0]].Split('/');
            var period = TimePeriod.Month(int.Parse(date[2]), int.Parse(date[0]));
            for (var column = 0; column < names.Length; column++)
            {
                var text = line.AsSpan(cells[column + 1]);
                var expected = text.IsEmpty ? double.NaN : double.Parse(text);
                values += double.IsNaN(expected) ? 0 : 1;
                foreach (var panel in panels)
                {
                    if (!panel[column][period].Equals(expected))
                        Assert.Fail(
                            $"{file}: {names[column]} for {period} is {panel[column][period]}, not {expected}."
                        );
                }
            }
        }

        Assert.All(panels, panel =>
            Assert.Equal(values, panel.Sum(series => series.Cells.Length - CountNaN(series.Cells)))
        );
        return values;
    }

    /// <summary>
    /// The named series, after asserting that there is no other and that each has its transformation code.
    /// </summary>
    private static Observations[] CheckedPanel(InformationSet known, string[] names, string[] codes)
    {
        var present = known.Series().Where(series => !known.Find(series).IsEmpty);
        Assert.Equal(names.Order(StringComparer.Ordinal), present.Select(series => series.Name));

        var storedCodes = names.Select(name => known.MetadataOf(new("fred-md", name))[Metadata.Transformation]);
        Assert.Equal(codes.Select(double.Parse), storedCodes.Select(double.Parse));

        return [.. names.Select(name => known.Find(new("fred-md", name)))];
    }

    private static int CountNaN(ReadOnlySpan<double> cells)
    {
        var count = 0;
        foreach (var cell in cells)
            count += double.IsNaN(cell) ? 1 : 0;
        return count;
    }
}
