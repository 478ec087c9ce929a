using System.Globalization;
using System.IO.Compression;
using Archive.Core;

namespace Archive.Experiments.Tests;

/// <summary>The real FRED-MD vintages of 2019 and 2020, read with no help from the product's own readers.</summary>
internal static class FredMdVintages
{
    public static IEnumerable<Release> Releases() =>
        Directory
            .GetFiles(Shared.Path("data/fred-md/monthly"), "20??-??.csv.gz")
            .Order(StringComparer.Ordinal)
            .Where(path => Path.GetFileName(path)[..4] is "2019" or "2020")
            .Select(Read);

    private static Release Read(string path)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        var lines = reader.ReadToEnd().Split('\n');
        var rows = lines.Select(line => line.TrimEnd('\r').Split(',')).Where(row => row[0] != "").ToArray();
        var series = Enumerable.Range(1, rows[0].Length - 1).Select(column => ReadSeries(rows, column));
        var month = Path.GetFileName(path)[..7];
        return Lab.Release("fred-md", month, series, Coverage.WholeDataset, Basis.Assumed);
    }

    /// <summary>A column holds the name, the transformation code, and then the months from January 1959.</summary>
    private static SeriesStatement ReadSeries(string[][] rows, int column)
    {
        var values = Array.ConvertAll(rows[2..], row => ParseCell(row[column]));
        var metadata = Metadata.None.With(Metadata.Transformation, rows[1][column]);
        return new SeriesStatement(rows[0][column], Observations.Of(TimePeriod.Month(1959, 1), values), metadata);
    }

    private static double ParseCell(string text) =>
        text == "" ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture);
}
