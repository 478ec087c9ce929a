using System.Globalization;
using System.Text;
using Archive.Core;
using NodaTime;

namespace Archive.Formats.Tests.Reading;

/// <summary>Files read and recorded in a ledger in memory, so that tests ask what a user would ask.</summary>
internal sealed class Imported
{
    private readonly MemoryLedger _ledger = new();

    public List<ImportedFile> Files { get; } = [];

    public List<Release> Releases { get; } = [];

    public string Format => Files[0].Format;

    public string Notes => string.Join('\n', Files.SelectMany(file => file.Notes));

    public string[] Names =>
        [.. Releases.SelectMany(release => release.Series).Select(series => series.Name).Distinct()];

    /// <summary>Each release's publication time as text, or null where it has none.</summary>
    public string[] PublicationTimes => [.. Releases.Select(release => release.Published?.When.ToString())];

    public long Position => _ledger.Position;

    public static Imported Text(string text, ImportOptions options = null, string name = "data.csv") =>
        new Imported().And(text, options, name);

    public static Imported Bytes(byte[] content, ImportOptions options = null, string name = "data.csv") =>
        new Imported().And(ReleaseReader.Read(name, content, options ?? new()));

    public static Imported Paths(ImportOptions options, params string[] paths) =>
        new Imported().And(ReleaseReader.Read(paths, options ?? new()));

    public static Imported Sample(string path, ImportOptions options = null) =>
        Paths(options, Shared.Path("data/" + path));

    public static Refusal Refusal(string text, ImportOptions options = null, string name = "data.csv") =>
        RefusalOf(() => Text(text, options, name));

    public static Refusal RefusalOf(Func<Imported> import) => Assert.Throws<RefusalException>(import).Refusal;

    public Imported And(string text, ImportOptions options = null, string name = "data.csv") =>
        And(ReleaseReader.Read(name, Encoding.UTF8.GetBytes(text), options ?? new()));

    public Observations Series(string name, string asOf = null)
    {
        var dataset = Releases.First(release => release.Series.Any(series => series.Name == name)).Dataset;
        var known = asOf is null ? _ledger.Everything : _ledger.Everything.AsOf(Moment.Parse(asOf), dataset);
        return known.Find(new SeriesId(dataset, name));
    }

    public double Value(string name, string period, string asOf = null) =>
        Series(name, asOf)?[TimePeriod.Parse(period)] ?? double.NaN;

    /// <summary>A series as "2020-01=1.5 2020-02=", where a period published as missing has no value.</summary>
    public string Show(string name, string asOf = null)
    {
        var rows = Series(name, asOf)?.Rows() ?? [];
        return string.Join(' ', rows.Select(row => $"{row.Period}={ShowValue(row.Value)}"));
    }

    public string ShowAll(string asOf = null) =>
        string.Join("; ", Names.Order(StringComparer.Ordinal).Select(name => $"{name}: {Show(name, asOf)}"));

    public Metadata Metadata(string name) =>
        Releases.SelectMany(release => release.Series).First(series => series.Name == name).Metadata;

    private static string ShowValue(double value) =>
        double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture);

    private Imported And(IEnumerable<ImportedFile> files)
    {
        foreach (var file in files)
        {
            Files.Add(file);
            foreach (var release in file.Releases)
            {
                Releases.Add(release);
                var now = Instant.FromUtc(2100, 1, 1, 0, 0).PlusTicks(10 * _ledger.Position);
                _ledger.Record(release, now);
            }
        }

        return this;
    }
}
