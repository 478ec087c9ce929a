namespace Archive.Core;

/// <summary>What a model answered.</summary>
/// <param name="Value">NaN when it failed.</param>
/// <param name="Quantiles">By rising level; empty for a point forecast.</param>
/// <param name="Failure">Why there is no value; null when there is one.</param>
internal sealed record ForecastResult(double Value, IReadOnlyList<Quantile> Quantiles, string? Failure)
{
    public static ForecastResult Of(double value) => new(value, [], null);

    public static ForecastResult Failed(string reason) => new(double.NaN, [], reason);

    public static ForecastResult Read(CanonicalReader reader)
    {
        var value = reader.Number();
        var quantiles = reader.List(() => new Quantile(reader.Number(), reader.Number()));
        return new(value, quantiles, reader.OptionalText());
    }

    public void Write(CanonicalWriter writer)
    {
        WriteNumbers(writer);
        if (Failure is not null)
            writer.Text(Failure);
    }

    /// <summary>
    /// True when both have the same bits, or both failed. The wording of a failure may improve between versions.
    /// </summary>
    public bool SameBitsAs(ForecastResult other) =>
        WriteNumbers(new()).Written.SequenceEqual(other.WriteNumbers(new()).Written);

    private CanonicalWriter WriteNumbers(CanonicalWriter writer)
    {
        writer.Number(Value);
        writer.List(Quantiles, quantile => writer.Number(quantile.Level).Number(quantile.Value));
        return writer.Flag(Failure is not null);
    }
}

internal readonly record struct Quantile(double Level, double Value);
