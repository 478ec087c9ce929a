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
        var rows = reader
            .ReadToEnd()
            .Split('\n')
            .Select(line => line.TrimEnd('\r').Split(','))
            .Where(row => row[0] != "")
            .ToArray();
        var series = Enumerable
            .Range(1, rows[0].Length - 1)
            .Select(column => new SeriesStatement(
                rows[0][column],
                Observations.Of(
                    TimePeriod.Month(1959, 1),
                    [
                        .. rows.Skip(2)
                            .Select(row =>
                                row[column] == "" ? double.NaN : double.Parse(row[column], CultureInfo.InvariantCulture)
                            ),
                    ]
                ),
                Metadata.None.With(Metadata.Transformation, rows[1][column])
            ));
        return Lab.Release("fred-md", Path.GetFileName(path)[..7], series, Coverage.WholeDataset, Basis.Assumed);
    }
}
