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
        Assert.Equal(
            ["fred-md,299,299"],
            (await archive.RunAsync(["import", .. packs])).Columns("dataset", "files", "added")
        );

        foreach (var pack in packs)
            (await Child.RunAsync("tar", ["-xf", pack, "-C", shuffled.Folder])).Expect();
        var files = Directory.GetFiles(shuffled.Folder, "*.csv", SearchOption.AllDirectories).Order().ToArray();
        new Random(299).Shuffle(files);
        await using (var session = await shuffled.OpenAsync())
        {
            // Several imports, since one may put its own files in order.
            foreach (var some in files.Chunk(30))
                await ImportReleases.FilesAsync(session, some, new(), new(), default);
        }
        await using (
            Session inOrder = await archive.OpenAsync(),
                outOfOrder = await shuffled.OpenAsync()
        )
        {
            InformationSet[] archives = [await inOrder.DataAsync([]), await outOfOrder.DataAsync([])];
            Assert.Equal(23_566_841, files.Sum(file => AssertPanelsEqual(file, archives)));
        }
        Assert.Equal(["0"], (await archive.RunAsync(["import", .. files])).Columns("added"));
        Assert.Equal(299, await archive.PositionAsync());

        await AssertReferenceExperimentAsync(shuffled);
    }

    private static async Task AssertReferenceExperimentAsync(TestArchive archive)
    {
        var experiment = Repository.ReferenceCase("realtime_fred_md/experiment.toml");
        await archive.RunAsync("run", experiment);
        var expected = Outcome
            .Csv(File.ReadAllText(Repository.ReferenceCase("realtime_fred_md/expected.csv")))
            .ToDictionary(Key, row => double.Parse(row["value"]));
        var actual = (await archive.RunAsync("forecasts", "indpro")).Rows.ToDictionary(Key, row =>
            double.Parse(row["value"])
        );
        Assert.Equal(expected.Keys.Order(), actual.Keys.Order());
        Assert.All(expected, pair => Assert.Equal(pair.Value, actual[pair.Key], tolerance: 1e-8));
        Assert.All((await archive.RunAsync("run", experiment)).Columns("added"), added => Assert.Equal("0", added));

        Assert.Equal(
            Enumerable.Repeat("identical", 144),
            (await archive.RunAsync("replay", "indpro")).Columns("verdict")
        );
        archive.Environment["DOTNET_EnableHWIntrinsic"] = "0";
        archive.Environment["GLIBC_TUNABLES"] = "glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4";
        Assert.Equal(
            Enumerable.Repeat("identical", 144),
            (await archive.RunAsync("replay", "indpro")).Columns("verdict")
        );

        static string Key(Dictionary<string, string> row) =>
            $"{row["model"]} {row["origin"]} {row["period"]} {row["horizon"]}";
    }

    /// <summary>Reads the file in the plainest way, compares it with each archive's panel of that month, and returns how many values it holds.</summary>
    private static int AssertPanelsEqual(string file, InformationSet[] archives)
    {
        var label = Regex.Match(Path.GetFileName(file), @"(\d{4})[-m](\d\d)").Groups;
        var lines = File.ReadAllLines(file);
        var names = lines[0].Split(',', StringSplitOptions.TrimEntries)[1..];
        var codes = lines[1].Split(',', StringSplitOptions.TrimEntries)[1..];
        var panels = archives
            .Select(archive => archive.AsOf(Moment.Parse($"{label[1]}-{label[2]}"), "fred-md"))
            .Select(known =>
            {
                Assert.Equal(
                    names.Order(StringComparer.Ordinal),
                    known.Series().Where(series => !known.Find(series).IsEmpty).Select(series => series.Name)
                );
                Assert.Equal(
                    codes.Select(double.Parse),
                    names.Select(name => double.Parse(known.MetadataOf(new("fred-md", name))[Metadata.Transformation]))
                );
                return names.Select(name => known.Find(new("fred-md", name))).ToArray();
            })
            .ToArray();

        var values = 0;
        var cells = new Range[names.Length + 2];
        foreach (var line in lines.Skip(2).Where(line => line.Trim(',', ' ') != ""))
        {
            line.AsSpan().Split(cells, ',', StringSplitOptions.TrimEntries);
            var date = line[cells[0]].Split('/');
            var period = TimePeriod.Month(int.Parse(date[2]), int.Parse(date[0]));
            for (var column = 0; column < names.Length; column++)
            {
                var expected = line.AsSpan(cells[column + 1]) is { IsEmpty: false } text
                    ? double.Parse(text)
                    : double.NaN;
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

    private static int CountNaN(ReadOnlySpan<double> cells)
    {
        var count = 0;
        foreach (var cell in cells)
            count += double.IsNaN(cell) ? 1 : 0;
        return count;
    }
}
