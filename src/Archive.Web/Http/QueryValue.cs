using System.Collections.Concurrent;
using System.Reflection;
using Archive.Core;
using Microsoft.Extensions.Primitives;

namespace Archive.Web.Http;

/// <summary>
/// What a request gave for one parameter. The platform's own binding answers a bad value with a bare 400; this is
/// parsed when a handler reads it, and refused with the parameter's name and a mend.
/// </summary>
internal abstract class QueryValue
{
    private static readonly ConcurrentDictionary<MemberInfo, string> Names = new();

    public string Name { get; protected init; } = "";

    public virtual ParameterType Type => ParameterType.Text;

    /// <summary>Null when it is absent or, as forms send it, empty.</summary>
    public string? Text => Given.Count == 1 && Given[0] != "" ? Given[0] : null;

    protected StringValues Given { get; init; }

    /// <summary>The text as <paramref name="parse"/> reads it, with the name as the place of any refusal.</summary>
    public T? Parse<T>(Func<string, T> parse)
        where T : struct
    {
        try
        {
            return Text is { } text ? parse(text) : null;
        }
        catch (RefusalException refused)
        {
            throw new RefusalException(refused.Refusal with { Place = Name });
        }
    }

    protected static string NameOf(ParameterInfo parameter) =>
        Names.GetOrAdd(parameter.Member, static member => member.GetCustomAttribute<QueryAttribute>()!.Name);

    protected static RefusalException Invalid(string text, string wanted) =>
        new("parameter.invalid", $"'{text}' cannot be read.", $"Give {wanted}.");
}

/// <inheritdoc />
internal abstract class QueryValue<TSelf> : QueryValue
    where TSelf : QueryValue<TSelf>, new()
{
    public static TSelf Of(HttpRequest request, string name) => new() { Name = name, Given = request.Query[name] };

    public static ValueTask<TSelf?> BindAsync(HttpContext context, ParameterInfo parameter) =>
        new(Of(context.Request, NameOf(parameter)));
}
