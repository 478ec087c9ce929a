using System.Globalization;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Queries;
using Archive.Store.Projections;
using Archive.UseCases.Sessions;
using Archive.Web.Safety;

namespace Archive.Web.Routing;

/// <summary>One admitted request: its values, and the archive at the one position from which all of it is answered.</summary>
internal sealed partial record RequestContext(HttpRequest Request, Session Session, RequestLimits Limits)
{
    /// <summary>The name of the token that allowed it; empty where none was needed.</summary>
    public string Actor { get; init; } = "";

    public LedgerMark Mark { get; init; } = LedgerMark.Start;

    public long Position => Mark.Position;

    public Task<InformationSet> DataAsync() => Session.Ledger.Cache.EverythingAsync(Position);

    /// <summary>Null when it is absent or, as forms send it, empty.</summary>
    public string? Text(Parameter parameter) => Request.Query[parameter.Name] is [{ Length: > 0 } text] ? text : null;

    public IReadOnlyList<string> Texts(Parameter parameter) =>
        [.. Request.Query[parameter.Name].OfType<string>().Where(text => text != "")];

    /// <summary>The word given, which must be one of those listed; else the first of them.</summary>
    public string Choice(Parameter parameter, params string[] words) =>
        OptionChecks.OneOf(Text(parameter) ?? words[0], words, parameter.Name);

    /// <summary>Its name alone means true.</summary>
    public bool Flag(Parameter parameter) => Read(parameter, text => text.ToLowerInvariant() switch
            {
                "true" or "1" => true,
                "false" or "0" => false,
                _ => throw Invalid(text, "true or false"),
            }) ?? Request.Query.ContainsKey(parameter.Name);

    public long? Whole(Parameter parameter) =>
        Read(parameter, text =>
            long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
                ? number
                : throw Invalid(text, "a whole number from 0")
        );

    public int? Count(Parameter parameter) =>
        Whole(parameter) is { } number ? (int)Math.Min(number, int.MaxValue) : null;

    public Moment? Moment(Parameter parameter) =>
        Read(parameter, text => Core.Moment.Parse(LostPlus().Replace(text, "+")));

    public TimePeriod? Period(Parameter parameter) => Read(parameter, TimePeriod.Parse);

    /// <summary>The parameter as <paramref name="parse"/> reads it, with its name as the place of any refusal.</summary>
    public T? Read<T>(Parameter parameter, Func<string, T> parse)
        where T : struct
    {
        try
        {
            return Text(parameter) is { } text ? parse(text) : null;
        }
        catch (RefusalException refused)
        {
            throw new RefusalException(refused.Refusal with { Place = parameter.Name });
        }
    }

    /// <summary>Runs a long job within the allowance. It is given up at its next step once the client has gone.</summary>
    public Task<T> RunLongAsync<T>(Func<Session, Task<T>> job) =>
        Limits.RunLongAsync(() =>
            job(new(Session.Settings, Session.Ledger, new WhileWanted(Request.HttpContext.RequestAborted)))
        );

    /// <summary>Refuses what the route does not take, since a misspelt or empty <c>as_of</c> would otherwise give today's data without a word.</summary>
    public void Check(IReadOnlyList<Parameter> parameters)
    {
        var isApi = Request.Path.Value!.StartsWith(Links.Api, StringComparison.Ordinal);
        foreach (var (name, values) in Request.Query.Where(pair => !Links.IsTracker(pair.Key)))
        {
            var parameter = parameters.FirstOrDefault(known =>
                known.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
            )
                ?? throw new RefusalException(
                    "parameter.unknown",
                    $"'{name}' is not a parameter of {Request.Path}.",
                    Spelling.Suggest(name, parameters.Select(known => known.Name))
                );
            if (isApi && parameter.Type != Parameter.Flag && values.Contains(""))
                throw new RefusalException(
                    "parameter.empty",
                    "It has no value.",
                    "Give one, or leave the parameter out.",
                    name
                );
            if (values.Count > 1 && parameter.Type != Parameter.List)
                throw new RefusalException("parameter.repeated", "It is given more than once.", "Keep one.", name);
            if (
                values.Any(value =>
                    (parameter.HasLines ? value!.ReplaceLineEndings("") : value)
                        .AsSpan()
                        .ContainsAnyInRange('\0', '\x1F')
                )
            )
                throw new RefusalException("parameter.invalid", "It holds a control character.", "Remove it.", name);
        }
        if (parameters.FirstOrDefault(parameter => parameter.IsRequired && Texts(parameter).Count == 0) is { } missing)
            throw new RefusalException("parameter.missing", "It is missing.", missing.Help, missing.Name);
    }

    private static RefusalException Invalid(string text, string wanted) =>
        new("parameter.invalid", $"'{text}' cannot be read.", $"Give {wanted}.");

    /// <summary>A plus that was not escaped arrives as a space.</summary>
    [GeneratedRegex("(?<=:[0-9]{2}(\\.[0-9]+)?) (?=[0-9]{2}(:?[0-9]{2})?$)")]
    private static partial Regex LostPlus();

    private sealed class WhileWanted(CancellationToken gone) : Feedback
    {
        public override Task TrackAsync(string label, Func<Action<long, long>, Task> work) =>
            work((_, _) => gone.ThrowIfCancellationRequested());
    }
}
