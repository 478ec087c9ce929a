using System.Globalization;

namespace Archive.Core;

/// <summary>
/// Reads the lines of a proof, each a name, a space and a value. What is not as expected gives an
/// <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class ProofLines(string text)
{
    // No tree that a position can count is deeper.
    private const int MaxHashes = 64;

    private int _at;
    private int _line;

    public void Title(string title)
    {
        if (Next(title) != "")
            throw Damaged(title);
    }

    public T Value<T>(string name, Func<string, T> parse)
    {
        try
        {
            return parse(Next(name + " "));
        }
        catch (Exception failure) when (failure is FormatException or OverflowException)
        {
            throw Damaged(name);
        }
    }

    public long Count(string name) =>
        Value(name, digits => long.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture));

    public byte[] Bytes(string name) => Value(name, Convert.FromBase64String);

    public Digest Hash(string name) => Digest.FromBytes(Value(name, Convert.FromHexString));

    /// <summary>The hashes on the lines of that name that come next.</summary>
    public Digest[] Hashes(string name)
    {
        var hashes = new List<Digest>();
        while (hashes.Count < MaxHashes && text.AsSpan(_at).StartsWith(name + " ", StringComparison.Ordinal))
            hashes.Add(Hash(name));
        return [.. hashes];
    }

    private string Next(string start)
    {
        var from = _at;
        var end = text.IndexOf('\n', _at);
        _line++;
        if (end < 0)
            throw new InvalidDataException($"It is cut short at line {_line}, or has lost the line feed at its end.");

        if (!text.AsSpan(from).StartsWith(start, StringComparison.Ordinal))
            throw Damaged(start.TrimEnd());

        _at = end + 1;
        return text[(from + start.Length)..end];
    }

    private InvalidDataException Damaged(string name) => new($"Line {_line} is not a sound '{name}' line.");
}
