using NodaTime;

namespace Archive.Core;

/// <summary>Turns a series' statements, recorded in any order, into its changes in publication order.</summary>
internal static class VintageWalk
{
    public static IReadOnlyList<Vintage> Of(SeriesLog series, Instant asOf, long at)
    {
        var first = series.FirstStatement(asOf, at);
        if (first is null)
            return [];

        var steps = StepsOf(series, asOf)
            .Where(step => step.Release.StandsAt(at) && step.Release.Published >= first.Release.Published);
        var instants = steps.GroupBy(step => step.Release.Published).OrderBy(instant => instant.Key);

        var vintages = new List<Vintage>();
        var state = new State(first.Frequency);
        foreach (var instant in instants)
        {
            var own = instant.Select(step => step.Statement).OfType<Statement>().ToArray();
            var full = Array.Find(own, statement => statement.IsFull);
            var isWholeDataset = instant.Any(step => step.Statement is null);
            var changes = new List<Change>();
            if (own.Length == 0)
                state.Replace(Observations.Empty(first.Frequency), changes);
            else if (full is not null)
                state.Replace(full.Unpack(), changes);
            else if (isWholeDataset)
                state.Replace(series.AsOf(instant.Key, at)!, changes);
            else
                Array.ForEach(own, partial => state.Overlay(partial.Unpack(), changes));

            // Leaving out a series that is already withdrawn makes no vintage.
            if (own.Length == 0 && changes.Count == 0)
                continue;

            if (own.Length > 1)
                changes.Sort((a, b) => a.Period.CompareTo(b.Period));

            var release = own.Length > 0 ? own[^1].Release : instant.Last().Release;
            vintages.Add(new Vintage(instant.Key, release.Basis, release.Position, changes));
        }

        return vintages;
    }

    private static IEnumerable<Step> StepsOf(SeriesLog series, Instant asOf)
    {
        foreach (var statement in series.Statements.PublishedBy(asOf))
        {
            if (statement.StatesCells)
                yield return new(statement.Release, statement);
        }

        foreach (var release in series.Dataset.WholeReleases.PublishedBy(asOf))
            yield return new(release, null);
    }

    /// <param name="Statement">
    /// Null for a release of the whole dataset, which withdraws the series if it omits it.
    /// </param>
    private readonly record struct Step(ReleaseHeader Release, Statement? Statement);

    /// <summary>
    /// The cells so far: a full statement as it came, or a working copy while partial ones are laid on it.
    /// </summary>
    private sealed class State(Frequency frequency)
    {
        private Observations _full = Observations.Empty(frequency);
        private ObservationsBuilder? _working;

        public void Replace(Observations next, List<Change> changes)
        {
            var before = _working?.Build() ?? _full;
            foreach (var index in Differences.All(before, next))
                changes.Add(new Change(new(frequency, index), before.CellAt(index), next.CellAt(index)));

            _full = next;
            _working = null;
        }

        public void Overlay(Observations partial, List<Change> changes)
        {
            if (_working is null)
            {
                _working = new ObservationsBuilder(frequency);
                for (var index = _full.Start; index < _full.End; index++)
                    _working.Put(index, _full.CellAt(index));
            }

            for (var index = partial.Start; index < partial.End; index++)
            {
                var said = partial.CellAt(index);
                var before = _working.CellAt(index);
                var after = Cell.HasSameBits(said, Cell.Withdrawn) ? Cell.Absent : said;
                if (Cell.IsAbsent(said) || Cell.HasSameBits(before, after))
                    continue;

                _working.Put(index, after);
                changes.Add(new Change(new(frequency, index), before, after));
            }
        }
    }
}
