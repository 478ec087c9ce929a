using Archive.Core;
using Archive.Experiments.Models;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Tests;

public sealed class ExperimentFileTests
{
    private const string Top = "name = \"e\"\ndataset = \"toy\"\ntarget = \"y\"\n";
    private const string Ar = "[[model]]\nkind = \"ar\"\n";

    private static readonly Lazy<InformationSet> Toy = new(() => ToyEconomy.Lab2020().Everything);

    [Theory]
    [InlineData(Top + "windw = 3\n" + Ar, 4, "Did you mean 'window'?")]
    [InlineData(Top + Ar + "lgas = 3", 6, "Did you mean 'lags'?")]
    [InlineData(Top + "[[model]]\nkind = \"arr\"", 5, "Did you mean 'ar'?")]
    [InlineData(Top + "[[models]]\nkind = \"ar\"", 4, "Did you mean 'model'?")]
    [InlineData(Top + "[[model]]\nlags = 2", 4, "kind = ")]
    [InlineData(Top + Ar + "horizons = [1]", 6, "Move it above")]
    [InlineData(Top + Ar + "transform = \"pch\"", 6, "Move it above")]
    [InlineData(Top + "[[analysis]]\nkind = \"seasonal\"\norigins = \"month\"", 6, "Move it above")]
    [InlineData(Top + Ar + "lags = -1", 6, "from 0 to 400")]
    [InlineData(Top + Ar + "lags = 2.5", 6, "whole number")]
    [InlineData(Top + Ar + "lags = \"4\"", 6, "not text in quotes")]
    [InlineData(Top + Ar + "lags = 99999999999", 6, "from 0 to 400")]
    [InlineData(Top + Ar + Ar, 6, "name = \"ar-2\"")]
    [InlineData(Top + "transform = \"pcg\"\n" + Ar, 4, "Did you mean")]
    [InlineData(Top + "horizons = []\n" + Ar, 4, "horizons = [0]")]
    [InlineData(Top + "design = \"sameday\"\n" + Ar, 4, "Did you mean 'same-day'?")]
    [InlineData(Top + "origins = { every = \"monthly\" }\n" + Ar, 4, "Did you mean 'month'?")]
    [InlineData(Top + "[origins]\nfrom = 2020-01-01\ntoo = 2020-02-01\n" + Ar, 6, "Did you mean 'to'?")]
    [InlineData(Top + "origins = { from = 2021-01-01, to = 2020-01-01 }\n" + Ar, 4, "Swap")]
    [InlineData(Top + "origins = { every = \"month\", days = [40] }\n" + Ar, 4, "Count days")]
    [InlineData(Top + "origins = { from = 2020-13-01 }\n" + Ar, 4, "dates as")]
    [InlineData(Top + "window = \n" + Ar, 4, "key = value")]
    [InlineData(Top + "name = \"again\"\n" + Ar, 4, "key = value")]
    [InlineData(Top + "model = \"ar\"", 4, "[[model]]")]
    [InlineData(Top + "quantiles = [0.9, 0.1]\n" + Ar, 4, "[0.05, 0.5, 0.95]")]
    [InlineData(Top + Ar + "[[model]]\nkind = \"quantiles\"\nmodel = \"arr\"", 6, "Did you mean 'ar'?")]
    [InlineData(Top + Ar + "[[prepare]]\nkind = \"deflate\"", 6, "by = ")]
    [InlineData(Top + Ar + "[[prepare]]\nkind = \"seasnal\"", 7, "Did you mean 'seasonal'?")]
    [InlineData(Top, 1, "[[model]]")]
    [InlineData("", 1, "name = ")]
    [InlineData("name = \"e\"\ndataset = \"toy\"\n" + Ar, 1, "target = ")]
    [InlineData("name = \"e\"\ndataset = \"toi\"\ntarget = \"y\"\n" + Ar, 2, "Did you mean 'toy'?")]
    [InlineData("name = \"e\"\ndataset = \"toy\"\ntarget = \"gpd\"\n" + Ar, 3, "Did you mean 'gdp'?")]
    [InlineData(Top + "predictors = [\"x1\", \"other/*\"]\n" + Ar, 4, "Use one of: toy/gdp")]
    [InlineData(Top + "origins = { to = 2001-01-01 }\n" + Ar, 4, "--delay")]
    public void A_bad_file_is_refused_with_its_line_and_the_mend(string text, int line, string mend)
    {
        var error = Assert.Throws<RefusalException>(() => ExperimentFile.Parse(text, "e.toml").Check(Toy.Value));

        var refusal = error.Refusal;
        Assert.Equal($"e.toml:{line}", refusal.Place);
        Assert.Contains(mend, refusal.Mend);
    }

    [Fact]
    public void No_damage_to_a_file_gets_anything_but_a_refusal()
    {
        const string Sound =
            Top
            + "horizons = [0, 1]\norigins = { from = 2020-01-01, every = \"month\" }\n"
            + "[[prepare]]\nkind = \"outliers\"\nranges = 4.5\n"
            + Ar
            + "lags = 2\n";
        Assert.Single(ExperimentFile.Parse(Sound, "e.toml").Models);

        foreach (var damaged in Damage(Sound))
        {
            var error = Record.Exception(() => ExperimentFile.Parse(damaged, "e.toml"));

            Assert.True(error is null or RefusalException, damaged);
        }
    }

    [Fact]
    public void Every_example_file_is_sound()
    {
        var paths = Directory.GetFiles(
            Path.Combine(Repository.Root, "examples"),
            "*.toml",
            SearchOption.AllDirectories
        );

        var experiments = Array.ConvertAll(paths, path => ExperimentFile.Parse(File.ReadAllText(path), path));

        Assert.NotEmpty(experiments);
        Assert.Distinct(experiments.Select(experiment => experiment.Name));
    }

    [Fact]
    public void Lists_nested_without_end_are_refused()
    {
        var text = Top + "horizons = " + new string('[', 200_000);

        Assert.Throws<RefusalException>(() => ExperimentFile.Parse(text, "e.toml"));
    }

    [Fact]
    public void The_datasets_include_those_that_any_model_or_step_names()
    {
        const string Text = """
            name = "e"
            target = "a/y"
            predictors = ["b/*"]
            [[prepare]]
            kind = "deflate"
            by = "c/p"
            [[model]]
            kind = "indicator"
            series = "d/s"
            """;

        var experiment = ExperimentFile.Parse(Text, "");

        Assert.Equal(["a", "b", "c", "d"], experiment.Datasets.Order());
    }

    [Fact]
    public void Spelling_out_a_default_or_reordering_keys_leaves_the_settings_hash_alone()
    {
        var brief = SettingsHash(Top + "window = 60\n" + Ar);
        var speltOut = SettingsHash("predictors = \"all\"\n" + Top + Ar + "max_lags = 4\nwindow = 60");

        Assert.Equal(brief, speltOut);
    }

    [Theory]
    [InlineData(Top + Ar + "max_lags = 5")]
    [InlineData(Top + "window = 60\n" + Ar)]
    public void A_departure_from_a_default_moves_the_settings_hash(string text) =>
        Assert.NotEqual(SettingsHash(Top + Ar), SettingsHash(text));

    [Fact]
    public void An_enum_members_name_is_never_taken_for_its_word() =>
        Assert.Throws<ArgumentException>(() => Setting.Format(Frequency.Monthly));

    [Theory]
    [InlineData(Top + Ar + "[[model]]\nkind = \"rw\"")]
    [InlineData("# A comment\n" + Top + "horizons = [0, 1]\norigins = { from = 2019-01-01 }\n" + Ar)]
    public void A_registered_experiment_may_grow(string text)
    {
        var registered = ExperimentFile.Parse(Top + Ar, "");
        var file = ExperimentFile.Parse(text, "e.toml");

        var error = Record.Exception(() => file.CheckExtends(registered));

        Assert.Null(error);
    }

    [Theory]
    [InlineData(Top + Ar + "lags = 2", "lags = 2")]
    [InlineData(Top + "window = 50\n" + Ar, "window = 50")]
    [InlineData(Top + "seed = 1\n" + Ar, "seed = 1")]
    [InlineData(Top + "transform = \"chg\"\n" + Ar, "chg")]
    [InlineData(Top + "hindsight = 2020-12-31\n" + Ar, "hindsight")]
    [InlineData(Top + "[[model]]\nkind = \"rw\"\nname = \"ar\"", "kind")]
    [InlineData(Top + "[[model]]\nkind = \"rw\"", "lists 'ar'")]
    public void A_registered_experiment_may_not_change(string text, string cause)
    {
        var registered = ExperimentFile.Parse(Top + Ar, "");
        var file = ExperimentFile.Parse(text, "e.toml");

        var error = Assert.Throws<RefusalException>(() => file.CheckExtends(registered));

        Assert.Contains(cause, error.Refusal.Cause);
    }

    [Fact]
    public void Settings_describe_themselves()
    {
        var table = ModelRegistry.All.Describe("ar");

        Assert.Equal(["max_lags", "4", "a whole number from 1 to 400"], table.Rows[1][..3]);
    }

    [Fact]
    public void A_list_on_a_command_line_has_commas()
    {
        var model = ModelRegistry.All.Find("quantiles");

        var settings = model.Read([new("levels", "0.1, 0.9")]);

        Assert.Equal([0.1, 0.9], settings.Get(ErrorQuantiles.Levels));
    }

    private static Digest SettingsHash(string text) => ExperimentFile.Parse(text, "").Models[0].SettingsHash();

    /// <summary>The text cut short, with a character lost, or with a stray one, at every position.</summary>
    private static IEnumerable<string> Damage(string text)
    {
        for (var position = 0; position < text.Length; position++)
        {
            yield return text[..position];
            yield return text.Remove(position, 1);
            yield return text.Insert(position, "[");
            yield return text.Insert(position, ".");
            yield return text.Insert(position, "\0");
        }
    }
}
