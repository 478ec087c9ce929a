using Archive.Experiments;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>Reads and checks an experiment file.</summary>
internal static class ReadExperiment
{
    /// <param name="open">Called only where the file names no dataset, which then has to be looked up.</param>
    public static async Task<LocalExperiment> FromFileAsync(string path, Func<Task<Session>> open)
    {
        var text = TomlFile.ReadText(path, "Give the path of an experiment file; 'archive new' writes one.");
        return new LocalExperiment(await FromTextAsync(text, path, open), path);
    }

    internal static async Task<Experiment> FromTextAsync(string text, string fileName, Func<Task<Session>> open)
    {
        var bareSeries = ExperimentFile.BareSeries(text, fileName);
        if (bareSeries is null)
            return ExperimentFile.Parse(text, fileName);

        var (name, place) = bareSeries;
        var session = await open();
        var data = await session.DataAsync([name]);
        var datasets = data.Match(name).Select(series => series.Dataset).Distinct().ToArray();

        // With none or several, resolving the name gives the refusal.
        var dataset = datasets.Length == 1 ? datasets[0] : data.Resolve(name, place: place).Dataset;
        return ExperimentFile.Parse(text, fileName, found: dataset);
    }
}
