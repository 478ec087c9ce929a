using Archive.Core;
using NodaTime;

namespace Archive.Testing;

/// <summary>The slow, obvious archive: a full snapshot after each release, in publication order.</summary>
internal sealed class NaiveArchive
{
    private static readonly string[] Names = ["a", "b", "c"];
    private static readonly Instant Start = Instant.FromUtc(2020, 1, 1, 0, 0);

    private readonly Dictionary<string, SortedDictionary<int, string>> _snapshot = [];
    private readonly Dictionary<string, string> _units = [];
    private readonly Dictionary<string, List<string>> _changes = Names.ToDictionary(
        name => name,
        _ => new List<string>()
    );

    public static TimePeriod Month(int number) => TimePeriod.Month(2000, 1).Plus(number);

    /// <summary>
    /// Releases of every coverage, a day apart, that mostly repeat each other as real ones do; in a random order.
    /// </summary>
    public static PlainRelease[] RandomReleases(Random random, int count)
    {
        var length = random.Next(2) == 0 ? 12 : 300;
        var drifting = Names.ToDictionary(
            name => name,
            _ => Enumerable.Range(0, length).ToDictionary(month => month, _ => Number())
        );
        var releases = Enumerable.Range(0, count).Select(ReleaseOn).ToArray();
        random.Shuffle(releases);
        return releases;

        PlainRelease ReleaseOn(int day)
        {
            var coverage = (Coverage)random.Next(3);
            var names = Names.Where(_ => random.Next(4) > 0).DefaultIfEmpty("a");
            var series = names.ToDictionary(
                name => name,
                name => coverage == Coverage.Partial ? FewCells() : Drift(drifting[name])
            );
            var units = random.Next(5) == 0 ? $"units {day}" : null;
            return new(Start + Duration.FromDays(day), coverage, series, units);
        }

        string Number() =>
            random.Next(12) switch
            {
                0 => "missing",
                1 => "-0",
                2 => "0",
                _ => $"{random.Next(-5, 5) / 4.0}",
            };

        Dictionary<int, string> FewCells() =>
            Enumerable
                .Range(0, random.Next(1, 5))
                .Select(_ => random.Next(-3, length + 3))
                .Distinct()
                .ToDictionary(month => month, _ => random.Next(4) == 0 ? "withdrawn" : Number());

        Dictionary<int, string> Drift(Dictionary<int, string> cells)
        {
            for (var change = random.Next(4); change > 0; change--)
                cells[random.Next(-3, length + 3)] = Number();

            var from = random.Next(-4, 3);
            var to = length + random.Next(-3, 4);
            var hole = random.Next(3 * length);
            return cells.Where(cell => cell.Key >= from && cell.Key < to && cell.Key != hole).ToDictionary();
        }
    }

    /// <summary>
    /// Asserts that the data answer as the twin of those releases does, at each publication time and just before it.
    /// </summary>
    public static void AssertSame(IEnumerable<PlainRelease> releases, InformationSet data)
    {
        var twin = new NaiveArchive();
        foreach (var release in releases.OrderBy(release => release.Published))
        {
            twin.AssertSnapshot(data.AsOf(release.Published.PlusTicks(-10)));
            twin.Record(release);
            twin.AssertSnapshot(data.AsOf(release.Published));
        }

        twin.AssertSnapshot(data);
        foreach (var name in Names)
            Assert.Equal(twin._changes[name], ChangesOf(data, name));
    }

    private void AssertSnapshot(InformationSet known)
    {
        Assert.Equal(_snapshot.Keys.Order(), known.Series().Select(series => series.Name));
        foreach (var (name, cells) in _snapshot)
        {
            var expected = cells.Select(cell => $"{Month(cell.Key)}={cell.Value}");
            var actual = known.Find(new("twin", name)).Rows().Select(row => $"{row.Period}={Text(row.Value)}");
            Assert.Equal(string.Join(' ', expected), string.Join(' ', actual));
            Assert.Equal(_units.GetValueOrDefault(name), known.MetadataOf(new("twin", name))[Metadata.Units]);
        }
    }

    private void Record(PlainRelease release)
    {
        var before = _snapshot.ToDictionary(series => series.Key, series => series.Value.ToDictionary());
        Apply(release);

        foreach (var (name, cells) in _snapshot)
        {
            var oldCells = before.GetValueOrDefault(name) ?? [];
            foreach (var month in oldCells.Keys.Union(cells.Keys).Order())
            {
                var oldText = oldCells.GetValueOrDefault(month);
                var newText = cells.GetValueOrDefault(month);
                if (oldText != newText)
                    _changes[name].Add($"{release.Published} {Month(month)} {oldText}>{newText}");
            }
        }
    }

    private void Apply(PlainRelease release)
    {
        foreach (var (name, cells) in _snapshot)
        {
            var isRestated = release.Coverage == Coverage.NamedSeries && release.Series.ContainsKey(name);
            if (isRestated || release.Coverage == Coverage.WholeDataset)
                cells.Clear();
        }

        foreach (var (name, cells) in release.Series)
        {
            _snapshot.TryAdd(name, []);
            if (release.Units is not null)
                _units[name] = release.Units;

            foreach (var (month, text) in cells)
            {
                if (text == "withdrawn")
                    _snapshot[name].Remove(month);
                else
                    _snapshot[name][month] = text;
            }
        }
    }

    private static IEnumerable<string> ChangesOf(InformationSet data, string name) =>
        from vintage in data.Vintages(new("twin", name))
        from change in vintage.Changes
        select $"{vintage.Published} {change.Period} {Text(change.Before)}>{Text(change.After)}";

    private static string Text(double cell)
    {
        if (Cell.IsAbsent(cell))
            return "";

        return double.IsNaN(cell) ? "missing" : $"{cell}";
    }
}
