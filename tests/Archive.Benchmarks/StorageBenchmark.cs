using System.Diagnostics;
using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Reading;
using Npgsql;

namespace Archive.Benchmarks;

/// <summary>
/// The 299 FRED-MD vintages against pandas, and against a PostgreSQL table with a row for each version of each value.
/// </summary>
internal sealed class StorageBenchmark : IBenchmark
{
    // Every fifteenth vintage, as the peer's script has them.
    private static readonly int[] Vintages = [.. Enumerable.Range(0, 20).Select(step => 7 + 15 * step)];

    public string Name => "storage";

    public async Task RunAsync()
    {
        await using var archive = TestArchive.Embedded();
        var files = await Timed.UnpackFredMdAsync(archive);
        await archive.RunAsync("series");
        var pandas = Measure.Peer("tests/Archive.Benchmarks/Peers/vintages.py", files, archive.PathOf("changes.csv"));
        var import = await Timed.CommandAsync(archive, ["import", files]);
        Measure.Report(
            "Import of the unpacked files, whole command",
            import.Seconds,
            "pandas, reading and differencing",
            pandas["import"]
        );
        Measure.Report("Its peak memory", import.Megabytes, "MB");

        await using var session = await archive.OpenAsync();
        await using var connection = await session.Ledger.Database.ConnectAsync();
        await LoadRowTableAsync(connection, archive.PathOf("changes.csv"));
        await MeasureDiskAsync(connection);
        await MeasurePanelsAsync(await session.DataAsync([]), connection, pandasSeconds: pandas["panel"]);
        await MeasureStartUpAsync(archive);
    }

    private static async Task MeasureDiskAsync(NpgsqlConnection connection)
    {
        var ours = (long)
            await connection.ScalarAsync(
                "select sum(pg_total_relation_size(oid))::bigint from pg_class "
                    + "where relkind = 'r' and relnamespace = 'archive'::regnamespace"
            );
        var rowTable = (long)await connection.ScalarAsync("select pg_total_relation_size('versions')");
        Measure.Report(
            "Disk: events, projections and indexes",
            ours / 1e6,
            "row table and its index",
            rowTable / 1e6,
            "MB"
        );
    }

    private static async Task MeasurePanelsAsync(InformationSet data, NpgsqlConnection connection, double pandasSeconds)
    {
        var fromMemory = await MedianMillisecondsAsync(vintage => Task.FromResult(Panel(data, vintage)));
        Measure.Report("A whole panel from memory", fromMemory, "pandas", 1000 * pandasSeconds, "ms");

        var fromDatabase = await MedianMillisecondsAsync(LoadPanelAsync);
        var fromRowTable = await MedianMillisecondsAsync(vintage => RowTablePanelAsync(connection, vintage));
        Measure.Report(
            "A whole panel from PostgreSQL, nothing cached in the client",
            fromDatabase,
            "row table, DISTINCT ON a covering index",
            fromRowTable,
            "ms"
        );

        async Task<int> LoadPanelAsync(int vintage)
        {
            var datasets = await DatasetReader.LoadAsync(
                connection,
                data.Position,
                ["fred-md"],
                asOf: Published(vintage)
            );
            return Panel(new(datasets, data.Position), vintage);
        }
    }

    private static Moment Published(int vintage) => Moment.EndOf(TimePeriod.Month(1999, 8).Plus(vintage).LastDay);

    private static int Panel(InformationSet data, int vintage)
    {
        var known = data.AsOf(Published(vintage), "fred-md");
        return known.Series("fred-md").Sum(series => known.Find(series).Cells.Length);
    }

    private static async Task<int> RowTablePanelAsync(NpgsqlConnection connection, int vintage)
    {
        var panel = new double[200, 800];
        await connection.ForEachAsync(
            row => panel[row.GetInt32(0), row.GetInt32(1)] = row.IsDBNull(2) ? double.NaN : row.GetDouble(2),
            "select distinct on (series, period) series, period, value from versions "
                + "where vintage <= $1 order by series, period, vintage desc",
            vintage
        );
        return panel.Length;
    }

    private static async Task LoadRowTableAsync(NpgsqlConnection connection, string changes)
    {
        await connection.ExecuteAsync(
            "create table public.versions "
                + "(series int not null, period int not null, vintage int not null, value float8)"
        );
        await using (var copy = await connection.BeginTextImportAsync("copy versions from stdin (format csv)"))
            await copy.WriteAsync(await File.ReadAllTextAsync(changes));
        await connection.ExecuteAsync("create unique index on versions (series, period, vintage desc) include (value)");
        await connection.ExecuteAsync("vacuum analyze");
    }

    /// <summary>Over the sample of vintages, after a second and a half of the same to let the runtime settle.</summary>
    private static async Task<double> MedianMillisecondsAsync(Func<int, Task<int>> read)
    {
        var warming = Stopwatch.StartNew();
        for (var step = 0; warming.ElapsedMilliseconds < 1500; step++)
            await read(Vintages[step % Vintages.Length]);

        var times = new List<double>();
        foreach (var vintage in Vintages)
        {
            var start = Stopwatch.GetTimestamp();
            await read(vintage);
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }
        return Measure.Median(times);
    }

    private static async Task MeasureStartUpAsync(TestArchive archive)
    {
        archive.Write("empty/Program.cs", "return 0;");
        var project = archive.Write(
            "empty/empty.csproj",
            """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
            </Project>
            """
        );
        string[] build =
        [
            "build",
            project,
            "-c",
            "Release",
            "-o",
            archive.PathOf("empty/out"),
            "--disable-build-servers",
        ];
        await Child.OutputOfAsync(Child.Dotnet, build);

        var get = await Timed.CommandAsync(archive, ["get", "INDPRO", "--as-of", "2015-06-30"], repeats: 21);
        var empty = await Timed.ProgramAsync(
            archive,
            [Child.Dotnet, archive.PathOf("empty/out/empty.dll")],
            repeats: 21
        );
        Measure.Report(
            "A warm `get` of one series, whole command",
            get.Seconds,
            "an empty .NET program",
            empty.Seconds
        );
    }
}
