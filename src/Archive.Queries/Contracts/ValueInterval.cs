using Archive.Core;
using NodaTime;

namespace Archive.Queries.Contracts;

/// <summary>A value with the first and last day on which it stood, as ALFRED has it.</summary>
/// <param name="Value">NaN where it was published as missing.</param>
/// <param name="LastDay"><see cref="LocalDate.MaxIsoValue"/> while it still stands.</param>
internal readonly record struct ValueInterval(TimePeriod Period, double Value, LocalDate FirstDay, LocalDate LastDay)
{
    public object?[] ToRow() => [Moment.EndOf(Period.FirstDay), Value, Moment.EndOf(FirstDay), Moment.EndOf(LastDay)];
}
