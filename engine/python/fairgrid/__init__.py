"""Run experiments, read their results, and solve or balance single instances.

    results = fairgrid.run("job.toml", ranks=8)     # or fairgrid.load("results/job.h5")
    results.table(by=["n"], metric="gap")
    fairgrid.balance({"a": 3, "b": 2, "c": 2}, machines=2).groups
"""
from ._balance import Split, balance
from ._core import InputError, __version__
from ._function import Run
from ._jobs import run
from ._results import Plot, Results, load
from ._solve import Answer, solve

__all__ = ["Answer", "InputError", "Plot", "Results", "Run", "Split", "__version__", "balance",
           "load", "run", "solve"]
