namespace Archive.Econometrics.ForecastTests;

internal readonly record struct AccuracyTestResult(double Statistic, double P);
