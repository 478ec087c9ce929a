using System.Text;
using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>Reads an experiment file from disk.</summary>
internal static class ExperimentFiles
{
    private const int MaxBytes = 1 << 20;

    /// <param name="open">Called only where the dataset has to be looked up.</param>
    public static Task<Experiment> ReadAsync(string path, Func<Task<Session>> open) =>
        ParseAsync(ReadText(path, "Give the path of an experiment file; 'archive new' writes one."), path, open);

    public static async Task<Experiment> ParseAsync(string text, string fileName, Func<Task<Session>> open)
    {
        if (ExperimentFile.BareSeries(text, fileName) is not var (name, place))
            return ExperimentFile.Parse(text, fileName);
        var data = await (await open()).DataAsync([name]);
        var dataset = data.Match(name).DistinctBy(series => series.Dataset).ToArray() is [var only]
            ? only.Dataset
            : data.Resolve(name, place: place).Dataset;
        return ExperimentFile.Parse(text, fileName, found: dataset);
    }

    /// <summary>The text of any TOML file. <paramref name="mend"/> is what to say when it cannot be opened.</summary>
    public static string ReadText(string path, string mend)
    {
        var bytes = new byte[MaxBytes + 1];
        int length;
        try
        {
            using var file = File.OpenRead(path);
            length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusalException(
                "file.unreadable",
                File.Exists(path) ? $"The file cannot be read ({failure.Message})." : "There is no such file.",
                mend,
                path
            );
        }
        if (length > MaxBytes)
            throw new RefusalException(
                "file.too_large",
                "A .toml file may hold 1 MB at most.",
                "Give the .toml file, not the data.",
                path
            );

        // A byte-order mark overrides UTF-8, as Windows editors expect.
        using var reader = new StreamReader(
            new MemoryStream(bytes, 0, length),
            Encoding.UTF8,
            detectEncodingFromByteOrderMarks: true
        );
        var text = reader.ReadToEnd().ReplaceLineEndings("\n");
        if (text.AsSpan().IndexOfAny('\uFFFD', '\0') is var bad and >= 0)
            throw new RefusalException(
                "file.encoding",
                "This line is not UTF-8 text.",
                "Save the file as UTF-8.",
                $"{path}:{text.AsSpan(0, bad).Count('\n') + 1}"
            );
        return text;
    }
}
