"""usage: vintages.py FOLDER CHANGES.csv Times pandas at differencing the vintages, and at rebuilding a panel from the
changes, which it also writes.
"""
import statistics
import sys
import time

import numpy as np
import pandas as pd

import fred_files

start = time.perf_counter()
parts, before, numbers = [], pd.DataFrame(), {}
for vintage, (month, path) in enumerate(fred_files.files(sys.argv[1])):
    table = fred_files.read(path)[1].reset_index(drop=True)
    now, old = table.align(before)
    new, was = now.to_numpy(float), old.to_numpy(float)
    rows, columns = np.nonzero((new != was) & ~(np.isnan(new) & np.isnan(was)))
    series = np.array([numbers.setdefault(name, len(numbers)) for name in now.columns])
    parts.append(
        pd.DataFrame({"series": series[columns], "period": rows, "vintage": vintage, "value": new[rows, columns]})
    )
    before = table
changes = pd.concat(parts, ignore_index=True)
print("import", time.perf_counter() - start)
changes.sort_values(["series", "period", "vintage"]).to_csv(sys.argv[2], index=False, header=False)


def by_duplicates(known):
    return known.drop_duplicates(["series", "period"], keep="last").pivot(
        index="period", columns="series", values="value"
    )


def by_groups(known):
    return known.groupby(["period", "series"])["value"].last().unstack()


def seconds(rebuild, vintage):
    start = time.perf_counter()
    rebuild(changes[changes.vintage <= vintage])
    return time.perf_counter() - start


print(
    "panel",
    min(statistics.median(seconds(rebuild, v) for v in range(7, 299, 15)) for rebuild in (by_duplicates, by_groups)),
)
