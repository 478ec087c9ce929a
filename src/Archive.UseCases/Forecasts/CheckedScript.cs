using System.Diagnostics;
using System.Text;
using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Models;
using Archive.Experiments.Settings;
using Archive.Formats.Writers;
using Archive.Store.Embedded;

namespace Archive.UseCases.Forecasts;

/// <summary>A script whose bytes had the stated hash. Those bytes are what runs, whatever becomes of the file.</summary>
internal sealed class CheckedScript(SettingValues settings, string interpreter, byte[] script)
{
    private const int OutputKept = 64 * 1024;

    /// <param name="folder">The experiment file's.</param>
    public static CheckedScript Load(SettingValues settings, string folder)
    {
        var name = settings.Get(ExternalModel.Script)!;
        var command = settings.Get(ExternalModel.Command)[0];
        byte[] script;
        try
        {
            script = File.ReadAllBytes(Path.Combine(folder, name));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw settings.Refuse(
                ExternalModel.Script,
                $"The script '{name}' cannot be read.",
                "Give its path from the experiment file's folder."
            );
        }
        if (
            Digest.Of(script).ToString() is var hash
            && !hash.Equals(settings.Get(ExternalModel.Sha256), StringComparison.OrdinalIgnoreCase)
        )
        {
            throw new RefusalException(
                "external.hash",
                $"'{name}' is not the script that the experiment names: its SHA-256 is {hash}.",
                "Put the script back, or state the new hash; once a model has forecasts, a changed script needs a new model name.",
                settings.PlaceOf(ExternalModel.Sha256)
            );
        }
        return new(
            settings,
            Find(command, folder)
                ?? throw settings.Refuse(
                    ExternalModel.Command,
                    $"There is no program '{command}'.",
                    "Install it or give its path. Options are further items: command = [\"Rscript\", \"--vanilla\"]."
                ),
            script
        );
    }

    /// <summary>Runs in a fresh folder that holds the tables as CSV files, and returns what the script printed.</summary>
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
            return await StartAsync(folder.FullName, name, cancel);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string? Find(string command, string folder)
    {
        var places = Path.GetFileName(command) != command ? [folder] : Programs.SearchPath.Where(Path.IsPathRooted);
        return places
            .Select(place => Path.Combine(place, command))
            .SelectMany(path => new[] { path, path + ".exe" })
            .FirstOrDefault(path =>
                File.Exists(path)
                && (OperatingSystem.IsWindows() || File.GetUnixFileMode(path).HasFlag(UnixFileMode.UserExecute))
            );
    }

    private static async Task<string> TailAsync(StreamReader reader, CancellationToken cancel)
    {
        var text = new StringBuilder();
        var buffer = new char[4096];
        while (await reader.ReadAsync(buffer, cancel) is var count and > 0)
            text.Append(buffer, 0, count).Remove(0, Math.Max(0, text.Length - OutputKept));
        return text.ToString();
    }

    private async Task<string> StartAsync(string folder, string name, CancellationToken cancel)
    {
        var start = new ProcessStartInfo(
            interpreter,
            [.. settings.Get(ExternalModel.Command).Skip(1), name, .. settings.Get(ExternalModel.Arguments)]
        )
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // These would show it the way to the rest of the archive.
        foreach (
            var key in start
                .Environment.Keys.Where(key => key.StartsWith("ARCHIVE_", StringComparison.Ordinal))
                .ToList()
        )
            start.Environment.Remove(key);

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(TimeSpan.FromSeconds(settings.Get(ExternalModel.Timeout)));
        using var process = Process.Start(start)!;
        try
        {
            process.StandardInput.Close();
            var printed = await Task.WhenAll(
                    TailAsync(process.StandardOutput, deadline.Token),
                    TailAsync(process.StandardError, deadline.Token)
                )
                .WaitAsync(deadline.Token);
            await process.WaitForExitAsync(deadline.Token);
            var complaint = string.Join(
                ' ',
                printed[1]
                    .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                    .TakeLast(3)
            );
            return process.ExitCode == 0
                ? printed[0]
                : throw new RefusalException(
                    "external.failed",
                    $"{CrashReasons.Program} ended with code {process.ExitCode}: {string.Concat(complaint.Where(letter => !char.IsControl(letter)).TakeLast(300)).TrimEnd('.')}.",
                    "Run it again once the cause is gone. A changed script needs its new hash, and a new model name if it has forecasts."
                );
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new RefusalException(
                "external.timeout",
                $"{CrashReasons.Program} was stopped after {settings.Get(ExternalModel.Timeout)} seconds.",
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
