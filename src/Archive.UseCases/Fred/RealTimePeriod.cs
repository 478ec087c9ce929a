using NodaTime;

namespace Archive.UseCases.Fred;

/// <summary>FRED's name for a span of days on which data were known. Both days belong to it.</summary>
internal readonly record struct RealTimePeriod(LocalDate Start, LocalDate End)
{
    /// <summary>FRED's own first and last days.</summary>
    public static RealTimePeriod Always { get; } = new(new(1776, 7, 4), LocalDate.MaxIsoValue);

    public static RealTimePeriod Of(LocalDate day) => new(day, day);

    public bool Contains(LocalDate day) => Start <= day && day <= End;
}
