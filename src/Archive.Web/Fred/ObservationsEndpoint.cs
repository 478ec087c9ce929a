using System.Globalization;
using Archive.Core;
using Archive.UseCases.Fred;
using Archive.Web.Api;
using Archive.Web.Http;
using NodaTime;

namespace Archive.Web.Fred;

/// <summary>series/observations, in its four output types.</summary>
internal sealed class ObservationsEndpoint(
    ObservationsParameters query,
    FredPagingParameters paging,
    RequestContext request
)
{
    private const int UsualLimit = 100_000;

    private static readonly LocalDate EarliestObservation = new(1600, 1, 1);

    /// <summary>Numbered as FRED numbers them.</summary>
    private enum OutputType
    {
        ByRealTimePeriod = 1,
        ByVintage = 2,
        ChangesByVintage = 3,
        InitialReleases = 4,
    }

    public static async Task<Reply> ReplyAsync(
        [AsParameters] ObservationsParameters query,
        [AsParameters] FredPagingParameters paging,
        [AsParameters] FredParameters shared,
        RequestContext request
    )
    {
        var document = await new ObservationsEndpoint(query, paging, request).DocumentAsync(shared);
        return document.ToReply(request.Http);
    }

    private async Task<FredDocument> DocumentAsync(FredParameters shared)
    {
        var from = query.ObservationStart.Value;
        var to = query.ObservationEnd.Value;
        var units = query.Units.OneOf("lin", "chg", "ch1", "pch", "pc1", "pca", "cch", "cca", "log");
        var frequency = query.Frequency.Text is null ? null : query.Frequency.OneOf(FredShape.FrequencyCodes);
        var series = await FredSeries.FindAsync(request.Ledger, query.SeriesId.Required, shared.Dataset.Text);
        var shape = new FredShape(units, frequency, query.AggregationMethod.Text);
        var listed = ReadListedDays(shared);
        if (from > to)
            throw new RefusalException(
                "period.range",
                "The observations start after their end.",
                "Swap observation_start and observation_end."
            );

        var realTime = listed is null ? shared.ReadRealTime() ?? series.Today : new(listed[0], listed[^1]);
        series.RequireVintageBy(realTime.End);

        var type = (OutputType)int.Parse(query.OutputType.OneOf("1", "2", "3", "4"), CultureInfo.InvariantCulture);
        var observations = new FredObservations(series, shape, realTime)
        {
            ListedDays = listed,
            From = from,
            To = to,
        };
        var (rows, pageFields) = Arrange(observations, type);
        FredField[] envelope =
        [
            .. FredFields.Of(realTime),
            new("observation_start", from ?? EarliestObservation),
            new("observation_end", to ?? LocalDate.MaxIsoValue),
            new("units", units),
            new("output_type", (int)type),
            new("file_type", FredDocument.WantsJson(request.Http) ? "json" : "xml"),
            .. pageFields,
        ];
        return new("observations", "observation", envelope) { Rows = rows };
    }

    private List<LocalDate>? ReadListedDays(FredParameters shared)
    {
        if (query.VintageDates.Text is not { } text)
            return null;

        var days = text.Split(',', StringSplitOptions.TrimEntries)
            .Select(DayValue.ParseDay)
            .Distinct()
            .Order()
            .ToList();
        if (shared.ReadRealTime() is not null)
            throw new RefusalException(
                "parameter.invalid",
                "A real-time period is given as well.",
                "Send one or the other.",
                query.VintageDates.Name
            );

        return days;
    }

    private Arrangement Arrange(FredObservations observations, OutputType type) =>
        type switch
        {
            OutputType.ByRealTimePeriod => RowForEachValue(observations.ByRealTimePeriod()),
            OutputType.InitialReleases => RowForEachValue(observations.InitialReleases()),
            _ => ColumnForEachVintage(observations, changesOnly: type == OutputType.ChangesByVintage),
        };

    private Arrangement RowForEachValue(IReadOnlyList<FredObservation> observations)
    {
        var page = PageOf(observations);
        request.Limits.CheckCells(page.Rows.Count, TableOutput.AskForPages);
        return new(page.Rows.Select(FredFields.Of), page.Fields);
    }

    private Arrangement ColumnForEachVintage(FredObservations observations, bool changesOnly)
    {
        var grid = observations.ByVintage(changesOnly);
        var page = PageOf(grid.Rows);
        var cells = page.Rows.Sum(row => changesOnly ? row.Changes.Count : (long)grid.Days.Count);
        request.Limits.CheckCells(cells, TableOutput.AskForPages);

        var prefix = query.SeriesId.Required.ToUpperInvariant();
        var names = grid
            .Days.Select(day => $"{prefix}_{day.ToString("yyyyMMdd", CultureInfo.InvariantCulture)}")
            .ToList();
        return new(page.Rows.Select(FieldsOf), page.Fields);

        FredField[] FieldsOf(VintageRow row)
        {
            var values = changesOnly ? row.Changes : row.InEach(grid.Days.Count);
            return [new("date", row.Date), .. values.Select(one => new FredField(names[one.Vintage], one.Value))];
        }
    }

    /// <summary>Without a limit every row is given, since fredapi never asks for a second page.</summary>
    private FredPage<T> PageOf<T>(IReadOnlyList<T> rows) =>
        paging.Apply(rows, query.OrderBy.OneOf("observation_date"), Math.Max(UsualLimit, rows.Count));

    /// <param name="Rows">Made as they are written.</param>
    private sealed record Arrangement(IEnumerable<FredField[]> Rows, FredField[] PageFields);
}
