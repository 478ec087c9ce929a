"""Times statsmodels and numpy. Each line of the file is a series: growth, the quarterly series, then the monthly ones.
"""
import contextlib
import sys
import time
import warnings

import numpy as np
import pandas as pd
import statsmodels.api as sm

warnings.simplefilter("ignore")
with open(sys.argv[1]) as lines:
    growth, quarterly, *monthly = [np.array(line.split(","), float) for line in lines]


def timed(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def em_step(factors, lags, persistent):
    months = pd.DataFrame(
        np.transpose(monthly), pd.period_range("1990-01", periods=len(quarterly), freq="M")
    ).add_prefix("m")
    quarters = pd.DataFrame({"q": quarterly[2::3]}, pd.period_range("1990Q1", periods=len(quarterly) // 3, freq="Q"))
    model = sm.tsa.DynamicFactorMQ(
        months,
        endog_quarterly=quarters,
        factor_multiplicities=factors,
        factor_orders=lags,
        idiosyncratic_ar1=persistent,
    )
    step, seconds = model._em_iteration, []

    def recorded(*arguments, **options):
        taken, result = timed(lambda: step(*arguments, **options))
        seconds.append(taken)
        return result

    model._em_iteration = recorded
    model.fit_em(maxiter=2, tolerance=0, return_params=True)
    return min(seconds)


def sup_wald(y, x, q, draws):
    """The sample's statistic, then each draw's."""
    n, k = x.shape
    residuals = y - x @ np.linalg.lstsq(x, y, rcond=None)[0]
    targets = np.column_stack([y, residuals[:, None] * np.random.default_rng(0).standard_normal((n, draws))])
    largest, fewest = np.zeros(draws + 1), int(np.ceil(0.15 * n))
    for threshold in np.sort(q)[fewest - 1 : n - fewest]:
        gap, covariance = 0, 0
        for sign, rows in ((1, q <= threshold), (-1, q > threshold)):
            side, hat = targets[rows], np.linalg.pinv(x[rows])
            b = hat @ side
            gap += sign * b.T
            covariance += ((side - x[rows] @ b) ** 2).T @ (hat[:, None] * hat).reshape(k * k, -1).T
        largest = np.maximum(
            largest, (gap * np.linalg.solve(covariance.reshape(-1, k, k), gap[..., None])[..., 0]).sum(1)
        )
    return largest


def fastest(work):
    return min((timed(work) for _ in range(3)), key=lambda run: run[0])


def markov(**options):
    return (
        sm.tsa.MarkovRegression(growth[2:], 2, exog=growth[1:-1], switching_variance=True)
        .fit(cov_type="none", **options)
        .llf
    )


def searches():
    """Three searches that finish: some random starts end in an exception."""
    finished = []
    for seed in range(20):
        np.random.seed(seed)
        with contextlib.suppress(RuntimeError, np.linalg.LinAlgError):
            finished.append(timed(lambda: markov(search_reps=10)))
        if len(finished) == 3:
            break
    return min(seconds for seconds, _ in finished), np.nanmax([likelihood for _, likelihood in finished])


for errors in ("white-noise", "AR(1)"):
    print("em", errors, em_step(4, 2, errors == "AR(1)"))
design = np.column_stack([np.ones(len(growth) - 2), growth[1:-1], growth[:-2]])
seconds, statistics = fastest(lambda: sup_wald(growth[2:], design, growth[1:-1], int(sys.argv[2])))
print("threshold", seconds)
print("sup-wald", statistics[0])
seconds, likelihood = searches()
print("markov searched", seconds)
print("markov likelihood", likelihood)
print("markov once", fastest(markov)[0])
