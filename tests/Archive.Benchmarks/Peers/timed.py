"""usage: timed.py REPEATS COMMAND...   Prints the median wall-clock seconds and peak megabytes of the command."""
import os
import statistics
import subprocess
import sys
import time

runs = []
for _ in range(int(sys.argv[1])):
    start = time.perf_counter()
    child = subprocess.Popen(sys.argv[2:], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    runs.append((time.perf_counter() - start, usage.ru_maxrss / 1024))
    if status:
        sys.exit(f"The command ended with status {status}.")
print(*(statistics.median(column) for column in zip(*runs)))
