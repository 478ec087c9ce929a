using System.Globalization;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.UseCases.Sessions;

namespace Archive.Web.Http;

// The types of the members of a handler's parameters. `Required` is for those declared with `IsRequired`, whose
// absence has been refused before the handler runs.

internal sealed class TextValue : QueryValue<TextValue>
{
    public string Required => Text!;

    /// <summary>The word given, which must be one of those listed; else the first of them.</summary>
    public string OneOf(params string[] words) => Spelling.OneOf(Text ?? words[0], words, Name);
}

internal sealed class LinesValue : QueryValue<LinesValue>
{
    public override ParameterType Type => ParameterType.Lines;
}

internal sealed class ListValue : QueryValue<ListValue>
{
    public override ParameterType Type => ParameterType.List;

    public IReadOnlyList<string> Values => [.. Given.OfType<string>().Where(text => text != "")];
}

internal sealed class FlagValue : QueryValue<FlagValue>
{
    public override ParameterType Type => ParameterType.Flag;

    /// <summary>Its name alone means true.</summary>
    public bool Value => Parse(ParseFlag) ?? Given.Count > 0;

    private static bool ParseFlag(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "1" => true,
            "false" or "0" => false,
            _ => throw Invalid(text, "true or false"),
        };
}

internal sealed class WholeValue : QueryValue<WholeValue>
{
    public override ParameterType Type => ParameterType.Whole;

    public long? Value => Parse(ParseWhole);

    public long Required => Value!.Value;

    /// <summary>The value, capped at the largest <see cref="int"/>.</summary>
    public int? Count => Value is { } number ? (int)Math.Min(number, int.MaxValue) : null;

    private static long ParseWhole(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Invalid(text, "a whole number from 0");
}

internal sealed partial class MomentValue : QueryValue<MomentValue>
{
    public Moment? Value => Parse(text => Moment.Parse(LostPlus().Replace(text, "+")));

    public Moment Required => Value!.Value;

    /// <summary>The plus of an offset, which arrives as a space where it was not escaped.</summary>
    [GeneratedRegex("(?<=:[0-9]{2}(\\.[0-9]+)?) (?=[0-9]{2}(:?[0-9]{2})?$)")]
    private static partial Regex LostPlus();
}

internal sealed class PeriodValue : QueryValue<PeriodValue>
{
    public TimePeriod? Value => Parse(TimePeriod.Parse);

    public TimePeriod Required => Value!.Value;
}
