using Archive.Core;
using NodaTime;
using static Archive.Experiments.Tests.ToyEconomy;

namespace Archive.Experiments.Tests;

public sealed class PlanningTests
{
    [Theory]
    [InlineData("{ from = 2020-02-01, to = 2020-04-15 }", "2020-02-29 2020-03-31")]
    [InlineData("{ from = \"2020-02\", to = \"2020-03\", every = \"month\" }", "2020-02-29 2020-03-31")]
    [InlineData(
        "{ from = 2020-02-01, to = 2020-03-20, every = \"month\", days = [15, 30] }",
        "2020-02-15 2020-02-29 2020-03-15"
    )]
    [InlineData("{ from = 2020-02-21, to = 2020-02-27, every = \"business-day\" }", "2020-02-21 2020-02-26 2020-02-27")]
    [InlineData("{ from = 2020-02-01, to = 2020-02-15, every = \"week\" }", "2020-02-02 2020-02-09")]
    [InlineData("{ from = 2020-01-01, to = 2020-08-15, every = \"quarter\" }", "2020-03-31 2020-06-30")]
    [InlineData("{ from = 2020-01-01, to = 2020-06-30, every = \"quarter\", days = 45 }", "2020-02-14 2020-05-15")]
    [InlineData("{ from = 1990-01-01, to = 2018-02-28, every = \"month\" }", "2018-01-31 2018-02-28")]
    [InlineData("[2020-03-02T10:00:00-03:00, 2020-01-05, 2040-01-01]", "2020-01-05 2020-03-02T13:00:00Z")]
    public void Origins_follow_the_releases_or_the_calendar(string origins, string expected)
    {
        var experiment = ExperimentFile.Parse(Head(origins) + Model("rw"), "");

        var pending = Planner.PendingOrigins(experiment, Lab2020().Everything, new RecordBook(), Lab.Now);

        Assert.Equal(expected, string.Join(' ', pending.Select(origin => Moment.Describing(origin, DateTimeZone.Utc))));
    }

    [Theory] // The first vintage is of 2018-01-31.
    [InlineData("{ from = 2017-12-01, every = \"month\" }", true)]
    [InlineData("[2018-01-30, 2019-01-31]", true)]
    [InlineData("{ from = 2018-01-01, every = \"month\" }", false)]
    [InlineData("{ from = 1990-01-01 }", false)]
    [InlineData("\"month\"", false)]
    public void Origins_that_precede_the_data_are_warned_of(string origins, bool isWarned)
    {
        var experiment = ExperimentFile.Parse(Head(origins) + Model("rw"), "");

        var warning = experiment.LateStartWarning(Lab2020().Everything);

        Assert.Equal(isWarned, warning is not null);
    }

    [Theory]
    [InlineData("vecm", "", "data/y has no value for 2001-03")]
    [InlineData("vecm", "design = \"interpolated\"", "no interpolated days")]
    [InlineData("bridge", "design = \"interpolated\"", "no interpolated days")]
    public void A_fault_of_the_target_or_the_design_is_not_blamed_on_the_predictors(
        string kind,
        string settings,
        string words
    )
    {
        double[] x = [.. Enumerable.Range(0, 60).Select(t => 100.0 + t * t % 17)];
        var lab = new Lab().Publish(
            "data",
            "2005-01-15",
            Lab.Series("x", "2000-01", x),
            Lab.Series("y", "2000-01", [.. x[..14], double.NaN, .. x[..45]])
        );

        var records = lab.Run("name = \"e\"\ntarget = \"data/y\"\n" + Model(kind, settings));

        Assert.Contains(words, Assert.Single(records).Result.Failure);
    }

    [Fact]
    public void A_reworded_reason_in_an_analysis_still_replays_and_another_cell_does_not()
    {
        var lab = Lab2020().Publish("toy", "2020-05-30", Lab.Series("flat", "2008-01", new double[120]));
        var records = lab.RunAll(Head() + "[[analysis]]\nkind = \"dfm\"\nseries = [\"x1\", \"x2\", \"flat\"]");
        var record = Assert.IsType<AnalysisRecorded>(Assert.Single(records));
        var reworded = WithLeftOut(record, "toy/flat", "other words");
        var otherSeries = WithLeftOut(record, "toy/x1", "other words");

        var verdicts = lab.Replay([reworded, otherSeries]);

        Assert.Equal([ReplayVerdict.Identical, ReplayVerdict.Differs], verdicts.Select(verdict => verdict.Verdict));
    }

    [Fact]
    public void A_published_horizon_is_owed_nothing_and_a_second_run_adds_only_what_is_new()
    {
        var lab = Lab2020();
        var text = Head(target: "[\"y\", \"gdp\"]", more: "horizons = [-1, 0]") + Model("rw");

        var first = lab.Run(text);
        var repeated = lab.Run(text);
        var extended = lab.Run(text + Model("ar"));

        Assert.Equal(["toy/y 2020-05", "toy/gdp 2020-Q2"], first.Select(record => $"{record.Target} {record.Period}"));
        Assert.Empty(repeated);
        Assert.Equal(["ar", "ar"], extended.Select(record => record.Model));
    }

    [Fact]
    public void One_models_failure_is_recorded_with_its_reason_and_replays()
    {
        var lab = Lab2020();

        var records = lab.Run(Head() + Model("ar", "lags = 100") + Model("rw"));

        Assert.Contains("complete rows", records[0].Result.Failure);
        Assert.Null(records[1].Result.Failure);
        lab.AssertReplaysIdentically(records);
    }

    [Fact]
    public void A_record_does_not_depend_on_which_other_models_ran()
    {
        var allModels = Head() + Model("di", "name = \"wide\"\nfactors = 6") + Model("di") + Model("rw");

        var together = Lab2020().Run(allModels, threads: 2);
        var indexAlone = Lab2020().Run(Head() + Model("di"))[0];
        var walkAlone = Lab2020().Run(Head() + Model("rw"))[0];

        Assert.Equal(together[1].Id, indexAlone.Id);
        Assert.Equal(together[2].Id, walkAlone.Id);
        Assert.Equal(together[0].Provenance.Inputs, together[1].Provenance.Inputs);
        Assert.NotEqual(together[1].Provenance.Inputs, together[2].Provenance.Inputs);
    }

    [Fact]
    public void A_backfilled_vintage_leaves_a_replay_identical_and_any_tampering_shows()
    {
        var lab = Lab2020();
        var record = lab.Run(Head("[2020-05-20]") + Model("ar"))[0];
        double[] backfilled = [.. Enumerable.Range(0, 16).Select(month => month % 5.0)];
        lab.Publish("toy", "2020-05-10", Lab.Series("y", "2019-01", backfilled));

        var provenance = record.Provenance;
        var otherValue = record with { Result = ForecastResult.Of(Math.BitIncrement(record.Result.Value)) };
        var otherHorizon = record with { Horizon = 3 };
        LedgerEvent[] tampered =
        [
            otherValue,
            otherHorizon,
            Claiming(provenance with { InputsAt = lab.Ledger.Position }),
            Claiming(provenance with { Settings = default }),
            Claiming(provenance with { Revision = 99 }),
            Claiming(provenance with { Registration = 1 }),
            Claiming(provenance with { Basis = Basis.Observed }),
        ];
        var submitted = Claiming(provenance with { Kind = Provenance.SubmittedKind });

        var verdicts = lab.Replay([record, .. tampered, submitted]);

        Assert.Equal(
            ["identical", .. Enumerable.Repeat("differs", 7), "external"],
            verdicts.Select(verdict => verdict.Verdict)
        );

        ForecastRecorded Claiming(Provenance other) => record with { Provenance = other };
    }

    [Fact]
    public void Quantiles_come_in_a_second_round_from_errors_known_at_the_origin()
    {
        // The random walk's errors are the changes 1, 2, ..., 9.
        // R's quantile(1:9, c(.1, .25, .5), type = 6) is 1, 2.5, 5.
        var lab = new Lab();
        double[] y = [0, 1, 3, 6, 10, 15, 21, 28, 36, 45, 1000];
        for (var known = 1; known <= y.Length; known++)
            lab.Publish("toy", $"2020-{known + 1:D2}-10", Lab.Series("y", "2020-01", y[..known]));

        var records = lab.Run(Head("{}", more: "quantiles = [0.1, 0.25, 0.5]") + Model("rw"));

        var bands = records.FindAll(record => record.Model == "rw-quantiles");
        Assert.Equal(2, lab.Rounds);
        Assert.Contains("7 past errors", bands[7].Result.Failure);
        Assert.Equal([46, 47.5, 50], bands[9].Result.Quantiles.Select(quantile => quantile.Value));
        lab.AssertReplaysIdentically(records);
    }

    [Fact]
    public void Hindsight_uses_later_values_cut_to_the_origins_edge_and_marks_its_records()
    {
        var lab = new Lab()
            .Publish("toy", "2020-03-10", Lab.Series("y", "2020-01", 1, 2))
            .Publish("toy", "2020-04-10", Lab.Series("y", "2020-01", 1, 2.5, 9));
        var text = Head("[2020-03-15]", more: "hindsight = 2020-12-31") + Model("rw");
        var experiment = ExperimentFile.Parse(text, "");

        var pendingTooEarly = Planner.PendingOrigins(experiment, lab.Everything, lab.Book, Lab.EndOf("2020-06-30"));
        var record = Assert.Single(lab.Run(text));

        Assert.Empty(pendingTooEarly);
        Assert.Equal(2.5, record.Result.Value);
        Assert.Equal("rw+hindsight", record.Provenance.Kind);
        Assert.Equal(Basis.Simulated, record.Provenance.Basis);
        Assert.Contains("Not real-time", lab.Explain(record).Tables[0].Notes[0].English);
        lab.AssertReplaysIdentically([record]);
    }

    [Fact]
    public void Explain_lists_inputs_left_out_the_terms_and_what_changed()
    {
        var lab = Lab2020();
        lab.Publish(
            "toy",
            "2019-01-05",
            Lab.Series("old", "2008-01", 1, 2, 3),
            Lab.Series("flat", "2008-01", new double[148]),
            Lab.Series("young", "2020-01", 1, 2, 4)
        );
        var record = lab.Run(Head("[2020-04-30, 2020-05-31]", more: "horizons = [0, 1]") + Model("di"))[2];

        var tables = lab.Explain(record).Tables.ToDictionary(table => table.Name, table => table.Rows);

        var leftOut = tables["inputs"].Where(row => row[1] is "left out");
        Assert.Equal(
            [
                "toy/flat: it is constant",
                "toy/old: its newest value, for 2008-03, is over 6 periods older than the target's",
                "toy/young: 145 of the 148 values in its window are missing",
            ],
            leftOut.Select(row => $"{row[0]}: {row[5]}")
        );
        Assert.Equal(record.Result.Value, tables["contributions"].Sum(row => (double)row[3]!), 1e-12);

        var targetChanges = tables["changes"].Single(row => row[0]!.ToString() == "toy/y");
        Assert.Equal([1, 1, 0], targetChanges[1..4]);
    }

    [Fact]
    public void Daily_and_weekly_targets_step_along_their_own_calendars()
    {
        var daily = new ObservationsBuilder(Frequency.Daily);
        var weekly = new ObservationsBuilder(Frequency.Weekly);
        foreach (var (count, day) in BrazilianCalendar.BusinessDays(new(2020, 1, 2), new(2020, 2, 21)).Index())
        {
            daily.TrySet(TimePeriod.Containing(day, Frequency.Daily), count);
            if (day.DayOfWeek == IsoDayOfWeek.Thursday)
                weekly.TrySet(TimePeriod.Containing(day, Frequency.Weekly), count);
        }

        var lab = new Lab().Publish("toy", "2020-02-21", new("d", daily.Build()), new("w", weekly.Build()));

        var records = lab.Run(Head("[2020-02-21]", "[\"d\", \"w\"]", "horizons = [0, 1]") + Model("ar", "lags = 1"));

        // Carnival follows that Friday. Both series count business days, and so lie on a line.
        Assert.Equal(
            ["2020-02-26 37", "2020-02-27 40", "2020-03-05 45"],
            records.Select(record => $"{record.Period} {Math.Round(record.Result.Value, 8)}")
        );
    }

    /// <summary>The record with one row in place of its table of series left out.</summary>
    private static AnalysisRecorded WithLeftOut(AnalysisRecorded record, string series, string reason)
    {
        object?[] row = [series, reason];
        var tables = record.Report.Tables.ToList();
        var leftOut = tables.FindIndex(table => table.Name == "left-out");
        tables[leftOut] = tables[leftOut] with { Rows = [row] };
        return record with { Report = new Report(tables) };
    }
}
