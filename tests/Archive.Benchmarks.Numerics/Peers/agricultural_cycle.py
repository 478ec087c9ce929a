"""Backdating, selection and the GDFM in plain numpy: every step is vectorised over series, and no filter inverts a
series-by-series matrix.
"""
import resource
import sys
import time

import numpy as np
from numpy.linalg import eigh, eigvalsh, inv, qr, solve
from scipy.stats import chi2


def smooth(y, seen, loadings, noise, transition, shocks):
    rows, r = len(y), len(transition)
    weighted = loadings / noise[:, None]
    precisions = (seen @ (weighted[:, :, None] * loadings[:, None, :]).reshape(-1, r * r)).reshape(rows, r, r)
    evidence = y @ weighted
    mean, variance, ahead, cross = (
        np.zeros((rows, r)),
        np.zeros((rows, r, r)),
        np.zeros((rows, r, r)),
        np.zeros((rows, r, r)),
    )
    for t in range(rows):
        guess = transition @ mean[t - 1] if t else np.zeros(r)
        ahead[t] = transition @ variance[t - 1] @ transition.T + shocks if t else np.eye(r)
        variance[t] = inv(inv(ahead[t]) + precisions[t])
        mean[t] = guess + variance[t] @ (evidence[t] - precisions[t] @ guess)
    for t in range(rows - 2, -1, -1):
        gain = variance[t] @ transition.T @ inv(ahead[t + 1])
        mean[t] += gain @ (mean[t + 1] - transition @ mean[t])
        variance[t] += gain @ (variance[t + 1] - ahead[t + 1]) @ gain.T
        cross[t + 1] = variance[t + 1] @ gain.T
    return mean, variance, cross


def backdate(published, steps, r=4):
    seen = ~np.isnan(published)
    y = np.nan_to_num((published - np.nanmean(published, 0)) / np.nanstd(published, 0, ddof=1))
    mean = eigh(y @ y.T)[1][:, -r:] * np.sqrt(len(y))
    variance = cross = np.zeros((len(y), r, r))
    for _ in range(steps + 1):
        squares = variance + mean[:, :, None] * mean[:, None, :]
        moments = y.T @ mean
        loadings = solve((seen.T @ squares.reshape(len(y), -1)).reshape(-1, r, r), moments[:, :, None])[:, :, 0]
        noise = np.maximum(((y * y).sum(0) - (loadings * moments).sum(1)) / seen.sum(0), 1e-4)
        lagged = cross[1:].sum(0) + mean[1:].T @ mean[:-1]
        transition = lagged @ inv(squares[:-1].sum(0))
        mean, variance, cross = smooth(
            y, seen, loadings, noise, transition, (squares[1:].sum(0) - transition @ lagged.T) / (len(y) - 1)
        )
    return np.where(seen, y, mean @ loadings.T)


def unit(x):
    x = x - x.mean(0)
    return x / np.linalg.norm(x, axis=0)


def select(published, filled):
    chosen = {0}
    for lag in range(4):
        rows = len(filled) - lag
        panel, counts = unit(filled[:rows]), (~np.isnan(published[:rows])).sum(0)
        members, taken = unit(filled[lag:, :1]), [0]
        while members.shape[1] < rows - 2:
            n = members.shape[1]
            squares = ((qr(members)[0].T @ panel) ** 2).sum(0)
            squares[taken] = 0
            squares[counts < n + 3] = 0
            best = squares.argmax()
            if chi2.sf(-(counts[best] - (n + 2) / 2) * np.log1p(-squares[best]), n) >= 0.05:
                break
            members = np.column_stack([members, panel[:, best]])
            taken.append(best)
        chosen.update(taken)
    return sorted(chosen)


def count_factors(x, most=10):
    rows, series = x.shape
    order, multiples, choices = np.random.default_rng(0).permutation(series), np.arange(1, 501) / 100, []
    for n in np.linspace(0.75 * series, series, 10).astype(int):
        values = eigvalsh(x[:, order[:n]] @ x[:, order[:n]].T)[::-1]
        left = values.sum() - np.r_[0, values[:most].cumsum()]
        penalty = (n + rows) / (n * rows) * np.log(n * rows / (n + rows))
        choices.append((np.log(left) + np.outer(multiples, np.arange(most + 1)) * penalty).argmin(1))
    agreed = np.where(np.std(choices, 0) == 0, choices[0], most)
    runs = ((k, multiples[agreed == k]) for k in range(most - 1, -1, -1))
    return max(1, next(k for k, run in runs if len(run) and run[-1] >= 1.15 * run[0]))


def gdfm(panel):
    x = unit(panel)
    rows, series = x.shape
    q, window = count_factors(x), round(np.sqrt(rows))
    lags = np.arange(-window, window + 1)
    onwards = [x[k:].T @ x[: rows - k] for k in range(window + 1)]
    covariances = np.array([onwards[k] if k >= 0 else onwards[-k].T for k in lags])
    common, commonality = np.zeros(x.shape), np.zeros(series)
    distance = np.subtract.outer(np.arange(rows), np.arange(rows))
    for point in range(window + 1):
        frequency, weight = 2 * np.pi * point / len(lags), (2 if point else 1) / len(lags)
        kernel = (1 - abs(lags) / (window + 1)) * np.exp(-1j * frequency * lags)
        values, vectors = eigh(
            np.tensordot(kernel.real, covariances, 1) + 1j * np.tensordot(kernel.imag, covariances, 1)
        )
        values, vectors = values[-q:], vectors[:, -q:]
        commonality += weight * abs(vectors) ** 2 @ values
        common += (
            weight
            * (((abs(distance) <= window) * np.exp(1j * frequency * distance)) @ (x @ vectors.conj()) @ vectors.T).real
        )
    common = unit(common)
    leads = abs(
        np.array(
            [common[max(k, 0) : rows + min(k, 0), 0] @ common[max(-k, 0) : rows - max(k, 0)] for k in range(-4, 5)]
        )
    ).argmax(0)
    return commonality, leads


def stage(name, work, *arguments):
    start = time.perf_counter()
    result = work(*arguments)
    print(name, time.perf_counter() - start)
    return result


data = np.fromfile(sys.argv[1]).reshape(-1, int(sys.argv[2])).T
complete = stage("backdating", backdate, data, int(sys.argv[3]))
columns = stage("selection", select, data, complete)
print("commonality", stage("gdfm", gdfm, complete[:, columns])[0].mean())
print("selected", len(columns) - 1)
print("megabytes", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3)
