using System.Diagnostics;
using System.Text;

namespace Archive.Testing;

/// <summary>A process that a test started. Disposing it kills it if it still runs.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _errors = new();

    /// <summary>
    /// It inherits no ARCHIVE_ or OTEL_ setting, so that it cannot reach the developer's own archive.
    /// </summary>
    public Child(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string> environment = null,
        string folder = null,
        string user = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? "/",
            UserName = user ?? "",
        };
        foreach (var name in start.Environment.Keys.Where(IsArchiveSetting).ToArray())
            start.Environment.Remove(name);
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
            start.Environment[name] = value;

        _process = Process.Start(start);
        _process.StandardInput.Close();
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>
    /// The command line under test: the build that ARCHIVE_TEST_PROGRAM names, else the one beside the tests.
    /// </summary>
    public static string ArchiveProgram { get; } =
        Environment.GetEnvironmentVariable("ARCHIVE_TEST_PROGRAM")
        ?? Path.Combine(AppContext.BaseDirectory, "Archive.Cli.dll");

    /// <summary>In full, for tests that change PATH.</summary>
    public static string Dotnet { get; } =
        Path.GetFullPath(
            Path.Combine(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet")
        );

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public string Output => Read(_output);

    public string Errors => Read(_errors);

    private string Printed => Output + Errors;

    public static async Task<Outcome> RunAsync(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string> environment = null,
        string folder = null,
        string user = null
    )
    {
        using var child = new Child(program, arguments, environment, folder, user);
        return await child.EndAsync();
    }

    /// <summary>Polls until the condition holds. The limit only ends a hang; it measures nothing.</summary>
    public static async Task UntilAsync(Func<Task<bool>> condition, Func<string> otherwise)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            if (waited.Elapsed > TimeSpan.FromMinutes(3))
                throw new TimeoutException(otherwise());

            await Task.Delay(100);
        }
    }

    /// <summary>Waits until it has printed the text on either stream.</summary>
    public async Task SaysAsync(string text)
    {
        await UntilAsync(
            () => Task.FromResult(HasExited || Printed.Contains(text)),
            () => $"It never said '{text}':\n{Printed}"
        );
        if (!HasExited)
            return;

        // Its last lines may still be on their way.
        var end = await EndAsync();
        if (!Printed.Contains(text))
            throw new InvalidOperationException($"It ended without saying '{text}':\n{end}");
    }

    /// <summary>Runs a program that must succeed, and returns its standard output.</summary>
    public static async Task<string> OutputOfAsync(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string> environment = null,
        string folder = null,
        string user = null
    )
    {
        var outcome = await RunAsync(program, arguments, environment, folder, user);
        return outcome.Expect().Output;
    }

    public async Task<Outcome> EndAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(10));
        return new(_process.ExitCode, Output, Errors);
    }

    /// <summary>Sends SIGTERM and waits for the end.</summary>
    public async Task<Outcome> TerminateAsync()
    {
        await RunAsync("/bin/sh", ["-c", $"kill -TERM {Id}"]);
        return await EndAsync();
    }

    /// <summary>As kill -9.</summary>
    public void Kill(bool withChildren = false)
    {
        _process.Kill(withChildren);
        _process.WaitForExit(TimeSpan.FromSeconds(30));
    }

    public void Dispose()
    {
        if (!HasExited)
            Kill(withChildren: true);
        _process.Dispose();
    }

    private static bool IsArchiveSetting(string name) =>
        name.StartsWith("ARCHIVE_", StringComparison.Ordinal) || name.StartsWith("OTEL_", StringComparison.Ordinal);

    private static void Append(StringBuilder text, string line)
    {
        if (line is null)
            return;

        lock (text)
            text.Append(line).Append('\n');
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }
}
