using Archive.Core;
using Microsoft.Extensions.Primitives;

namespace Archive.Web.Http;

/// <summary>
/// Refuses what a route does not take, since a misspelt or empty <c>as_of</c> would otherwise give today's data without
/// a word.
/// </summary>
internal static class ParameterCheck
{
    public static void Run(HttpRequest request, IReadOnlyList<Parameter> parameters)
    {
        // Forms send their empty fields, so only the API refuses those.
        var refusesEmpty = request.Path.Value!.StartsWith(Links.Api, StringComparison.Ordinal);
        foreach (var (name, values) in request.Query)
        {
            if (!Links.IsTracker(name))
                CheckValues(Find(name, parameters, request.Path), name, values, refusesEmpty);
        }

        foreach (var parameter in parameters)
        {
            if (parameter.IsRequired && request.Query[parameter.Name].All(string.IsNullOrEmpty))
                throw new RefusalException("parameter.missing", "It is missing.", parameter.Help, parameter.Name);
        }
    }

    private static Parameter Find(string name, IReadOnlyList<Parameter> parameters, PathString path)
    {
        foreach (var parameter in parameters)
        {
            if (parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                return parameter;
        }

        throw new RefusalException(
            "parameter.unknown",
            $"'{name}' is not a parameter of {path}.",
            Spelling.Suggest(name, parameters.Select(known => known.Name))
        );
    }

    private static void CheckValues(Parameter parameter, string name, StringValues values, bool refusesEmpty)
    {
        if (refusesEmpty && parameter.Type != ParameterType.Flag && values.Contains(""))
            throw new RefusalException(
                "parameter.empty",
                "It has no value.",
                "Give one, or leave the parameter out.",
                name
            );

        if (values.Count > 1 && parameter.Type != ParameterType.List)
            throw new RefusalException("parameter.repeated", "It is given more than once.", "Keep one.", name);

        foreach (var value in values)
        {
            var text = parameter.Type == ParameterType.Lines ? value!.ReplaceLineEndings("") : value;
            if (text.AsSpan().ContainsAnyInRange('\0', '\x1F'))
                throw new RefusalException("parameter.invalid", "It holds a control character.", "Remove it.", name);
        }
    }
}
