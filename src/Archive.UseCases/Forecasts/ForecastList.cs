using Archive.Core;

namespace Archive.UseCases.Forecasts;

internal static class ForecastList
{
    public static Table Of(ExperimentRecords records, ForecastListRequest request) =>
        ListForecasts.Of(records, request);
}
