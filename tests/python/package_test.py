"""The Python package, as its users meet it."""
import concurrent.futures
import decimal
import json
import os
import pathlib
import random
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
import warnings

import numpy as np
import pandas as pd

SOURCE, PROGRAM = pathlib.Path(os.environ["SOURCE"]), os.environ["FAIRGRID"]
PACKAGE = pathlib.Path(PROGRAM).parent / "python"
if not PACKAGE.exists():
    print("SKIPPED: the Python package is built only with FAIRGRID_PYTHON")
    sys.exit(77)
sys.path.insert(0, str(PACKAGE))
import fairgrid  # noqa: E402

JOB = {"problem": "machine-covering", "instances": [{"n": [8, 12], "m": 3, "count": 3}],
       "algorithms": [{"name": "lpt"}, {"name": "auto"}]}


def command(*words, text=None):
    return subprocess.run([PROGRAM, *words], input=text, capture_output=True, text=True)


def hard_instance():
    draws = random.Random(1)
    return {"machines": 25, "sizes": [draws.randrange(10**11, 10**12) for _ in range(150)]}


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        os.chdir(folder.name)


class Solving(InFolder):
    def test_every_problem_gets_the_answer_of_the_command_line(self):
        grids = {"machine-covering": "n=9 m=3", "identical-machines": "n=9 m=3",
                 "bin-packing": "n=9", "unrelated-machines": "n=9 m=3",
                 "fair-allocation": "n=9 m=3", "semi-matching": "n=9 m=3"}
        for problem, grid in grids.items():
            text = command("generate", problem, *grid.split()).stdout
            theirs = json.loads(command("solve", problem, "-", "--json", text=text).stdout)
            ours = fairgrid.solve(problem, json.loads(text)).details
            self.assertEqual({**ours, "seconds": 0}, {**theirs, "seconds": 0})

    def test_decimals_tables_and_parameters(self):
        sizes = [0.1, 0.2, decimal.Decimal("0.3"), np.float64(0.6)]
        answer = fairgrid.solve("identical-machines", sizes, machines=np.int8(2))
        self.assertEqual((answer.objective, answer.loads), (0.6, [0.6, 0.6]))
        frame = pd.DataFrame({"cost": [3, 2, 2]}, pd.Index(["x", "<y>", "z"], name="name"))
        answer = fairgrid.solve("identical-machines", frame, machines=["Ann", "Ben"],
                                algorithm="multifit", iterations=9)
        self.assertIn("<td>4</td><td>&lt;y&gt;, z</td>", answer._repr_html_())
        answer = fairgrid.solve("identical-machines", np.arange(1, 9), machines=3, algorithm="mip")
        self.assertEqual((answer.objective, answer.optimal), (12, True))

    def test_bad_input_has_the_message_of_the_command_line(self):
        for instance in ({"machines": 2, "sizes": [3, -2]}, {"machines": 0, "sizes": [1]},
                         {"machines": 2, "sizes": [1e300]}, {"machines": 2, "size": [1]}):
            said = command("solve", "identical-machines", "-", text=json.dumps(instance)).stderr
            with self.assertRaises(fairgrid.InputError) as caught:
                fairgrid.solve("identical-machines", instance)
            self.assertIn(str(caught.exception).split(": ", 1)[1], said)
        with self.assertRaisesRegex(ValueError, "did you mean 'bin-packing'"):
            fairgrid.solve("binpacking", [1])

    def test_a_crash_inside_clp_is_an_exception(self):
        def abort_the_child():
            children = pathlib.Path(f"/proc/self/task/{os.getpid()}/children")
            while not children.read_text():
                time.sleep(0.01)
            os.kill(int(children.read_text()), signal.SIGABRT)

        threading.Thread(target=abort_the_child, daemon=True).start()
        with self.assertRaisesRegex(RuntimeError, "mip crashed on this instance"):
            fairgrid.solve("identical-machines", hard_instance(), algorithm="mip", time_limit=200)

    def test_other_threads_run_and_ctrl_c_stops_every_search(self):
        def search(algorithm="auto"):
            return fairgrid.solve("identical-machines", hard_instance(), algorithm=algorithm,
                                  time_limit=3600)

        with concurrent.futures.ThreadPoolExecutor() as pool:
            others = [pool.submit(search), pool.submit(search, "mip")]
            threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
            self.assertRaises(KeyboardInterrupt, search)
            for other in others:
                self.assertIsInstance(other.exception(), KeyboardInterrupt)
        self.assertTrue(fairgrid.balance([1, 2, 3], 2).optimal)

    def test_it_loads_neither_mpi_nor_hdf5(self):
        maps = subprocess.check_output(
            [sys.executable, "-c", "import fairgrid; fairgrid.balance([1], 1); "
             "print(open('/proc/self/maps').read())"], cwd=PACKAGE, text=True)
        self.assertRegex(maps, "libClp")
        self.assertNotRegex(maps, "libmpi|hdf5")


class Balancing(unittest.TestCase):
    def groups(self, *arguments, **keywords):
        return sorted(fairgrid.balance(*arguments, **keywords).groups)

    def test_groups_have_the_callers_keys(self):
        self.assertEqual(self.groups({"a": 3, "b": 2, "c": 2}, machines=2), [["a"], ["b", "c"]])
        for sizes in [2, 3.5, 2], (2, 3, 2), np.array([2, 3, 2]), iter([2, 3, 2]):
            self.assertEqual(self.groups(sizes, 2), [[0, 2], [1]])
        self.assertEqual(self.groups(pd.Series([2, 3, 2], [7, 8, 9]), 2), [[7, 9], [8]])
        self.assertEqual(self.groups([6, 5, 4, 5], goal="fewest", capacity=10), [[0, 2], [1, 3]])

    def test_rules_by_key_and_by_column(self):
        sizes = {"a": 9, "b": 3, "c": 3, "d": 3}
        self.assertEqual(fairgrid.balance(sizes, 2, equal_counts=True).objective, 12)
        self.assertEqual(fairgrid.balance(sizes, 2, together=[["a", "b"]]).objective, 12)
        split = fairgrid.balance(sizes, {"fast": 5, "slow": 1}, allowed={"b": "slow"})
        self.assertEqual(split.assignment, {"a": "fast", "b": "slow", "c": "fast", "d": "fast"})
        self.assertEqual(split.loads, [3, 3])
        frame = pd.DataFrame({"size": sizes, "cpu": [1, 2, 2, 2], "node": list("xxxy"),
                              "copy": [None, "r", "r", None]}, list(sizes))
        for rules in {"apart": "copy", "column": "size"}, {"limit": {"cpu": 4}}:
            self.assertEqual(fairgrid.balance(frame, ["x", "y"], **rules).objective, 12)
        split = fairgrid.balance(frame, ["x", "y"], column="size", current="node", max_moves=1)
        self.assertEqual(sorted(split.loads), [6, 12])

    def test_no_schedule_is_an_answer_and_bad_input_an_error(self):
        split = fairgrid.balance({"a": 1, "b": 1, "c": 1}, 2, apart=[["a", "b", "c"]])
        self.assertEqual((split.groups, split.verdict), (None, "infeasible"))
        self.assertRegex(str(split), "a, b and c stay apart")
        for cause, jobs, rules in [("no job 'z'", {"a": 1}, {"apart": [["a", "z"]]}),
                                   ("unknown rule 'max_job'", [1], {"max_job": 1}),
                                   ("column=NAME", pd.DataFrame({"a": [1], "b": [2]}), {}),
                                   ("", [1, float("nan")], {}), ("", [[1], [2]], {}), ("", 5, {})]:
            with self.assertRaisesRegex(fairgrid.InputError, cause):
                fairgrid.balance(jobs, 2, **rules)


class Reading(InFolder):
    def test_the_frames_and_tables_are_those_of_the_command_line(self):
        results = fairgrid.run(JOB, ranks=2, quiet=True)
        rows = json.loads(command("export", results.path, "--format=json", "--solutions").stdout)
        for row, run in zip(rows, results.runs.itertuples(), strict=True):
            self.assertEqual([row[name] for name in ("algorithm", "objective", "solution")],
                             [run.algorithm, run.objective, results.solution(run)])
        self.assertEqual(results.runs.optimal.dtype, bool)
        means = results.runs.pivot_table("objective", "n", "algorithm")
        table = results.table(by=["n"], metric="objective", where={"n": 12})
        self.assertEqual(list(table.index), [12])
        self.assertAlmostEqual(table.lpt[12], means.lpt[12])
        self.assertEqual(results.compare("auto", "lpt")["losses"], 0)
        self.assertIn("<table", results._repr_html_())
        self.assertEqual((len(results.failures), len(results.trials)), (0, 0))
        with self.assertRaisesRegex(fairgrid.InputError, "did you mean 'gap'"):
            results.table(metric="gapp")
        self.assertEqual(os.listdir(), ["results"])

    def test_every_format_and_its_journal(self):
        warnings.simplefilter("ignore")
        shutil.copytree(SOURCE / "tests/formats", "formats")
        shutil.copytree("formats", "whole", ignore=shutil.ignore_patterns("*.journal"))
        paths = list(pathlib.Path().glob("*/*.h5"))
        self.assertGreaterEqual(len(paths), 6)
        for path in paths:
            rows = json.loads(command("export", path, "--format=json").stdout)
            results = fairgrid.load(path)
            self.assertEqual(list(results.runs.run), [row["run"] for row in rows])
            self.assertEqual(list(results.traces), ["run", "seconds", "objective", "bound"])

    def test_a_running_job(self):
        pathlib.Path("job.toml").write_text(
            "problem = 'machine-covering'\n[[instances]]\nn = 5\nm = 2\n[[algorithms]]\n"
            "label = 'slow'\nfunction = 'slow.py:solve'\nrepeats = 2\n")
        pathlib.Path("slow.py").write_text(
            "import os, time\ndef solve(instance, run):\n"
            "    time.sleep(600) if os.path.exists('once') else os.mkdir('once')\n"
            "    return [0] * 5\n")
        with subprocess.Popen([PROGRAM, "run", "job.toml"], stderr=subprocess.DEVNULL) as running:
            try:
                while (running.poll() is None
                       and " 2 runs done (" not in command("status", "results/job.h5").stdout):
                    time.sleep(0.05)
                with self.assertWarnsRegex(UserWarning, "is running"):
                    self.assertEqual(list(fairgrid.load("results/job.h5").runs.status), ["ok"])
            finally:
                running.kill()

    def test_faults_name_their_cause(self):
        pathlib.Path("text.h5").write_text("no results")
        for path in "text.h5", "missing.h5":
            self.assertRaisesRegex(fairgrid.InputError, path, fairgrid.load, path)
        for cause, algorithm in ("mean 'lpt'", {"name": "lptt"}), ("top level", {"f": lambda: 0}):
            with self.assertRaisesRegex(fairgrid.InputError, cause):
                fairgrid.run({**JOB, "algorithms": [algorithm]}, quiet=True)

    def test_the_manuals_page(self):
        os.symlink(SOURCE / "jobs", "jobs")
        blocks = re.findall(r"```python\n(.*?)```", (SOURCE / "docs/python.md").read_text(), re.S)
        exec("\n".join(blocks), {})
        self.assertTrue(pathlib.Path("proven.pdf").read_bytes().startswith(b"%PDF"))


class Functions(InFolder):
    def run_with(self, module, *blocks, ranks=1, job=JOB, **options):
        pathlib.Path("mine.py").write_text(module)
        algorithms = [{"label": "mine", "function": "mine.py:solve", **block}
                      for block in blocks or [{}]]
        return fairgrid.run({**job, "algorithms": algorithms}, ranks, quiet=True, **options)

    def test_each_run_starts_clean_with_its_own_seed_after_one_import(self):
        module = """import numpy, random, time
open("imports", "a").write("x")
time.sleep(1.5)
calls = []
def solve(instance, run):
    calls.append(run.seed)
    return {"solution": numpy.random.randint(3, size=len(instance["sizes"])), "calls": len(calls),
            "draw": random.random() + hash("text") % 9 + run.parameters["shift"]}
"""
        block = {"metrics": ["calls", "draw"], "shift": [0, 0.5], "repeats": 2}
        job = {**JOB, "limits": {"time": "1s"}}
        one = self.run_with(module, block, job=job).runs
        self.assertEqual((set(one.status), set(one.calls), one.draw.nunique()), ({"ok"}, {1}, 24))
        self.assertEqual(pathlib.Path("imports").read_text(), "x")
        two = self.run_with(module, block, job=job, ranks=2, output="two.h5").runs
        self.assertTrue(one[["run", "objective", "draw"]].equals(two[["run", "objective", "draw"]]))

    def test_one_bad_run_costs_one_row(self):
        module = """import os, subprocess, time
def solve(instance, run):
    how, solution = run.parameters["how"], [0, 1] * 4
    print("starting", how)
    if how == "raises": 1 / 0
    if how == "crashes": os.abort()
    if how == "hogs": hoard = b"x" * 10**9; time.sleep(9)
    if how == "kills": os.killpg(0, 15)
    if how == "strays": subprocess.Popen(["sleep", "600"])
    if how == "lies": return [7] * 8
    if how == "hangs": run.report(solution); time.sleep(600)
    while how == "polls" and not run.stop_requested(): time.sleep(0.01)
    return solution
"""
        statuses = {"raises": "error", "crashes": "crash", "hogs": "memory", "kills": "crash",
                    "strays": "ok", "lies": "invalid", "hangs": "timeout", "polls": "timeout",
                    "works": "ok"}
        job = {**JOB, "instances": [{"n": 8, "m": 2}], "limits": {"time": "2s", "memory": "200MB"}}
        results = self.run_with(module, {"how": list(statuses)}, job=job)
        runs = results.runs.set_index("how")
        self.assertEqual(dict(runs.status), statuses)
        self.assertTrue(runs.objective[["hangs", "polls"]].notna().all())
        self.assertRegex(results.log(runs.run.raises),
                         r'starting raises\nTraceback .*\n  File "mine.py", line 5, in solve')
        self.assertIn("starting crashes", results.log(runs.run.crashes))
        self.assertIn("ZeroDivisionError", results.failures.set_index("how").message.raises)

    def test_a_failed_import_is_told_and_an_edit_makes_rows_stale(self):
        results = self.run_with("import no_such_module")
        self.assertIn("No module named 'no_such_module'", results.failures.message[5])
        mended = "def solve(instance, run): return [0] * len(instance['sizes'])"
        self.assertRegex(" ".join(self.run_with(mended).report()["warnings"]), "stale.*mine.py")
        self.assertEqual(set(self.run_with(mended, rerun_stale=True).runs.status), {"ok"})
        for cause, name in ("no file", "yours.py:solve"), ("FILE.py:NAME", "mine.py"):
            with self.assertRaisesRegex(fairgrid.InputError, cause):
                self.run_with(mended, {"function": name})

    def test_a_whole_problem_with_traces_and_tuning(self):
        module = """import random
def draw(seed, size):
    print("this is no part of it")
    return {"target": size + random.random()}
def distance(instance, solution):
    assert solution["x"] < 9, "too far"
    return 1 + abs(instance["target"] - solution["x"])
def solve(instance, run):
    run.report({"x": -5})
    return {"x": run.parameters["x"]}
"""
        job = {"problem": {"name": "near", "sense": "min", "generate": "mine.py:draw",
                           "check": {"function": "mine.py:distance"}},
               "instances": [{"size": 3, "count": 3, "tags": {"set": "train"}},
                             {"size": 3, "count": 2}]}
        tune = {"on": {"set": "train"}, "budget": 40, "parameters": {"x": {"real": [0, 12]}}}
        results = self.run_with(module, {"tune": tune}, {"label": "far", "x": 10}, job=job)
        best = results.tuned()["mine"]["x"]
        self.assertAlmostEqual(best, 3.5, delta=1)
        self.assertEqual(list(results.runs.status), ["ok", "invalid"] * 2)
        self.assertIn("too far", results.failures.message[0])
        self.assertEqual(results.solution(results.runs.iloc[0]), {"x": best})
        self.assertEqual(list(results.traces.run).count(results.runs.run[0]), 2)
        self.assertEqual(list(results.trials.status == "invalid"), list(results.trials.x >= 9))
        self.assertIn(f'function = "mine.py:solve"\nx = {best}\n',
                      command("tuned", "results/job.h5").stdout)
        self.assertEqual(command("verify", "results/job.h5").returncode, 0)


if __name__ == "__main__":
    unittest.main()
