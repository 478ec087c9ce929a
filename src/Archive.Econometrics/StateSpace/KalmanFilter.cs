using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.StateSpace;

/// <summary>
/// The Kalman filter and smoother. Cells are taken in one at a time, so any of them may be missing (NaN) and no matrix
/// is inverted.
/// </summary>
internal sealed class KalmanFilter
{
    private readonly StateSpaceModel _model;
    private readonly double[] _mean;
    private readonly double[] _nextMean;
    private readonly double[] _design;
    private readonly double[] _covarianceWithCell;
    private readonly Matrix _covariance;
    private readonly Matrix _transitionTimesCovariance;
    private readonly List<FilteredRow>? _rows;

    private KalmanFilter(StateSpaceModel model, Matrix data, bool keepRows)
    {
        var size = model.InitialMean.Length;
        _model = model;
        _mean = [.. model.InitialMean];
        _covariance = model.InitialCovariance.Copy();
        _rows = keepRows ? [] : null;
        _nextMean = new double[size];
        _design = new double[size];
        _covarianceWithCell = new double[size];
        _transitionTimesCovariance = new Matrix(size, size);

        var isCorrelated = HasCorrelatedNoise(model.Noise, data.Columns);
        for (var t = 0; t < data.Rows; t++)
        {
            _rows?.Add(new(Current, []));
            if (isCorrelated)
                ObserveCorrelated(data.Row(t), model.Design(t));
            else
                for (var cell = 0; cell < data.Columns; cell++)
                    Observe(data[t, cell], model.Design(t), cell, model.Noise[cell, cell]);

            if (_rows is not null)
                _rows[t].Filtered = Current;

            Predict();
        }
    }

    public double LogLikelihood { get; private set; }

    /// <summary>The prediction for the row after the last.</summary>
    public StateEstimate Next => Current;

    private StateEstimate Current => new([.. _mean], _covariance.Copy());

    /// <summary>Observations in rows.</summary>
    public static KalmanFilter Run(StateSpaceModel model, Matrix data) => new(model, data, keepRows: true);

    /// <summary>The likelihood alone, for searches.</summary>
    public static double LogLikelihoodOf(StateSpaceModel model, Matrix data) =>
        new KalmanFilter(model, data, keepRows: false).LogLikelihood;

    /// <summary>The state at a row, given that row and those before.</summary>
    public StateEstimate Filtered(int row) => _rows![row].Filtered!;

    /// <summary>The state at each row, given all rows.</summary>
    public StateEstimate[] Smooth()
    {
        var size = _mean.Length;
        var smoothed = new StateEstimate[_rows!.Count];

        // Durbin and Koopman's r and N: the weighted sum of the later innovations, and its variance.
        var later = new double[size];
        var laterVariance = new Matrix(size, size);
        for (var t = smoothed.Length - 1; t >= 0; t--)
        {
            foreach (var cell in Enumerable.Reverse(_rows[t].Cells))
            {
                var kept = Matrix.Create(size, size, (i, j) =>
                    (i == j ? 1 : 0) - cell.CovarianceWithState[i] * cell.Design[j] / cell.Variance
                );
                later = kept.TransposeTimes(later);
                Vectors.Axpy(cell.Innovation / cell.Variance, cell.Design, later);
                laterVariance =
                    kept.TransposeTimes(laterVariance * kept)
                    + Matrix.FromColumns(cell.Design).RowGram() / cell.Variance;
            }

            var (predicted, covariance) = _rows[t].Predicted;
            var mean = covariance * later;
            Vectors.Axpy(1, predicted, mean);
            smoothed[t] = new(mean, covariance - covariance * laterVariance * covariance);

            later = _model.Transition.TransposeTimes(later);
            laterVariance = _model.Transition.TransposeTimes(laterVariance * _model.Transition);
        }

        return smoothed;
    }

    private static bool HasCorrelatedNoise(Matrix noise, int cells)
    {
        for (var index = 0; index < noise.Data.Length; index++)
        {
            var isOnDiagonal = index % (cells + 1) == 0;
            if (!isOnDiagonal && noise.Data[index] != 0)
                return true;
        }

        return false;
    }

    /// <summary>Rotates the row's observed cells into ones with independent noise of variance 1.</summary>
    private void ObserveCorrelated(double[] row, Matrix design)
    {
        int[] seen = [.. Enumerable.Range(0, row.Length).Where(cell => !double.IsNaN(row[cell]))];
        if (seen.Length == 0)
            return;

        var noise = Cholesky.Of(_model.Noise.SelectRows(seen).SelectColumns(seen));
        var values = Array.ConvertAll(seen, cell => row[cell]);
        var rotated = noise.SolveLower(design.SelectRows(seen));
        noise.SolveLowerInPlace(values);
        LogLikelihood -= noise.LogDeterminant / 2;
        for (var cell = 0; cell < seen.Length; cell++)
            Observe(values[cell], rotated, cell, 1);
    }

    private void Observe(double value, Matrix design, int cell, double noise)
    {
        if (double.IsNaN(value))
            return;

        var size = _mean.Length;
        var innovation = value;
        var variance = noise;
        for (var i = 0; i < size; i++)
            _design[i] = design[cell, i];

        for (var i = 0; i < size; i++)
        {
            var sum = 0.0;
            for (var j = 0; j < size; j++)
                sum += _covariance[j, i] * _design[j];

            _covarianceWithCell[i] = sum;
            innovation -= _design[i] * _mean[i];
            variance += _design[i] * sum;
        }

        var precision = 1 / variance;
        for (var i = 0; i < size; i++)
        {
            _mean[i] += _covarianceWithCell[i] * innovation * precision;
            for (var j = 0; j < size; j++)
                _covariance[j, i] -= _covarianceWithCell[i] * _covarianceWithCell[j] * precision;
        }

        LogLikelihood += Normal.LogDensity(0) - (PortableMath.Log(variance) + innovation * innovation * precision) / 2;
        _rows?[^1].Cells.Add(new([.. _design], [.. _covarianceWithCell], innovation, variance));
    }

    private void Predict()
    {
        var size = _mean.Length;
        var transition = _model.Transition;
        for (var i = 0; i < size; i++)
        {
            _nextMean[i] = _model.Drift[i];
            for (var j = 0; j < size; j++)
            {
                _nextMean[i] += transition[i, j] * _mean[j];
                var sum = 0.0;
                for (var k = 0; k < size; k++)
                    sum += transition[i, k] * _covariance[k, j];

                _transitionTimesCovariance[i, j] = sum;
            }
        }

        for (var i = 0; i < size; i++)
        {
            _mean[i] = _nextMean[i];
            for (var j = 0; j <= i; j++)
            {
                var sum = _model.Shocks[i, j];
                for (var k = 0; k < size; k++)
                    sum += _transitionTimesCovariance[i, k] * transition[j, k];

                _covariance[i, j] = sum;
                _covariance[j, i] = sum;
            }
        }
    }

    /// <summary>What the smoother needs of one observed cell.</summary>
    private sealed record CellUpdate(double[] Design, double[] CovarianceWithState, double Innovation, double Variance);

    private sealed record FilteredRow(StateEstimate Predicted, List<CellUpdate> Cells)
    {
        public StateEstimate? Filtered { get; set; }
    }
}
