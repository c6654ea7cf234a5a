"""Processes that start together compile each loop once."""

import subprocess
import sys

SCRIPT = """
import numpy as np
from lidarcheck.checker.measure.core import kernels
print("ready", flush=True)
input()
assert kernels.among(np.arange(4, dtype=np.uint32), np.arange(4) > 1).tolist() == [2, 3]
print(len(kernels.among.stats.cache_misses))
"""


def test_one_process_compiles_and_the_other_waits_for_it(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    processes = [subprocess.Popen([sys.executable, "-c", SCRIPT], **pipes) for _ in range(2)]
    assert [process.stdout.readline() for process in processes] == ["ready\n"] * 2
    for process in processes:
        process.stdin.write("\n")
        process.stdin.flush()
    assert sorted(int(process.communicate()[0]) for process in processes) == [0, 1]
