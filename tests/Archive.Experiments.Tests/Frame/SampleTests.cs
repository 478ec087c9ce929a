using System.Globalization;
using System.Text.Json;
using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Samples;
using NodaTime;
using static Archive.Experiments.Tests.ToyEconomy;

namespace Archive.Experiments.Tests;

public sealed class SampleTests
{
    [Fact]
    public void The_autoregression_chosen_by_BIC_matches_R()
    {
        var lines = File.ReadLines(Repository.ReferenceCase("ar_bic/input.csv")).Skip(1);
        double[] y = [.. lines.Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture))];
        var lab = new Lab().Publish("toy", "2009-10-30", Lab.Series("y", "1959-Q2", y));

        using var reference = JsonDocument.Parse(File.ReadAllText(Repository.ReferenceCase("ar_bic/expected.json")));
        var steps = reference.RootElement.GetProperty("values").GetProperty("direct").EnumerateArray().ToList();
        var horizons = string.Join(',', steps.Select(step => step.GetProperty("h").GetInt32() - 1));
        var expected = steps.Select(step => step.GetProperty("forecast").GetDouble());

        var records = lab.Run(Head("[2009-10-30]", more: $"horizons = [{horizons}]") + Model("ar", "max_lags = 8"));

        Assert.Equal(expected, records.Select(record => record.Result.Value), (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public void A_monthly_predictor_of_a_quarterly_target_brings_its_newest_months()
    {
        var monthly = Observations.Of(TimePeriod.Month(2019, 1), 1, 2, 3, 4, 5, 6, 7, 8);

        var column = RaggedEdge.Align(monthly, new PeriodGrid(Frequency.Quarterly, null), 4);

        Assert.Equal([double.NaN, 1.5, 4, 7], column);
    }

    [Fact]
    public void A_quarterly_predictor_of_a_monthly_target_repeats_its_values()
    {
        var quarterly = Observations.Of(TimePeriod.Quarter(2019, 1), 1, 2);

        var column = RaggedEdge.Align(quarterly, new PeriodGrid(Frequency.Monthly, null), 4);

        Assert.Equal([1, 2, 2, 2], column);
    }

    [Fact]
    public void A_daily_predictor_of_a_monthly_target_is_averaged_over_the_month_to_its_newest_day()
    {
        // Days 1 to 70 from 1 January 2020: the months end on 10 March (day 70) and 10 February (day 41).
        double[] dayNumbers = [.. Enumerable.Range(1, 70).Select(day => (double)day)];
        var daily = Observations.Of(TimePeriod.Day(2020, 1, 1), dayNumbers);

        var column = RaggedEdge.Align(daily, new PeriodGrid(Frequency.Monthly, null), 3);

        Assert.Equal([5.5, 26, 56], column);
    }

    [Fact]
    public void The_same_day_design_reads_each_past_month_from_its_own_vintage()
    {
        var lab = Survey(earlyInApril: 4);

        var sameDay = SampleAt(lab, "2020-07-15", "design = \"same-day\"");
        var aligned = SampleAt(lab, "2020-07-15", "");

        AssertStandardised([20, 30, 4, 5, 6, 7], sameDay.Panel);
        AssertStandardised([20, 30, 40, 50, 60, 7], aligned.Panel);
    }

    [Fact]
    public void The_same_day_design_counts_past_vintages_among_its_inputs()
    {
        var text = Head("[2020-07-15]", more: "design = \"same-day\"") + Model("di", "lags = 0\nfactors = 1");

        var original = Survey(earlyInApril: 4).Run(text)[0];
        var altered = Survey(earlyInApril: 3).Run(text)[0];

        Assert.NotEqual(original.Provenance.Inputs, altered.Provenance.Inputs);
    }

    [Theory]
    [InlineData("aligned")]
    [InlineData("same-day")]
    public void A_cut_takes_a_surveys_value_for_the_period_forecast_and_not_its_furthest(string design)
    {
        // The survey is exactly right, and reaches twelve months ahead.
        var lab = new Lab();
        var rng = new Rng(5);
        double[] y = [.. Enumerable.Range(0, 40).Select(_ => rng.NextNormal())];
        for (var known = 10; known <= 24; known++)
        {
            var target = Lab.Series("y", "2018-01", y[..known]);
            var survey = Lab.Series("survey", "2018-01", y[..(known + 12)]);
            lab.Publish("toy", $"{TimePeriod.Month(2018, 1).Plus(known)}-10", target, survey);
        }

        var head = Head("[2020-01-15]", more: $"design = \"{design}\"\ncut = true\nhorizons = [0, 2]");

        var records = lab.Run(head + Model("di", "lags = 0\nfactors = 1") + Model("indicator"));

        var forecasts = records.Select(record => record.Result.Value);
        Assert.Equal([y[24], y[24], y[26], y[26]], forecasts, (a, b) => Math.Abs(a - b) < 1e-10);

        var surveyAsInput = lab.Explain(records[0]).Tables[0].Rows[1];
        Assert.Equal([records[0].Period, y[24]], surveyAsInput[2..4]);
    }

    [Theory]
    [InlineData("2020-06-05", "2020-05", 1)]
    [InlineData("2020-06-15", "2020-06", 11)]
    public void The_interpolated_design_meets_each_published_month_and_counts_business_days(
        string origin,
        string period,
        int steps
    )
    {
        var awaited = TimePeriod.Parse(period);

        var sample = SampleAt(MixedFrequencies(), origin, "design = \"interpolated\"\nwindow = 300");

        Assert.Equal(300, sample.Y.Length);
        Assert.Equal(origin, sample.Periods[^1].ToString());
        Assert.Equal(steps, sample.StepsTo(awaited));
        Assert.Equal(
            ["toy/daily", "toy/monthly", "toy/weekly"],
            sample.Panel.Predictors.Select(predictor => predictor.Series.ToString())
        );

        // Counting business days back from the awaited period's row leads to February's own value.
        var awaitedRow = sample.Y.Length - 1 + steps;
        var daysSinceFebruary = BrazilianCalendar.BusinessDays(new(2020, 3, 1), awaited.LastDay).Count();
        Assert.Equal(sample.History[TimePeriod.Month(2020, 2)], sample.Y[awaitedRow - daysSinceFebruary], 1e-9);
    }

    [Theory]
    [InlineData("aligned")]
    [InlineData("same-day")]
    [InlineData("interpolated")]
    public void Every_design_uses_daily_news_and_nothing_published_later(string design)
    {
        const string Origins = "{ from = 2019-07-01, to = 2020-05-31, every = \"month\", days = 28 }";
        var text =
            Head(Origins, more: $"design = \"{design}\"\nstart = 2016-06-01")
            + Model("ar", "lags = 1\ndesign = \"aligned\"")
            + Model("di", "lags = 1\nfactors = 3")
            + "[[prepare]]\nkind = \"stationary\"\n[[prepare]]\nkind = \"seasonal\"\n[[prepare]]\nkind = \"outliers\"";
        var lab = MixedFrequencies();
        var truth = lab.Everything.Find(new("toy", "y"))!;

        var records = lab.Run(text);
        var withoutLaterData = MixedFrequencies(until: "2020-05-28").Run(text, threads: 2);

        var firstFailure = records.Find(record => record.Result.Failure is not null)?.Result.Failure;
        Assert.True(Loss("di") < 0.7 * Loss("ar"), $"{Loss("di")} against {Loss("ar")}: {firstFailure}");
        Assert.Equal(
            records.Select(record => (record.Id, record.Result.Value)),
            withoutLaterData.Select(record => (record.Id, record.Result.Value))
        );

        double Loss(string model) =>
            records
                .Where(record => record.Model == model)
                .Sum(record => Math.Abs(record.Result.Value - truth[record.Period]));
    }

    internal static Sample SampleAt(Lab lab, string origin, string more)
    {
        var experiment = ExperimentFile.Parse(Head(more: more) + Model("rw"), "");
        var target = experiment.TargetsIn(lab.Everything)[0];
        var data = experiment.DataAt(lab.Everything, Lab.EndOf(origin));
        return new Sample(target, experiment.Models[0].Sample, data);
    }

    /// <summary>A survey says m on the 5th of month m, and 10 m on the 25th. The archive begins in April.</summary>
    private static Lab Survey(double earlyInApril)
    {
        var lab = new Lab();
        for (var month = 4; month <= 7; month++)
        {
            double[] final = [.. Enumerable.Range(1, month).Select(m => 10.0 * m)];
            double[] early = [.. final[..^1], month == 4 ? earlyInApril : month];
            var target = Lab.Series("y", "2020-01", final[..^1]);
            lab.Publish("toy", $"2020-0{month}-05", target, Lab.Series("x", "2020-01", early));
            lab.Publish("toy", $"2020-0{month}-25", Lab.Series("x", "2020-01", final));
        }

        return lab;
    }

    /// <summary>
    /// The target is the monthly mean of the daily series, published on the 10th. Each value comes in a release of its
    /// own.
    /// </summary>
    private static Lab MixedFrequencies(string until = "2020-06-30")
    {
        var lab = new Lab();
        var rng = new Rng(3);
        var level = 0.0;
        var levelsInMonth = new List<double>();
        foreach (var day in BrazilianCalendar.BusinessDays(new(2016, 1, 1), new(2020, 6, 30)))
        {
            level = 0.9 * level + rng.NextNormal();
            levelsInMonth.Add(level);
            Publish("daily", TimePeriod.Containing(day, Frequency.Daily), level, day);
            if (day.DayOfWeek == IsoDayOfWeek.Wednesday)
            {
                var week = TimePeriod.Containing(day, Frequency.Weekly);
                Publish("weekly", week, level + rng.NextNormal(), day.PlusDays(2));
            }

            var endsMonth = BrazilianCalendar.OnOrAfter(day.PlusDays(1)).Month != day.Month;
            if (!endsMonth)
                continue;

            var month = TimePeriod.Containing(day, Frequency.Monthly);
            Publish("y", month, levelsInMonth.Average(), month.LastDay.PlusDays(10));
            Publish("monthly", month, rng.NextNormal(), month.LastDay.PlusDays(20));
            levelsInMonth.Clear();
        }

        return lab;

        void Publish(string name, TimePeriod period, double value, LocalDate day)
        {
            if (day > Moment.Parse(until).Day)
                return;

            var statement = new SeriesStatement(name, Observations.Of(period, value));
            lab.Ledger.Record(Lab.Release("toy", Moment.EndOf(day).ToString(), [statement], Coverage.Partial));
        }
    }

    private static void AssertStandardised(double[] raw, Panel panel)
    {
        var expected = raw.Select(value => (value - raw.Average()) / Math.Sqrt(Vectors.Variance(raw)));
        Assert.Equal(expected, panel.Values.Data, (a, b) => Math.Abs(a - b) < 1e-12);
    }
}
