"""usage: reading.py FOLDER   Seconds for pandas to read FRED-MD's files, scaled from every tenth."""
import sys
import time

import fred_files

paths = [path for _, path in fred_files.files(sys.argv[1])]
sample = paths[5::10]
fred_files.read(sample[0])
start = time.perf_counter()
for path in sample:
    fred_files.read(path)
print("seconds", (time.perf_counter() - start) * len(paths) / len(sample))
