using Archive.Core;

namespace Archive.UseCases.Audit;

/// <summary>The record that a receipt vouches for, for people to read. A receipt has no time zone, so its times are in UTC.</summary>
internal static class ReceiptTable
{
    public static Table Of(Receipt receipt) =>
        new(
            "record",
            ["id", "position", "recorded_at", "experiment", "model", "origin", "target", "period", "value"],
            [
                [
                    receipt.Entry.Event.RecordId,
                    receipt.Entry.Position,
                    Moment.At(receipt.Entry.RecordedAt),
                    receipt.Entry.Event.Subject,
                    .. receipt.Entry.Event switch
                    {
                        ForecastRecorded forecast => new object?[]
                        {
                            forecast.Model,
                            Moment.At(forecast.Origin),
                            forecast.Target,
                            forecast.Period,
                            forecast.Result.Value,
                        },
                        AnalysisRecorded analysis => [analysis.Name, Moment.At(analysis.Origin), null, null, null],
                        _ => throw new ArgumentException(
                            "A receipt is for a forecast or an analysis.",
                            nameof(receipt)
                        ),
                    },
                ],
            ]
        )
        {
            Title = "The record",
        };
}
