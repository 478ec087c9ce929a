"""usage: whole_job.py FOLDER MONTH...

What a researcher would write instead of using Archive: two targets, three horizons and five models on FRED-MD
vintages, from files to scores. Origins run in parallel, one to a core. Prints the seconds for all of them, without
the time to load the libraries.
"""
import itertools
import os
import subprocess
import sys
import tempfile
import time
from multiprocessing import Pool

import numpy as np
import pandas as pd
import statsmodels.api as sm
from sklearn.ensemble import RandomForestRegressor

import fred_files

TARGETS, HORIZONS, WINDOW, LAGS, FACTORS = ("CPIAUCSL", "INDPRO"), (0, 2, 11), 240, 4, 4
FILES = dict(fred_files.files(sys.argv[1]))
LASSO = """suppressMessages(library(glmnet))
for (file in commandArgs(TRUE)) {
  d <- as.matrix(data.table::fread(file)); n <- nrow(d) - 1; fit <- glmnet(d[1:n, -1], d[1:n, 1])
  best <- which.min(n * log(deviance(fit) / n) + (fit$df + 1) * log(n))
  cat(predict(fit, d[n + 1, -1, drop = FALSE])[best], "\\n")
}"""


def transformed(values, code):
    if code == 7:
        return values.pct_change(fill_method=None).diff()
    values = np.log(values.where(values > 0)) if code >= 4 else values
    for _ in range(int(code - 1) % 3):
        values = values.diff()
    return values


def growth(table, target):
    return 100 * np.log(table[target]).diff().dropna()


def panel(codes, table, target):
    columns = {}
    for name in table.columns.drop(target):
        values = transformed(table[name], codes[name])
        values = values.loc[: values.last_valid_index()].iloc[-WINDOW:]
        if len(values) == WINDOW and values.isna().mean() <= 0.1 and values.std() > 0:
            columns[name] = ((values - values.mean()) / values.std()).fillna(0).to_numpy()
    return pd.DataFrame(columns).to_numpy()


def lagged(columns):
    return np.hstack([columns[LAGS - 1 - lag : len(columns) - lag] for lag in range(LAGS)])


def ols(x, y, now):
    return sm.OLS(y, sm.add_constant(x)).fit().params @ np.r_[1, now]


def complete_subsets(own, x, y, own_now, now):
    controls = sm.add_constant(own)
    effects = np.linalg.lstsq(controls, np.c_[y, x], rcond=None)[0]
    rest, rest_now = np.c_[y, x] - controls @ effects, np.r_[0, now] - np.r_[1, own_now] @ effects
    best = 1 + np.argsort(-np.abs(rest[:, 0] @ rest[:, 1:]) / np.linalg.norm(rest[:, 1:], axis=0))[:20]
    gram, moments = rest[:, best].T @ rest[:, best], rest[:, best].T @ rest[:, 0]
    subsets = np.array(list(itertools.combinations(range(20), 4)))
    slopes = np.linalg.solve(gram[subsets[:, :, None], subsets[:, None, :]], moments[subsets][..., None])[..., 0]
    return -rest_now[0] + (slopes * rest_now[best][subsets]).sum(1).mean()


def forecasts(month):
    codes, table = fred_files.read(FILES[month])
    rows, lasso_rows = [], []
    with tempfile.TemporaryDirectory() as folder:
        for target in TARGETS:
            y, predictors = growth(table, target).iloc[-WINDOW:], panel(codes, table, target)
            factors = np.linalg.svd(predictors, full_matrices=False)[0][:, :FACTORS]
            own, others = lagged(y.to_numpy()[:, None]), lagged(np.c_[factors, predictors])
            indexes, everything = np.c_[own, factors[LAGS - 1 :]], np.c_[own, others]
            for horizon in HORIZONS:
                steps = (month + horizon - y.index[-1]).n
                future, key = y.to_numpy()[LAGS - 1 + steps :], (target, horizon, month + horizon)
                forest = RandomForestRegressor(500, max_features=1 / 3, min_samples_split=6, random_state=0).fit(
                    everything[:-steps], future
                )
                rows += [
                    ("ar", *key, ols(own[:-steps], future, own[-1])),
                    ("di", *key, ols(indexes[:-steps], future, indexes[-1])),
                    ("csr", *key, complete_subsets(own[:-steps], others[:-steps], future, own[-1], others[-1])),
                    ("forest", *key, forest.predict(everything[-1:])[0]),
                ]
                lasso_rows.append((key, f"{folder}/{len(lasso_rows)}.csv"))
                np.savetxt(
                    lasso_rows[-1][1],
                    np.r_[np.c_[future, everything[:-steps]], [np.r_[0, everything[-1]]]],
                    delimiter=",",
                    fmt="%.10g",
                )
        values = subprocess.run(
            ["Rscript", "-e", LASSO, *(path for _, path in lasso_rows)], check=True, capture_output=True, text=True
        ).stdout.split()
    return rows + [("lasso", *key, float(value)) for (key, _), value in zip(lasso_rows, values)]


if __name__ == "__main__":
    start = time.perf_counter()
    with Pool(os.cpu_count()) as pool:
        made = pd.DataFrame(
            sum(pool.map(forecasts, [pd.Period(month, "M") for month in sys.argv[2:]], chunksize=1), []),
            columns=["model", "target", "horizon", "period", "value"],
        )
    first = {period: fred_files.read(FILES[period + 1])[1] for period in made.period.unique()}
    made["error"] = made.value - [
        growth(first[period], target)[period] for target, period in zip(made.target, made.period)
    ]
    scores = made.groupby(["model", "target", "horizon"]).error.apply(lambda errors: np.sqrt((errors**2).mean()))
    assert scores.notna().all() and len(scores) == 30
    print("seconds", time.perf_counter() - start)
