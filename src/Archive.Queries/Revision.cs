using NodaTime;

namespace Archive.Queries;

/// <summary>One period on its way from the initial release to the final one.</summary>
internal sealed class Revision(Released initial, Released final)
{
    private Instant? _closeSince;
    private Instant? _finalSince;

    public Released Initial => initial;

    public Released Final => final;

    public double Size => final.Value - initial.Value;

    public bool ChangesSign => initial.Value * final.Value < 0;

    /// <summary>The days from the initial release until it stayed close to the final value.</summary>
    public double DaysToSettle => DaysTo(_closeSince);

    /// <summary>The days from the initial release until it stayed at the final value.</summary>
    public double DaysToFinal => DaysTo(_finalSince);

    /// <summary>Takes the period's value in each vintage, oldest first.</summary>
    /// <param name="tolerance">The share of the final value within which a value counts as close to it.</param>
    public void Observe(Instant published, double value, double tolerance)
    {
        if (published < initial.Published || published > final.Published || double.IsNaN(value))
            return;

        if (Math.Abs(value - final.Value) <= tolerance * Math.Abs(final.Value))
            _closeSince ??= published;
        else
            _closeSince = null;

        if (value == final.Value)
            _finalSince ??= published;
        else
            _finalSince = null;
    }

    private double DaysTo(Instant? moment) =>
        moment is null ? 0 : Math.Round((moment.Value - initial.Published).TotalDays);
}
