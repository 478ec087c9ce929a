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
        double[] y =
        [
            .. File.ReadLines(Repository.ReferenceCase("ar_bic/input.csv"))
                .Skip(1)
                .Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture)),
        ];
        var direct = JsonDocument
            .Parse(File.ReadAllText(Repository.ReferenceCase("ar_bic/expected.json")))
            .RootElement.GetProperty("values")
            .GetProperty("direct");
        var records = new Lab()
            .Publish("toy", "2009-10-30", Lab.Series("y", "1959-Q2", y))
            .Run(
                Head(
                    "[2009-10-30]",
                    more: $"horizons = [{string.Join(',', direct.EnumerateArray().Select(step => step.GetProperty("h").GetInt32() - 1))}]"
                ) + Model("ar", "max_lags = 8")
            );
        Assert.Equal(
            direct.EnumerateArray().Select(step => step.GetProperty("forecast").GetDouble()),
            records.Select(record => record.Result.Value),
            (a, b) => Math.Abs(a - b) < 1e-8
        );
    }

    [Fact]
    public void A_monthly_predictor_of_a_quarterly_target_brings_its_newest_months()
    {
        var monthly = Observations.Of(TimePeriod.Month(2019, 1), 1, 2, 3, 4, 5, 6, 7, 8);
        Assert.Equal([double.NaN, 1.5, 4, 7], RaggedEdge.Align(monthly, new PeriodGrid(Frequency.Quarterly, null), 4));
        Assert.Equal(
            [1, 2, 2, 2],
            RaggedEdge.Align(
                Observations.Of(TimePeriod.Quarter(2019, 1), 1, 2),
                new PeriodGrid(Frequency.Monthly, null),
                4
            )
        );
    }

    [Fact]
    public void A_daily_predictor_of_a_monthly_target_is_averaged_over_the_month_to_its_newest_day()
    {
        // Days 1 to 70 from 1 January 2020: the months end on 10 March (day 70) and 10 February (day 41).
        var daily = Observations.Of(
            TimePeriod.Day(2020, 1, 1),
            [.. Enumerable.Range(1, 70).Select(day => (double)day)]
        );
        Assert.Equal([5.5, 26, 56], RaggedEdge.Align(daily, new PeriodGrid(Frequency.Monthly, null), 3));
    }

    [Fact]
    public void The_same_day_design_reads_each_past_month_from_its_own_vintage()
    {
        // A survey says m on the 5th of month m, and 10 m on the 25th. The archive begins in April.
        Lab Survey(double inApril)
        {
            var lab = new Lab();
            for (var month = 4; month <= 7; month++)
            {
                double[] final = [.. Enumerable.Range(1, month).Select(m => 10.0 * m)];
                lab.Publish(
                    "toy",
                    $"2020-0{month}-05",
                    Lab.Series("y", "2020-01", final[..^1]),
                    Lab.Series("x", "2020-01", [.. final[..^1], month == 4 ? inApril : month])
                );
                lab.Publish("toy", $"2020-0{month}-25", Lab.Series("x", "2020-01", final));
            }
            return lab;
        }
        AssertStandardised([20, 30, 4, 5, 6, 7], SampleAt(Survey(4), "2020-07-15", "design = \"same-day\"").Panel);
        AssertStandardised([20, 30, 40, 50, 60, 7], SampleAt(Survey(4), "2020-07-15", "").Panel);
        var text = Head("[2020-07-15]", more: "design = \"same-day\"") + Model("di", "lags = 0\nfactors = 1");
        Assert.NotEqual(Survey(4).Run(text)[0].Provenance.Inputs, Survey(3).Run(text)[0].Provenance.Inputs);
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
            lab.Publish(
                "toy",
                $"{TimePeriod.Month(2018, 1).Plus(known)}-10",
                Lab.Series("y", "2018-01", y[..known]),
                Lab.Series("survey", "2018-01", y[..(known + 12)])
            );
        var records = lab.Run(
            Head("[2020-01-15]", more: $"design = \"{design}\"\ncut = true\nhorizons = [0, 2]")
                + Model("di", "lags = 0\nfactors = 1")
                + Model("indicator")
        );
        Assert.Equal([y[24], y[24], y[26], y[26]], records.Select(record => record.Result.Value), (a, b) =>
            Math.Abs(a - b) < 1e-10
        );
        Assert.Equal([records[0].Period, y[24]], lab.Explain(records[0]).Tables[0].Rows[1][2..4]);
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
        var sample = SampleAt(MixedFrequencies(), origin, "design = \"interpolated\"\nwindow = 300");
        Assert.Equal(
            (300, origin, steps),
            (sample.Y.Length, sample.Periods[^1].ToString(), sample.StepsTo(TimePeriod.Parse(period)))
        );
        Assert.Equal(
            ["toy/daily", "toy/monthly", "toy/weekly"],
            sample.Panel.Predictors.Select(predictor => predictor.Series.ToString())
        );
        // The row that lies as many steps before the period's as there are business days between them is an earlier month's own value.
        var row =
            sample.Y.Length
            - 1
            + steps
            - BrazilianCalendar.BusinessDays(new(2020, 3, 1), TimePeriod.Parse(period).LastDay).Count();
        Assert.Equal(sample.History[TimePeriod.Month(2020, 2)], sample.Y[row], 1e-9);
    }

    [Theory]
    [InlineData("aligned")]
    [InlineData("same-day")]
    [InlineData("interpolated")]
    public void Every_design_uses_daily_news_and_nothing_published_later(string design)
    {
        var text =
            Head(
                "{ from = 2019-07-01, to = 2020-05-31, every = \"month\", days = 28 }",
                more: $"design = \"{design}\"\nstart = 2016-06-01"
            )
            + Model("ar", "lags = 1\ndesign = \"aligned\"")
            + Model("di", "lags = 1\nfactors = 3")
            + "[[prepare]]\nkind = \"stationary\"\n[[prepare]]\nkind = \"seasonal\"\n[[prepare]]\nkind = \"outliers\"";
        var lab = MixedFrequencies();
        var records = lab.Run(text);
        var truth = lab.Everything.Find(new("toy", "y"))!;
        double Loss(string model) =>
            records
                .Where(record => record.Model == model)
                .Sum(record => Math.Abs(record.Result.Value - truth[record.Period]));
        Assert.True(
            Loss("di") < 0.7 * Loss("ar"),
            $"{Loss("di")} against {Loss("ar")}: {records.Find(record => record.Result.Failure is not null)?.Result.Failure}"
        );
        Assert.Equal(
            records.Select(record => (record.Id, record.Result.Value)),
            MixedFrequencies(until: "2020-05-28")
                .Run(text, threads: 2)
                .Select(record => (record.Id, record.Result.Value))
        );
    }

    internal static Sample SampleAt(Lab lab, string origin, string more)
    {
        var experiment = ExperimentFile.Parse(Head(more: more) + Model("rw"), "");
        return new(
            experiment.TargetsIn(lab.Everything)[0],
            experiment.Models[0].Sample,
            experiment.DataAt(lab.Everything, Lab.EndOf(origin))
        );
    }

    /// <summary>The target is the monthly mean of the daily series, published on the 10th. Each value comes in a release of its own.</summary>
    private static Lab MixedFrequencies(string until = "2020-06-30")
    {
        var lab = new Lab();
        var rng = new Rng(3);
        var level = 0.0;
        var month = new List<double>();
        void Publish(string name, TimePeriod period, double value, LocalDate day)
        {
            if (day <= Moment.Parse(until).Day)
                lab.Ledger.Record(
                    Lab.Release(
                        "toy",
                        Moment.EndOf(day).ToString(),
                        [new(name, Observations.Of(period, value))],
                        Coverage.Partial
                    )
                );
        }
        foreach (var day in BrazilianCalendar.BusinessDays(new(2016, 1, 1), new(2020, 6, 30)))
        {
            month.Add(level = 0.9 * level + rng.NextNormal());
            Publish("daily", TimePeriod.Containing(day, Frequency.Daily), level, day);
            if (day.DayOfWeek == IsoDayOfWeek.Wednesday)
                Publish(
                    "weekly",
                    TimePeriod.Containing(day, Frequency.Weekly),
                    level + rng.NextNormal(),
                    day.PlusDays(2)
                );
            var period = TimePeriod.Containing(day, Frequency.Monthly);
            if (BrazilianCalendar.OnOrAfter(day.PlusDays(1)).Month == day.Month)
                continue;
            Publish("y", period, month.Average(), period.LastDay.PlusDays(10));
            Publish("monthly", period, rng.NextNormal(), period.LastDay.PlusDays(20));
            month.Clear();
        }
        return lab;
    }

    private static void AssertStandardised(double[] raw, Panel panel) =>
        Assert.Equal(
            raw.Select(value => (value - raw.Average()) / Math.Sqrt(Vectors.Variance(raw))),
            panel.Values.Data,
            (a, b) => Math.Abs(a - b) < 1e-12
        );
}
