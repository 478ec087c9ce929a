"""Usage: learning.py FILE ROWS forest TREES | components. FILE holds doubles, column after column, the target first."""
import statistics
import sys
import time

import numpy as np
from scipy.linalg import eigh
from sklearn.ensemble import RandomForestRegressor

table = np.fromfile(sys.argv[1]).reshape(-1, int(sys.argv[2])).T
y, x = table[:, 0], table[:, 1:]


def seconds(work, repeats):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times)


def components(count=8):
    z = (x - x.mean(0)) / x.std(0, ddof=1)
    wide = z.shape[1] > z.shape[0]
    gram = z @ z.T if wide else z.T @ z
    values, vectors = eigh(gram, subset_by_index=[len(gram) - count, len(gram) - 1], check_finite=False)
    return z @ (z.T @ vectors / np.sqrt(values) if wide else vectors)


if sys.argv[3] == "forest":
    trees = int(sys.argv[4])
    forest = RandomForestRegressor(trees, max_features=x.shape[1] // 3, min_samples_split=6, random_state=1)
    print("forest", seconds(lambda: forest.fit(x, y).predict(x[-1:]), 1) * 500 / trees)
else:
    print("gram", seconds(lambda: x.T @ x, 15))
    print("components", seconds(components, 15))
