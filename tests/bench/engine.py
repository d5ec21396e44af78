"""The engine's and the report's targets, each as a ratio within one run.

    tests/support/isolated.sh /usr/bin/python3 tests/bench/engine.py BUILD [PART...]

With RELEASE naming the program of an earlier release, the part `release` runs beside it.
"""
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import time

import h5py
import pandas as pd

BUILD = pathlib.Path(sys.argv[1]).resolve()
FAIRGRID = BUILD / "fairgrid"
SLEEPY = BUILD / "tests" / "fairgrid_faulty"
MAIN_JOB = pathlib.Path(__file__).resolve().parents[2] / "jobs" / "machine-covering.toml"


def timed(*words):
    """Seconds, and the largest process's megabytes."""
    start = time.perf_counter()
    with open("log", "w") as log:
        process = subprocess.Popen([str(word) for word in words], stdout=log, stderr=log)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, pathlib.Path("log").read_text()
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def on(ranks, program=FAIRGRID):
    return "mpirun", "--oversubscribe", "-n", ranks, program


def dispatch_seconds():
    return float(re.search(r"runs? in ([\d.]+) s", pathlib.Path("log").read_text())[1])


def write_job(name, instances, algorithms):
    pathlib.Path(f"{name}.toml").write_text(
        f"problem = 'machine-covering'\n[[instances]]\n{instances}\n[[algorithms]]\n{algorithms}\n"
        "[limits]\ntime = '60s'\nmemory = '1GiB'\n")
    return f"{name}.toml"


def tiny_job(runs):
    return write_job(runs, f"n = [4, 5]\nm = 2\ncount = {runs // 2}", "name = 'lpt'")


def overhead():
    process = timed("sh", "-c", "seq 10000 | xargs -P 2 -n 1 true")[0] / 10000
    million, memory = timed(*on(2), "run", tiny_job(10**6))
    print(f"a million runs: {million:.2f} s, {memory:.0f} MB; a process takes "
          f"{process * 1e6:.0f} us, or {process * 1e6 / million:.0f} times a run")
    resumed = timed(FAIRGRID, "run", tiny_job(10**6))[0]
    print(f"resuming them: {resumed:.2f} s, or {resumed / million:.0%} of running them")
    ten, memory = timed(*on(2), "run", tiny_job(10**7))
    print(f"ten million: {ten:.1f} s, or {ten / million:.1f} times as long, {memory:.0f} MB")


def release():
    if "RELEASE" not in os.environ:
        return
    times = {os.environ["RELEASE"]: [], FAIRGRID: []}
    job = write_job("side", "n = [4, 5]\nm = 2\ncount = 125000",
                    "name = 'multifit'\niterations = [1, 2, 3, 4]")
    for attempt in range(5):
        for program, seconds in times.items():
            seconds.append(timed(*on(2, program), "run", job, "-o", "side.h5")[0]
                           + timed(program, "report", "side.h5")[0])
            os.remove("side.h5")
    theirs, ours = map(min, times.values())
    print(f"a million runs and their report: {ours:.2f} s, {ours / theirs:.2f} times the "
          f"release's {theirs:.2f} s")


def chatty():
    script = MAIN_JOB.parents[1] / "tests/engine/analysis/verdicts/chatty.py"
    job = write_job("chatty", "n = 10000\nm = 2",
                    f"label = 'c'\ncommand = ['{sys.executable}', '{script}', 'all']\nrepeats = 9")
    timed("sh", "-c", f"{FAIRGRID} generate machine-covering n=10000 m=2 >in.json")
    line = f"exec {sys.executable} {script} all <in.json >/dev/null"
    alone = sorted(timed("sh", "-c", line)[0] for _ in range(9))[4]
    timed(FAIRGRID, "run", job)
    with h5py.File("results/chatty.h5") as file:
        charged = sorted(file["runs"]["wall_seconds"])[4]
    print(f"3,000 answers of 10,000 jobs: charged {charged * 1e3:.0f} ms; with its output thrown "
          f"away the solver takes {alone * 1e3:.0f} ms")


def command():
    pathlib.Path("answer.json").write_text('{"solution": [0, 1, 0, 1]}')
    job = write_job("command", "n = 4\nm = 2\ncount = 10000",
                    "label = 'cat'\ncommand = ['cat', 'answer.json']")
    plain = timed("sh", "-c", "yes answer.json | head -n 10000 | xargs -P 2 -n 1 cat")[0]
    ours = timed(*on(2), "run", job)[0]
    print(f"10,000 commands that do nothing: {ours:.2f} s, or {ours / plain:.2f} times xargs")


PATTERNS = r"""[problem]
name = 'log'
sense = 'min'
[[instances]]
files = ['short.log']
[[algorithms]]
label = 'cat'
command = ['cat', '{}']
repeats = {}
[algorithms.parse]
objective = '^o (\S+)'
bound = 'bound: (\S+)'
optimal = '^s OPTIMUM'
conflicts = 'conflicts:\s+(\d+)'
memory = '([\d.]+) MB$'
"""


def patterns():
    pathlib.Path("short.log").write_text("o 1\nbound: 1\ns OPTIMUM\nconflicts: 5\n3.5 MB\n")
    job = "patterns.toml"
    pathlib.Path(job).write_text(PATTERNS.format("short.log", 5000))
    plain = timed("sh", "-c", "yes short.log | head -n 5000 | xargs -P 2 -n 1 cat")[0]
    ours = timed(*on(2), "run", job)[0]
    print(f"5,000 commands with five patterns: {ours:.2f} s, or {ours / plain:.2f} times xargs")
    for name, line in ("logging", "c - 0.03 12 7 {0} 445 31% 9 1022 level 48%\n"), \
                      ("a match in each line", "o -{0}\nc conflicts: {0} per second, 12.5 MB\n"):
        text = "".join(line.format(number) for number in range(10**8 // len(line.format(10**6))))
        pathlib.Path("long.log").write_text(text + "o -1e9\n")
        pathlib.Path("long.toml").write_text(PATTERNS.format("long.log", 3))
        timed(FAIRGRID, "run", "long.toml", "-o", f"{name}.h5")
        with h5py.File(f"{name}.h5") as file:  # The command waits while its output is read.
            seconds = sorted(file["runs"]["wall_seconds"])[1]
        print(f"100 MB of {name}: {len(text) / 1e6 / seconds:.0f} MB/s")


def speedup():
    best = {}
    for attempt in range(3):
        for ranks in 1, 2:
            whole = timed(*on(ranks), "run", MAIN_JOB, "-o", f"{ranks}-{attempt}.h5")[0]
            best[ranks] = min(best.get(ranks, (1e9,)), (dispatch_seconds(), whole))
    print(f"the main job's work: {best[1][0]} s on one rank and {best[2][0]} s on two, "
          f"{best[1][0] / best[2][0]:.2f} times; with MPI's start and saving "
          f"{best[1][1] / best[2][1]:.2f} times")


def waiting():
    job = write_job("wait", "n = 4\nm = 2", "name = 'sleep'\nseconds = 8")
    with subprocess.Popen([str(word) for word in (*on(3, SLEEPY), "run", job)],
                          stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as launcher:
        time.sleep(2)
        ranks = subprocess.check_output(["pgrep", "-P", str(launcher.pid)], text=True).split()

        def used():
            return [int(pathlib.Path(f"/proc/{rank}/schedstat").read_text().split()[0])
                    for rank in ranks]
        before = used()
        time.sleep(5)
        shares = ", ".join(f"{(b - a) / 5e9:.1%}" for a, b in zip(before, used()))
        print(f"waiting ranks use {shares} of a core, the master first")


def balance():
    for name, sizes, count in (("many long runs", [10, 1000, 1, 10000, 100], 120),
                               ("few long runs", [10000, 1000, 100, 10, 1], 30)):
        job = write_job(count, f"n = {sizes}\nm = 2\ncount = {count}",
                        "name = 'sleep'\nseconds_a_job = 0.0008")
        timed(*on(64, SLEEPY), "run", job)
        took = dispatch_seconds()
        with h5py.File(f"results/{count}.h5") as file:
            seconds = file["runs"]["wall_seconds"]
        bound = max(seconds.sum() / 64, seconds.max())
        print(f"{name} on 64 ranks: {took} s, or {took / bound:.3f} of the bound")


def report():
    job = write_job("report", "n = [4, 5, 6, 7, 8]\nm = [2, 3]\ncount = 25000",
                    "name = 'multifit'\niterations = [1, 2, 3, 4]")
    timed(*on(2), "run", job)
    ours = timed(FAIRGRID, "report", "results/report.h5", "--by", "n,m", "--metric", "objective")[0]
    start = time.perf_counter()
    with h5py.File("results/report.h5") as file:
        runs = pd.DataFrame(file["runs"].fields(["n", "m", "algorithm", "objective"])[:])
    runs.groupby(["n", "m", "algorithm"]).objective.mean().unstack()
    theirs = time.perf_counter() - start
    page = timed(FAIRGRID, "report", "results/report.h5", "-o", "page.html")[0]
    print(f"a table of a million rows: {ours:.2f} s, pandas {theirs:.2f} s after its imports, "
          f"{theirs / ours:.1f} times; the page: {os.path.getsize('page.html') / 1e6:.2f} MB "
          f"in {page:.1f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for part in (overhead, release, chatty, command, patterns, speedup, waiting, balance,
                     report):
            if len(sys.argv) == 2 or part.__name__ in sys.argv[2:]:
                part()
