using Archive.Core;
using NodaTime;

namespace Archive.Testing;

/// <summary>A release in plain words. A cell is a number's text, "missing" or "withdrawn".</summary>
internal sealed record PlainRelease(
    Instant Published,
    Coverage Coverage,
    Dictionary<string, Dictionary<int, string>> Series,
    string Units
)
{
    public Release ToRelease() =>
        new(
            "twin",
            new(Moment.At(Published), Basis.Stated),
            Coverage,
            [
                .. Series.Select(series =>
                {
                    var cells = new ObservationsBuilder(Frequency.Monthly);
                    foreach (var (month, text) in series.Value)
                        _ =
                            text == "withdrawn"
                                ? cells.TryWithdraw(NaiveArchive.Month(month))
                                : cells.TrySet(
                                    NaiveArchive.Month(month),
                                    text == "missing" ? double.NaN : double.Parse(text)
                                );
                    return new SeriesStatement(
                        series.Key,
                        cells.Build(),
                        Units is null ? Metadata.None : Metadata.None.With(Metadata.Units, Units)
                    );
                }),
            ],
            new("twin", default)
        );
}

/// <summary>The slow, obvious archive: a full snapshot after each release, in publication order.</summary>
internal static class NaiveArchive
{
    private static readonly string[] Names = ["a", "b", "c"];
    private static readonly Instant Start = Instant.FromUtc(2020, 1, 1, 0, 0);

    public static TimePeriod Month(int number) => TimePeriod.Month(2000, 1).Plus(number);

    /// <summary>Releases of every coverage, a day apart, that mostly repeat each other as real ones do; in a random order.</summary>
    public static PlainRelease[] RandomReleases(Random random, int count)
    {
        var length = random.Next(2) == 0 ? 12 : 300;
        var drifting = Names.ToDictionary(
            name => name,
            _ => Enumerable.Range(0, length).ToDictionary(month => month, _ => Number())
        );
        var releases = Enumerable
            .Range(0, count)
            .Select(day =>
            {
                var coverage = (Coverage)random.Next(3);
                var named = Names
                    .Where(_ => random.Next(4) > 0)
                    .DefaultIfEmpty("a")
                    .ToDictionary(name => name, name => coverage == Coverage.Partial ? Some() : Drift(drifting[name]));
                return new PlainRelease(
                    Start + Duration.FromDays(day),
                    coverage,
                    named,
                    random.Next(5) == 0 ? $"units {day}" : null
                );
            })
            .ToArray();
        random.Shuffle(releases);
        return releases;

        string Number() =>
            random.Next(12) switch
            {
                0 => "missing",
                1 => "-0",
                2 => "0",
                _ => $"{random.Next(-5, 5) / 4.0}",
            };

        Dictionary<int, string> Some() =>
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

    /// <summary>Asserts that the data answer as the twin of those releases does, at each publication time and just before it.</summary>
    public static void AssertSame(IEnumerable<PlainRelease> releases, InformationSet data)
    {
        var snapshot = new Dictionary<string, SortedDictionary<int, string>>();
        var units = new Dictionary<string, string>();
        var changes = Names.ToDictionary(name => name, _ => new List<string>());
        foreach (var release in releases.OrderBy(release => release.Published))
        {
            AssertSnapshot(data.AsOf(release.Published.PlusTicks(-10)));
            var before = snapshot.ToDictionary(series => series.Key, series => series.Value.ToDictionary());
            Apply(release, snapshot, units);
            AssertSnapshot(data.AsOf(release.Published));
            foreach (var (name, cells) in snapshot)
            {
                var old = before.GetValueOrDefault(name) ?? [];
                changes[name]
                    .AddRange(
                        old.Keys.Union(cells.Keys)
                            .Order()
                            .Where(month => old.GetValueOrDefault(month) != cells.GetValueOrDefault(month))
                            .Select(month =>
                                $"{release.Published} {Month(month)} {old.GetValueOrDefault(month)}>{cells.GetValueOrDefault(month)}"
                            )
                    );
            }
        }
        AssertSnapshot(data);
        foreach (var name in Names)
        {
            Assert.Equal(
                changes[name],
                data.Vintages(new("twin", name))
                    .SelectMany(vintage =>
                        vintage.Changes.Select(change =>
                            $"{vintage.Published} {change.Period} {Text(change.Before)}>{Text(change.After)}"
                        )
                    )
            );
        }

        void AssertSnapshot(InformationSet known)
        {
            Assert.Equal(snapshot.Keys.Order(), known.Series().Select(series => series.Name));
            foreach (var (name, cells) in snapshot)
            {
                Assert.Equal(
                    string.Join(' ', cells.Select(cell => $"{Month(cell.Key)}={cell.Value}")),
                    string.Join(
                        ' ',
                        known.Find(new("twin", name)).Rows().Select(row => $"{row.Period}={Text(row.Value)}")
                    )
                );
                Assert.Equal(units.GetValueOrDefault(name), known.MetadataOf(new("twin", name))[Metadata.Units]);
            }
        }
    }

    private static void Apply(
        PlainRelease release,
        Dictionary<string, SortedDictionary<int, string>> snapshot,
        Dictionary<string, string> units
    )
    {
        foreach (var (name, cells) in snapshot)
        {
            if (
                release.Coverage == Coverage.WholeDataset
                || (release.Coverage == Coverage.NamedSeries && release.Series.ContainsKey(name))
            )
                cells.Clear();
        }
        foreach (var (name, cells) in release.Series)
        {
            snapshot.TryAdd(name, []);
            if (release.Units is not null)
                units[name] = release.Units;
            foreach (var (month, text) in cells)
            {
                if (text == "withdrawn")
                    snapshot[name].Remove(month);
                else
                    snapshot[name][month] = text;
            }
        }
    }

    private static string Text(double cell) =>
        Cell.IsAbsent(cell) ? ""
        : double.IsNaN(cell) ? "missing"
        : $"{cell}";
}
