using Archive.Core;
using Archive.Experiments.Inputs;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Preparation;

internal sealed class TransformStep : PreparationStep
{
    private static readonly Setting<string?> Code = Setting.Text(
        "code",
        null,
        "A FRED unit code or a FRED-MD code; without it, each series' own."
    );

    public override string Kind => "transform";

    public override string Summary => "Transforms by a stated code, or by the series' own at this point in the list.";

    public override IReadOnlyList<Setting> Settings => [Code];

    public override bool ReplacesOwnCode => true;

    public static Treatment By(string? code) =>
        new(code is null ? "" : $"transform {code}", values => Transforms.Apply(values, code));

    public static Treatment Own(SeriesId series, KnownData data) =>
        By(data.MetadataOf(series)[Metadata.Transformation]);

    public override Treatment Fit(SeriesId series, Observations values, SettingValues settings, KnownData data) =>
        settings.Get(Code) is { } code ? By(code) : Own(series, data);

    protected override void Check(SettingValues settings) =>
        Transforms.Check(settings.Get(Code) ?? "", settings.PlaceOf(Code));
}

internal sealed class FrequencyStep : PreparationStep
{
    private static readonly Choices<Aggregation> Aggregations = new(
        ("avg", Aggregation.Avg),
        ("sum", Aggregation.Sum),
        ("eop", Aggregation.Eop)
    );

    private static readonly Setting<Frequency> To = Setting.Choice(
        "to",
        new(
            ("daily", Frequency.Daily),
            ("weekly", Frequency.Weekly),
            ("monthly", Frequency.Monthly),
            ("quarterly", Frequency.Quarterly),
            ("semiannual", Frequency.Semiannual),
            ("annual", Frequency.Annual)
        ),
        Frequency.Monthly,
        "The frequency wanted. A series that is no more frequent stays as it is."
    );
    private static readonly Setting<Aggregation> By = Setting.Choice(
        "by",
        Aggregations,
        Aggregation.Avg,
        "Average, sum or last value of the period."
    );
    private static readonly Setting<bool> SoFar = Setting.Flag(
        "so_far",
        false,
        "True gives an incomplete last period what there is of it; false leaves it missing."
    );

    public override string Kind => "frequency";

    public override string Summary => "Converts to a lower frequency.";

    public override IReadOnlyList<Setting> Settings => [To, By, SoFar];

    public override Treatment Fit(SeriesId series, Observations values, SettingValues settings, KnownData data)
    {
        var frequency = settings.Get(To);
        if (values.Frequency >= frequency)
            return Treatment.None;

        var aggregation = settings.Get(By);
        var description = $"{frequency.Name()} {Aggregations.WordFor(aggregation)}";
        return new(description, vintage =>
            FrequencyConversion.Convert(vintage, frequency, aggregation, settings.Get(SoFar))
        );
    }
}

internal sealed class FillStep : PreparationStep
{
    private static readonly Setting<int> Longest = Setting.Integer(
        "longest",
        3,
        1,
        1200,
        "A gap of more periods than this stays."
    );

    public override string Kind => "fill";

    public override string Summary =>
        "Bridges the short gaps inside a monthly or less frequent series with straight lines.";

    public override IReadOnlyList<Setting> Settings => [Longest];

    public override Treatment Fit(SeriesId series, Observations values, SettingValues settings, KnownData data)
    {
        if (values.Frequency.IsDated())
            return Treatment.None;

        return new("gaps filled", vintage => FillGaps(vintage, settings.Get(Longest)));
    }

    private static Observations FillGaps(Observations values, int longest)
    {
        var cells = values.Cells.ToArray();
        int[] known = [.. Enumerable.Range(0, cells.Length).Where(row => double.IsFinite(cells[row]))];
        foreach (var (before, after) in known.Zip(known.Skip(1)))
        {
            var gap = after - before - 1;
            if (gap > longest)
                continue;

            var rise = cells[after] - cells[before];
            for (var row = before + 1; row < after; row++)
                cells[row] = cells[before] + rise * (row - before) / (after - before);
        }

        return Observations.Adopt(values.Frequency, values.Start, cells);
    }
}

internal sealed class DeflateStep : PreparationStep
{
    private static readonly Setting<string?> By = Setting.Series("by", "The price series. Required.");
    private static readonly Setting<bool> IsRate = Setting.Flag(
        "rate",
        false,
        "True where the price series is percent on the period before, not an index."
    );

    public override string Kind => "deflate";

    public override string Summary =>
        "Divides by a price index, into the prices of its newest period; periods with no price yet become missing.";

    public override IReadOnlyList<Setting> Settings => [By, IsRate];

    public override Treatment Fit(SeriesId series, Observations values, SettingValues settings, KnownData data)
    {
        var deflator = data.Resolve(settings.Get(By)!);
        if (deflator == series)
            return Treatment.None;

        var published = data.Find(deflator)!;
        var index = settings.Get(IsRate) ? Compound(published) : published;
        var prices = index.Frequency < values.Frequency ? FrequencyConversion.Convert(index, values.Frequency) : index;
        if (prices.LastWithValue is not { } last)
            throw new RefusalException(
                "prepare.no_prices",
                $"{deflator} has no values to deflate by.",
                "Name another price series."
            );

        var newestPrice = prices[last];
        return new($"deflated by {deflator}", nominal => nominal.Map(Deflate));

        double Deflate(TimePeriod period, double value) =>
            value * newestPrice / prices[TimePeriod.Containing(period.FirstDay, prices.Frequency)];
    }

    protected override void Check(SettingValues settings)
    {
        if (!settings.Has(By))
            throw settings.Refuse(By, "'deflate' needs a price series.", "Add by = \"NAME\".");
    }

    /// <summary>Chained from the newest rate backwards, so that a gap costs only the periods before it.</summary>
    private static Observations Compound(Observations rates)
    {
        var index = new ObservationsBuilder(rates.Frequency);
        var level = 1.0;
        var next = rates.LastWithValue;
        while (next is { } period && double.IsFinite(level))
        {
            index.TrySet(period, level);
            level /= 1 + rates[period] / 100;
            next = period.Plus(-1);
        }

        return index.Build();
    }
}
