using Archive.Core;
using Archive.Experiments.Forecasting;

namespace Archive.Experiments.Tests.Frame;

public class CrashTests
{
    private const string Text = """
        name = "own"
        target = "small/y"

        [[model]]
        kind = "rw"

        [[model]]
        kind = "rw"
        name = "second"
        """;

    private readonly Lab _lab = new Lab().Publish("small", "2020-03-15", Lab.Series("y", "2020-01", 1, 2));

    [Theory]
    [InlineData(typeof(IndexOutOfRangeException))]
    [InlineData(typeof(OutOfMemoryException))]
    public void A_model_that_crashes_gets_no_record_and_the_others_go_on(Type failure)
    {
        var experiment = WithSecondModel(_ => throw (Exception)Activator.CreateInstance(failure));

        var results = Work(experiment);

        Assert.Equal("rw", Assert.IsType<ForecastRecorded>(Assert.Single(results.Records)).Model);
        Assert.Equal("second", Assert.Single(results.Crashes).Name);
    }

    [Fact]
    public void A_parked_model_is_planned_no_more()
    {
        var experiment = WithSecondModel(_ => throw new InvalidOperationException());
        var parked = new ParkedWork([(Lab.EndOf("2020-03-15"), "second")]);
        Assert.Single(Planner.PendingOrigins(experiment, _lab.Everything, _lab.Book, Lab.Now, parked));

        _lab.Append(Work(experiment).Records[0]);

        Assert.Empty(Planner.PendingOrigins(experiment, _lab.Everything, _lab.Book, Lab.Now, parked));
        Assert.Single(Planner.PendingOrigins(experiment, _lab.Everything, _lab.Book, Lab.Now));
    }

    [Theory]
    [InlineData("Internal error (IndexOutOfRangeException): Out of bounds.", "crashed")]
    [InlineData("There are too few rows.", "differs")]
    public void A_stored_crash_that_is_gone_has_a_verdict_of_its_own(string reason, string verdict)
    {
        var stored = _lab.Run(Text)[0] with { Result = ForecastResult.Failed(reason) };

        Assert.Equal(verdict, Assert.Single(_lab.Replay([stored])).Verdict);
    }

    [Theory]
    [InlineData("engine = 1\n", 1)]
    [InlineData("", 2)]
    public void A_model_is_told_its_experiments_engine(string line, int engine)
    {
        var experiment = WithSecondModel(task => ForecastResult.Of(task.Data.Engine), line);

        Assert.Equal(engine, Assert.IsType<ForecastRecorded>(Work(experiment).Records[1]).Result.Value);
    }

    private static Experiment WithSecondModel(Func<ForecastTask, ForecastResult> forecast, string firstLine = "")
    {
        var experiment = ExperimentFile.Parse(firstLine + Text, "own.toml");
        var second = experiment.Models[1] with { Forecaster = new StandIn(forecast) };
        return experiment with { Models = [experiment.Models[0], second] };
    }

    private OriginResults Work(Experiment experiment) =>
        OriginWork.Run(experiment, 0, _lab.Everything, _lab.Book, Lab.EndOf("2020-03-15"), threads: 1);

    private sealed class StandIn(Func<ForecastTask, ForecastResult> forecast) : Forecaster
    {
        public override string Kind => "stand-in";

        public override string Summary => "Does as the test says.";

        public override ForecastResult Forecast(ForecastTask task) => forecast(task);
    }
}
