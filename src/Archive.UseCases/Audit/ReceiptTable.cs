using Archive.Core;

namespace Archive.UseCases.Audit;

/// <summary>The record that a receipt vouches for. A receipt has no time zone, so its times are in UTC.</summary>
internal static class ReceiptTable
{
    private static readonly string[] Columns =
    [
        "id",
        "position",
        "recorded_at",
        "experiment",
        "model",
        "origin",
        "target",
        "period",
        "value",
    ];

    public static Table Of(Receipt receipt)
    {
        var entry = receipt.Entry;
        object?[] result = entry.Event switch
        {
            ForecastRecorded forecast =>
            [
                forecast.Model,
                Moment.At(forecast.Origin),
                forecast.Target,
                forecast.Period,
                forecast.Result.Value,
            ],
            AnalysisRecorded analysis => [analysis.Name, Moment.At(analysis.Origin), null, null, null],
            _ => throw new ArgumentException("A receipt is for a forecast or an analysis.", nameof(receipt)),
        };
        object?[] row =
        [
            entry.Event.RecordId,
            entry.Position,
            Moment.At(entry.RecordedAt),
            entry.Event.Subject,
            .. result,
        ];
        return new Table("record", Columns, [row]) { Title = "The record" };
    }
}
