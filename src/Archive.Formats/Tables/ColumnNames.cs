namespace Archive.Formats.Tables;

/// <summary>
/// The usual names of columns, folded (see <see cref="Cells.Words.Fold"/>), each list in order of preference.
/// </summary>
internal static class ColumnNames
{
    public static readonly string[] Year = ["year", "ano", "yr"];

    public static readonly string[] Month = ["month", "mes", "period", "periodo"];

    public static readonly string[] Quarter = ["quarter", "trimestre", "qtr", "trim"];

    public static readonly string[] Half = ["semestre", "semester", "half"];

    public static readonly string[] Week = ["week", "semana"];

    public static readonly string[] Day = ["day", "dia"];

    /// <summary>The vintage beside a column of periods, and else the period.</summary>
    public static readonly string[] PeriodOrVintage = ["asof", "asofdate", "reportdate"];

    public static readonly string[] Period =
    [
        "period",
        "timeperiod",
        "sasdate",
        "observationdate",
        "periodstartdate",
        "timevalue",
        "valdata",
        "date",
        "dates",
        "data",
        "periodo",
        "refdate",
        "referencedate",
        "referenceperiod",
        "obsdate",
        "time",
        "timeidx",
        "datetime",
        "timestamp",
        "ds",
        "dt",
        "fecha",
        "datum",
        "yearmonth",
        "anomes",
        "mesano",
        "yyyymm",
        "competencia",
        "datahoracotacao",
        "publicationdateandtimeperiod",
        .. Day,
        .. Week,
        "month",
        "mes",
        "trimestremovel",
        .. Quarter,
        .. Half,
        .. Year,
    ];

    /// <summary>The columns that make a table a change log.</summary>
    public static readonly string[] Change = ["published", "seenat", "vintage", "version", "issue", "publishedat"];

    /// <summary>The times at which data were seen, rather than published.</summary>
    public static readonly string[] Sighting =
    [
        "seenat",
        "downloadedat",
        "downloaddate",
        "retrievedat",
        "fetchedat",
        "snapshotdate",
    ];

    public static readonly string[] Vintage =
    [
        .. Change,
        "realtimestart",
        "realtimestartdate",
        "realtimeperiod",
        "pubdate",
        "vintagedate",
        "vintagedates",
        "publicationdate",
        "publisheddate",
        "releasedate",
        "releasedat",
        "revisiondate",
        "validfrom",
        "safra",
        "divulgacao",
        "datadivulgacao",
        "datadedivulgacao",
        "datapublicacao",
        "datadepublicacao",
        .. Sighting,
    ];

    public static readonly string[] VintageEnd = ["realtimeend", "realtimeenddate"];

    public static readonly string[] Value = ["value", "obsvalue", "valor", "valvalor", "observation", "values", "val"];

    public static readonly string[] Series =
    [
        "series",
        "seriesid",
        "seriescode",
        "serie",
        "sercodigo",
        "mnemonic",
        "fredmnemonic",
        "fred",
        "variable",
        "variavel",
        "indicatorcode",
        "indicator",
        "indicador",
        "signal",
        "target",
        "ticker",
        "symbol",
        "code",
        "codigo",
        "uniqueid",
        "id",
        "seriesname",
        "name",
        "nome",
        "item",
    ];

    public static readonly string[] Place =
    [
        "geovalue",
        "location",
        "countrycode",
        "country",
        "pais",
        "geo",
        "refarea",
        "region",
        "regiao",
        "state",
        "uf",
        "estado",
        "tercodigo",
    ];

    public static readonly string[] Frequency = ["frequency", "freq", "frequencia", "periodicidade"];

    public static readonly string[] Delay =
    [
        "delay",
        "delaydays",
        "days",
        "lag",
        "lagdays",
        "publicationlag",
        "atraso",
        "defasagem",
        "dias",
    ];

    /// <summary>The names for each key of <see cref="Core.Metadata"/>.</summary>
    public static readonly (string Key, string[] Names)[] Metadata =
    [
        (
            Core.Metadata.Title,
            [
                "title",
                "titulo",
                "seriesname",
                "sernome",
                "description",
                "descricao",
                "indicatorname",
                "label",
                "name",
                "nome",
            ]
        ),
        (Core.Metadata.Units, ["units", "unit", "unidade", "unidades", "unidadedemedida", "uninome"]),
        (Core.Metadata.Category, ["category", "categoria", "group", "grupo", "temnome"]),
        (Core.Metadata.Transformation, ["transformation", "transform", "tcode", "transformacao"]),
        (Core.Metadata.Source, ["source", "fonte", "fntsigla"]),
        (Core.Metadata.Licence, ["licence", "license", "licenca"]),
    ];

    /// <summary>The column with the first of the names that occurs, or -1.</summary>
    public static int Find(this string[] keys, params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            var column = Array.IndexOf(keys, name);
            if (column >= 0)
                return column;
        }

        return -1;
    }

    /// <summary>The key of the metadata that a column of this folded name holds, or null.</summary>
    public static string? MetadataKey(string name) => Array.Find(Metadata, entry => entry.Names.Contains(name)).Key;
}
