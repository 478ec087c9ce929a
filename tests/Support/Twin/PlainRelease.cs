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
    public Release ToRelease()
    {
        var publication = new Publication(Moment.At(Published), Basis.Stated);
        var metadata = Units is null ? Metadata.None : Metadata.None.With(Metadata.Units, Units);
        var statements = Series.Select(series => new SeriesStatement(series.Key, Parse(series.Value), metadata));
        return new("twin", publication, Coverage, [.. statements], new SourceFile("twin", default));
    }

    private static Observations Parse(Dictionary<int, string> cells)
    {
        var builder = new ObservationsBuilder(Frequency.Monthly);
        foreach (var (month, text) in cells)
        {
            var period = NaiveArchive.Month(month);
            if (text == "withdrawn")
                builder.TryWithdraw(period);
            else
                builder.TrySet(period, text == "missing" ? double.NaN : double.Parse(text));
        }

        return builder.Build();
    }
}
