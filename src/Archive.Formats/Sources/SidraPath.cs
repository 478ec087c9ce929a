using System.Text.RegularExpressions;

namespace Archive.Formats.Sources;

/// <summary>A query of SIDRA, whose path is names and values by turns, as in <c>t/1737/v/63</c>.</summary>
internal sealed partial class SidraPath
{
    private readonly OrderedDictionary<string, string> _parameters;

    private SidraPath(OrderedDictionary<string, string> parameters) => _parameters = parameters;

    public string Periods => _parameters["p"];

    public bool HasAllPeriods => Periods == "all";

    /// <summary>
    /// Asks for all periods, all of Brazil and the most decimals unless the code says otherwise. Null where the code is
    /// faulty.
    /// </summary>
    public static SidraPath? Parse(string code)
    {
        var parts = SplitCode(code);
        if (!IsWellFormed(parts))
            return null;

        var parameters = new OrderedDictionary<string, string>();
        foreach (var pair in parts.Chunk(2))
        {
            // These two could turn off the labels, codes and names, which the reader needs.
            if (pair[0] is not ("h" or "f"))
                parameters[pair[0]] = pair[1];
        }

        var namesTerritory = parameters.Keys.Any(name => name[0] is 'n' or 'g');
        if (!namesTerritory)
            parameters["n1"] = "all";

        parameters.TryAdd("v", "allxp");
        parameters.TryAdd("p", "all");
        parameters.TryAdd("d", "m");
        return new SidraPath(parameters);
    }

    /// <summary>The path as it is sent, with the given periods in place of its own.</summary>
    public string ForPeriods(string periods)
    {
        var pairs = _parameters.Select(pair => $"{pair.Key}/{Escape(pair.Key == "p" ? periods : pair.Value)}");
        return string.Join('/', pairs);
    }

    private static string Escape(string value) => value.Replace(" ", "%20", StringComparison.Ordinal);

    /// <summary>Spells out the short forms: a table, or a table and its variables.</summary>
    private static string[] SplitCode(string code)
    {
        var unescaped = code.Replace("%20", " ", StringComparison.Ordinal);
        var parts = unescaped.Split('/', StringSplitOptions.RemoveEmptyEntries);
        if (parts.Length == 1)
            return ["t", parts[0]];

        if (parts.Length == 2 && parts[0] != "t")
            return ["t", parts[0], "v", parts[1]];

        return parts.FirstOrDefault() == "values" ? parts[1..] : parts;
    }

    private static bool IsWellFormed(string[] parts)
    {
        var startsWithTable = parts.Length >= 2 && parts[0] == "t" && parts[1].All(char.IsAsciiDigit);
        return startsWithTable && parts.Length % 2 == 0 && parts.All(PathPart().IsMatch);
    }

    [GeneratedRegex("^[A-Za-z0-9, -]+$")]
    private static partial Regex PathPart();
}
