using System.Diagnostics;
using System.Text;
using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Models;
using Archive.Experiments.Settings;
using Archive.Formats.Writers;
using Archive.Store.Embedded;

namespace Archive.UseCases.Forecasts;

/// <summary>A script whose bytes had the stated hash. Those bytes run, whatever becomes of the file.</summary>
internal sealed class CheckedScript(SettingValues settings, string interpreter, byte[] script)
{
    private const int MaxOutputLength = 64 * 1024;
    private const int MaxErrorLines = 3;
    private const int MaxErrorLength = 300;

    /// <param name="folder">The experiment file's.</param>
    public static CheckedScript Load(SettingValues settings, string folder)
    {
        var name = settings.Get(ExternalModel.Script)!;
        var command = settings.Get(ExternalModel.Command)[0];
        var script = ReadScript(settings, folder, name);

        var hash = Digest.Of(script).ToString();
        if (!hash.Equals(settings.Get(ExternalModel.Sha256), StringComparison.OrdinalIgnoreCase))
            throw new RefusalException(
                "external.hash",
                $"'{name}' is not the script that the experiment names: its SHA-256 is {hash}.",
                "Put the script back, or state the new hash; "
                    + "once a model has forecasts, a changed script needs a new model name.",
                settings.PlaceOf(ExternalModel.Sha256)
            );

        var interpreter = FindProgram(command, folder);
        if (interpreter is null)
            throw settings.Refuse(
                ExternalModel.Command,
                $"There is no program '{command}'.",
                "Install it or give its path. Options are further items: command = [\"Rscript\", \"--vanilla\"]."
            );

        return new CheckedScript(settings, interpreter, script);
    }

    /// <summary>Runs in a fresh folder that holds the tables as CSV files, and returns what it printed.</summary>
    public async Task<string> RunAsync(IReadOnlyList<Table> files, CancellationToken cancel)
    {
        var folder = Directory.CreateTempSubdirectory("archive-external-");
        try
        {
            foreach (var table in files)
            {
                await using var file = File.Create(Path.Combine(folder.FullName, $"{table.Name}.csv"));
                await CsvTableWriter.WriteAsync(table, file);
            }

            // A fixed name keeps the script from passing for an option, or for a module that it imports.
            var name = "archive-model" + Path.GetExtension(settings.Get(ExternalModel.Script));
            await File.WriteAllBytesAsync(Path.Combine(folder.FullName, name), script, cancel);
            return await RunProcessAsync(StartInfo(folder.FullName, name), cancel);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static byte[] ReadScript(SettingValues settings, string folder, string name)
    {
        try
        {
            return File.ReadAllBytes(Path.Combine(folder, name));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw settings.Refuse(
                ExternalModel.Script,
                $"The script '{name}' cannot be read.",
                "Give its path from the experiment file's folder."
            );
        }
    }

    /// <summary>A bare name is looked for on the search path, and a path from the experiment file's folder.</summary>
    private static string? FindProgram(string command, string folder)
    {
        var isBareName = Path.GetFileName(command) == command;
        var folders = isBareName ? Programs.SearchPath.Where(Path.IsPathRooted) : [folder];
        var paths = folders.Select(place => Path.Combine(place, command));
        return paths.SelectMany(path => new[] { path, path + ".exe" }).FirstOrDefault(IsExecutable);
    }

    private static bool IsExecutable(string path)
    {
        if (!File.Exists(path))
            return false;

        return OperatingSystem.IsWindows() || File.GetUnixFileMode(path).HasFlag(UnixFileMode.UserExecute);
    }

    /// <summary>Reads to the end, and keeps only the last <see cref="MaxOutputLength"/> characters.</summary>
    private static async Task<string> ReadTailAsync(StreamReader reader, CancellationToken cancel)
    {
        var text = new StringBuilder();
        var buffer = new char[4096];
        while (true)
        {
            var count = await reader.ReadAsync(buffer, cancel);
            if (count == 0)
                return text.ToString();

            text.Append(buffer, 0, count);
            text.Remove(0, Math.Max(0, text.Length - MaxOutputLength));
        }
    }

    private static RefusalException Failed(int exitCode, string errors)
    {
        var lines = errors.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var printable = string.Join(' ', lines.TakeLast(MaxErrorLines)).Where(letter => !char.IsControl(letter));
        var complaint = string.Concat(printable.TakeLast(MaxErrorLength)).TrimEnd('.');
        return new RefusalException(
            "external.failed",
            $"{CrashReasons.Program} ended with code {exitCode}: {complaint}.",
            "Run it again once the cause is gone. "
                + "A changed script needs its new hash, and a new model name if it has forecasts."
        );
    }

    private ProcessStartInfo StartInfo(string folder, string scriptName)
    {
        string[] arguments =
        [
            .. settings.Get(ExternalModel.Command).Skip(1),
            scriptName,
            .. settings.Get(ExternalModel.Arguments),
        ];
        var start = new ProcessStartInfo(interpreter, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // These would show it the way to the rest of the archive.
        var ownVariables = start.Environment.Keys.Where(key => key.StartsWith("ARCHIVE_", StringComparison.Ordinal));
        foreach (var key in ownVariables.ToList())
            start.Environment.Remove(key);

        return start;
    }

    private async Task<string> RunProcessAsync(ProcessStartInfo start, CancellationToken cancel)
    {
        var seconds = settings.Get(ExternalModel.Timeout);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(TimeSpan.FromSeconds(seconds));

        using var process = Process.Start(start)!;
        try
        {
            process.StandardInput.Close();
            var output = ReadTailAsync(process.StandardOutput, deadline.Token);
            var errors = ReadTailAsync(process.StandardError, deadline.Token);
            await Task.WhenAll(output, errors).WaitAsync(deadline.Token);
            await process.WaitForExitAsync(deadline.Token);
            if (process.ExitCode != 0)
                throw Failed(process.ExitCode, await errors);

            return await output;
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new RefusalException(
                "external.timeout",
                $"{CrashReasons.Program} was stopped after {seconds} seconds.",
                "Run it again, or raise 'timeout', under a new model name if it has forecasts."
            );
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync(CancellationToken.None);
        }
    }
}
