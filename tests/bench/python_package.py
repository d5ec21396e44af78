"""The Python package's targets, each as a ratio within one run.

    /usr/bin/python3 tests/bench/python_package.py BUILD
"""
import os
import pathlib
import random
import sys
import tempfile
import time

import h5py
import pandas as pd

sys.path.insert(0, os.path.abspath(f"{sys.argv[1]}/python"))
import fairgrid  # noqa: E402


def timed(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def run(name, count, algorithm):
    return fairgrid.run({"name": name, "problem": "machine-covering", "algorithms": [algorithm],
                         "instances": [{"n": 4, "m": 2, "count": count}]}, quiet=True)


def functions():
    pathlib.Path("idle.py").write_text(
        "import numpy\ndef solve(instance, run): return [0, 1, 0, 1]\n"
        "if __name__ == '__main__': print('{\"solution\": [0, 1, 0, 1]}')\n")
    cold = timed(lambda: run("cold", 50, {"label": "x", "command": [sys.executable, "idle.py"]}))
    warm = timed(lambda: run("warm", 2000, {"label": "x", "function": "idle.py:solve"}))
    print(f"a function takes {warm / 2:.2f} ms a run, and a command {cold / 50 / warm * 2000:.0f} "
          "times as long")


def balance():
    """The bare call has the instance's text ready, and its result is not looked at."""
    sizes = random.Random(1).choices(range(1, 100), k=20)
    text = f'{{"machines": 3, "sizes": {sizes}}}'
    calls = (lambda: fairgrid.balance(sizes, 3).groups,
             lambda: fairgrid._core.solve("balance", None, text, "", {}, None, "0"))
    whole, bare = (sorted(timed(call) for _ in range(4000))[2000] * 1e6 for call in calls)
    print(f"balance takes {whole:.0f} µs, or {whole - bare:.0f} more than the bare call into C++")


def load():
    def by_hand():
        with h5py.File("results/many.h5") as file:
            runs = pd.DataFrame(file["runs"][:])
        for name in runs.select_dtypes(object):
            runs[name] = runs[name].str.decode("utf-8")

    run("many", 10**6, {"name": "lpt"})
    ours, theirs = (min(timed(reader) for _ in range(3))
                    for reader in (lambda: fairgrid.load("results/many.h5").runs, by_hand))
    print(f"a million rows load in {ours:.2f} s, {ours / theirs:.2f} times h5py and pandas")


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for part in sys.argv[2:] or ["functions", "balance", "load"]:
        globals()[part]()
