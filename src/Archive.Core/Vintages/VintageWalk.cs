using NodaTime;

namespace Archive.Core;

/// <summary>Turns a series' statements, recorded in any order, into its changes in publication order.</summary>
internal static class VintageWalk
{
    public static IReadOnlyList<Vintage> Of(SeriesLog series, Instant asOf, long at)
    {
        if (series.FirstStatement(asOf, at) is not { } first)
            return [];
        var statements = series
            .Statements.By(asOf)
            .Where(statement => statement.IsFull || !statement.IsEmpty)
            .Select(statement => (statement.Release, Statement: (Statement?)statement));
        var omissions = series
            .Dataset.WholeReleases.By(asOf)
            .Select(release => (Release: release, Statement: (Statement?)null));
        var instants = statements
            .Concat(omissions)
            .Where(step => step.Release.StandsAt(at) && step.Release.Published >= first.Release.Published)
            .GroupBy(step => step.Release.Published)
            .OrderBy(instant => instant.Key);

        var vintages = new List<Vintage>();
        var state = new State(first.Frequency);
        foreach (var instant in instants)
        {
            var own = instant.Select(step => step.Statement).OfType<Statement>().ToArray();
            var changes = new List<Change>();
            var full = Array.Find(own, statement => statement.IsFull);
            if (full is not null || instant.Any(step => step.Statement is null))
                state.Replace(
                    own.Length == 0
                        ? Observations.Empty(first.Frequency)
                        : full?.Unpack() ?? series.AsOf(instant.Key, at)!,
                    changes
                );
            else
                Array.ForEach(own, partial => state.Overlay(partial.Unpack(), changes));
            if (own.Length == 0 && changes.Count == 0)
                continue;
            if (own.Length > 1)
                changes.Sort((a, b) => a.Period.CompareTo(b.Period));
            var release = own.Length > 0 ? own[^1].Release : instant.Last().Release;
            vintages.Add(new Vintage(instant.Key, release.Basis, release.Position, changes));
        }
        return vintages;
    }

    /// <summary>The cells so far: a full statement as it came, or a working copy while partial ones are laid on it.</summary>
    private sealed class State(Frequency frequency)
    {
        private Observations _full = Observations.Empty(frequency);
        private ObservationsBuilder? _working;

        public void Replace(Observations next, List<Change> changes)
        {
            var before = _working?.Build() ?? _full;
            changes.AddRange(
                Differences
                    .All(before, next)
                    .Select(index => new Change(new(frequency, index), before.CellAt(index), next.CellAt(index)))
            );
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
                var after = Cell.Same(said, Cell.Withdrawn) ? Cell.Absent : said;
                if (Cell.IsAbsent(said) || Cell.Same(before, after))
                    continue;
                _working.Put(index, after);
                changes.Add(new Change(new(frequency, index), before, after));
            }
        }
    }
}
