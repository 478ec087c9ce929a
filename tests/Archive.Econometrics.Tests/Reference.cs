using System.Globalization;
using System.Text.Json.Nodes;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests;

/// <summary>One case of tests/Reference: its input columns, its expected values and its tolerance.</summary>
internal sealed class Reference
{
    private readonly Lazy<string[][]> _cells;

    private Reference(string name)
    {
        Json = JsonNode.Parse(File.ReadAllText(Repository.ReferenceCase($"{name}/expected.json")));
        _cells = new(() =>
            [.. File.ReadLines(Repository.ReferenceCase($"{name}/input.csv")).Select(line => line.Split(','))]
        );
    }

    /// <summary>All of expected.json.</summary>
    public JsonNode Json { get; }

    /// <summary>The input's column names.</summary>
    public string[] Names => _cells.Value[0];

    /// <summary>A node under "values", by keys and indices joined with slashes: "lasso/path/3".</summary>
    public JsonNode this[string path]
    {
        get
        {
            var node = Json["values"];
            foreach (var key in path.Split('/'))
            {
                node = node is JsonArray ? node[int.Parse(key)] : node[key];
                if (node is null)
                    throw new KeyNotFoundException($"No {key} in {path}.");
            }

            return node;
        }
    }

    public static Reference Load(string name) => new(name);

    /// <summary>A number, a list or a list of rows, flattened row by row. Null is NaN.</summary>
    public static double[] Flatten(JsonNode node)
    {
        if (node is JsonArray list)
            return [.. list.SelectMany(Flatten)];

        return [node is null ? double.NaN : (double)node];
    }

    /// <summary>The path of each item of a list, which must have some.</summary>
    public string[] ItemPaths(string path)
    {
        var items = this[path].AsArray();
        Assert.NotEmpty(items);
        return [.. Enumerable.Range(0, items.Count).Select(index => $"{path}/{index}")];
    }

    public string[] Text(string column)
    {
        Assert.Contains(column, Names);
        var index = Array.IndexOf(Names, column);
        return [.. _cells.Value.Skip(1).Select(row => row[index])];
    }

    /// <summary>An input column. An empty cell is NaN.</summary>
    public double[] Column(string name) =>
        Array.ConvertAll(Text(name), cell =>
            cell == "" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture)
        );

    public Matrix Columns(params IEnumerable<string> names) => Matrix.FromColumns([.. names.Select(Column)]);

    public Matrix ColumnsExcept(params string[] names) => Columns(Names.Except(names));

    public double Number(string path) => (double)this[path];

    public int Integer(string path) => (int)Number(path);

    public double[] Vector(string path) => Flatten(this[path]);

    public int[] Integers(string path) => Array.ConvertAll(Vector(path), value => (int)value);

    public Matrix Table(string path) => Matrix.FromRows([.. this[path].AsArray().Select(Flatten)]);

    public void Check(string path, double actual, double? abs = null, double? rel = null) =>
        Check(path, [actual], abs, rel);

    public void Check(string path, Matrix actual, double? abs = null, double? rel = null) =>
        Check(path, actual.Transpose().Data, abs, rel);

    public void Check(string path, IEnumerable<double> actual, double? abs = null, double? rel = null) =>
        Close(Vector(path), actual, path, abs, rel);

    /// <summary>
    /// Asserts |actual - expected| &lt;= abs + rel |expected|, by default with the case's own tolerance. NaN matches
    /// only NaN.
    /// </summary>
    public void Close(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        string label = "value",
        double? abs = null,
        double? rel = null
    )
    {
        double[] wanted = [.. expected];
        double[] got = [.. actual];
        Assert.True(wanted.Length == got.Length, $"{label}: expected {wanted.Length} values, got {got.Length}.");
        Assert.True(wanted.Length > 0, $"{label}: there is nothing to compare.");

        var absolute = abs ?? (double)Json["tolerance"]["abs"];
        var relative = rel ?? (double)Json["tolerance"]["rel"];
        for (var i = 0; i < wanted.Length; i++)
        {
            var tolerance = absolute + relative * Math.Abs(wanted[i]);
            var matches = wanted[i].Equals(got[i]) || Math.Abs(got[i] - wanted[i]) <= tolerance;
            if (!matches)
                Assert.Fail($"{label}[{i}]: expected {wanted[i]:R}, got {got[i]:R}.");
        }
    }
}
