using NodaTime;

namespace Archive.Core;

/// <summary>Chooses the base that a new statement is packed against.</summary>
internal static class StatementPacker
{
    public static PackedSeries Pack(DatasetLog dataset, SeriesStatement statement, Coverage coverage, Instant published)
    {
        if (coverage == Coverage.Partial)
            return WithoutBase(statement);

        if (statement.Observations.Holds(Cell.Withdrawn))
        {
            var problem = $"A full statement of {statement.Name} holds a withdrawn cell; it must leave the period out.";
            throw new ArgumentException(problem, nameof(statement));
        }

        var series = dataset.Find(statement.Name);
        var nearest = series is null ? null : NearestFull(series.Statements, published);
        if (nearest is null)
            return WithoutBase(statement);

        var @base = new SeriesStatement(statement.Name, nearest.Unpack(), nearest.Metadata);
        return new(statement.Name, PackedStatement.Pack(statement, nearest.Release.Number, @base));
    }

    private static PackedSeries WithoutBase(SeriesStatement statement) =>
        new(statement.Name, PackedStatement.Pack(statement, 0, null));

    /// <summary>The full statement published closest in time, which is the likeliest to be much the same.</summary>
    private static Statement? NearestFull(Timeline<Statement> statements, Instant published)
    {
        var later = statements.CountPublishedBy(published);
        var earlier = later - 1;
        while (earlier >= 0 || later < statements.Count)
        {
            var candidate = IsEarlierNearer() ? statements[earlier--] : statements[later++];
            if (candidate.IsFull)
                return candidate;
        }

        return null;

        bool IsEarlierNearer()
        {
            if (earlier < 0 || later == statements.Count)
                return earlier >= 0;

            return published - statements[earlier].Release.Published <= statements[later].Release.Published - published;
        }
    }
}
