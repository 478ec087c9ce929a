using Microsoft.VisualBasic.FileIO;

namespace Archive.Testing;

/// <summary>How a process ended.</summary>
internal sealed record Outcome(int Exit, string Output, string Errors)
{
    /// <summary>The output as CSV, read by a parser that is not the product's.</summary>
    public List<Dictionary<string, string>> Rows => Csv(Output);

    public static List<Dictionary<string, string>> Csv(string text)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","], TrimWhiteSpace = false };
        var header = parser.ReadFields();
        var rows = new List<Dictionary<string, string>>();
        while (parser.ReadFields() is { } fields)
            rows.Add(header.Zip(fields).ToDictionary());
        return rows;
    }

    /// <summary>Itself, if it ended with that code; else it throws with all that the process printed.</summary>
    public Outcome Expect(int exit = 0) =>
        Exit == exit ? this : throw new InvalidOperationException($"Expected exit {exit}. {this}");

    /// <summary>Those columns of each row, joined by commas.</summary>
    public string[] Columns(params string[] names) =>
        [.. Rows.Select(row => string.Join(',', names.Select(name => row[name])))];

    public override string ToString() => $"Exit {Exit}.\n{Errors}{Output[..Math.Min(Output.Length, 2000)]}";
}
