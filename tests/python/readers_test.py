"""Holds the results file, the tables and the tests against h5py, pandas and SciPy."""
import io
import itertools
import json
import os
import pathlib
import re
import shutil
import subprocess
import tempfile
import unittest

import h5py
import numpy as np
import pandas as pd
from scipy import stats

JOB = """problem = "machine-covering"
[[instances]]
n = [12, 40]
m = [3, 7]
class = 3
count = 20
[[algorithms]]
name = "lpt"
label = "länge"
[[algorithms]]
name = "multifit"
[[algorithms]]
name = "probabilistic"
label = "P{k}"
k = [2, 5]
restarts = 3
repeats = 3
"""
RESULTS = "results/machine-covering.h5"


def fairgrid(*words):
    return subprocess.run([os.environ["FAIRGRID"], *words], check=True, capture_output=True,
                          encoding="utf-8").stdout


def read_runs(path=RESULTS):
    with h5py.File(path) as file:
        runs = pd.DataFrame(file["runs"][:])
    for column in runs.select_dtypes(object):
        runs[column] = runs[column].str.decode("utf-8")
    return runs


def table(*words):
    return pd.read_csv(io.StringIO(fairgrid("report", RESULTS, "--format", "csv", *words)))


def signed_rank_test(differences):
    """The statistic and p. SciPy 1.10's own exact p is wrong where ranks tie."""
    differences = differences[differences != 0]
    if len(differences) > 50:
        return tuple(stats.wilcoxon(differences, method="approx"))
    halves = (2 * stats.rankdata(abs(differences))).astype(int)
    chances = np.ones(1)
    for rank in halves:
        chances = np.convolve(chances, [0.5] + [0] * (rank - 1) + [0.5])
    smaller = min(halves[differences > 0].sum(), halves[differences < 0].sum())
    return smaller / 2, min(1, 2 * chances[:smaller + 1].sum())


class Readers(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        os.chdir(cls.enterClassContext(tempfile.TemporaryDirectory()))
        pathlib.Path("machine-covering.toml").write_text(JOB, encoding="utf-8")
        fairgrid("run", "machine-covering.toml")
        cls.runs = read_runs()

    def test_the_file_has_its_documented_form(self):
        self.assertEqual(" ".join(self.runs), (
            "run instance seed source n m class replicate algorithm repeat status objective bound "
            "optimal cpu_seconds wall_seconds host restarts_done solution_offset solution_length "
            "peak_memory_bytes origin verdict iterations k restarts stop_at_bound"))
        self.assertEqual(self.runs.run.nunique(), 640)
        with h5py.File(RESULTS) as file:
            self.assertEqual([file.attrs[name] for name in ("format_version", "problem", "sense")],
                             [3, "machine-covering", "max"])
            self.assertEqual(file["job"][()].decode(), JOB)
            self.assertEqual(file["runs"].compression, "gzip")
            self.assertEqual((len(file["failures"]), len(file["retired"])), (0, 0))
            self.assertEqual(file["launches"]["ranks"].tolist(), [1])
            row = self.runs.iloc[-1]
            solution = file["solutions"][row.solution_offset:][:row.solution_length]
        instance = json.loads(fairgrid("generate", "machine-covering", "n=40", "m=7", "class=3",
                                       "--seed", "0x" + row.seed))
        self.assertEqual(np.bincount(solution, instance["sizes"]).min(), row.objective)

    def test_exports_round_trip_exactly(self):
        text = fairgrid("export", RESULTS)
        from_csv = pd.read_csv(io.StringIO(text), float_precision="round_trip")
        from_csv = from_csv.fillna({"verdict": ""})
        from_json = pd.DataFrame(json.loads(fairgrid("export", RESULTS, "--format", "json")))
        for exported in from_csv, from_json:
            pd.testing.assert_frame_equal(exported, self.runs, check_dtype=False, check_exact=True)

    def test_tables_equal_those_of_pandas(self):
        runs = self.runs
        best = runs.groupby("instance").objective.transform("max")
        lpt = runs.instance.map(runs[runs.algorithm == "länge"].set_index("instance").objective)
        metrics = {"objective": runs.objective, "time": runs.cpu_seconds,
                   "gap": 100 * (best - runs.objective) / best, "ratio": runs.objective / lpt,
                   "bound-gap": 100 * (runs.bound - runs.objective) / runs.bound,
                   "best": 100.0 * (runs.objective == best), "proven": 100.0 * runs.optimal}
        cases = [(metric, "mean", "mean") for metric in metrics] + [("gap", "mean", "best")]
        cases += [("objective", statistic, "mean")
                  for statistic in ("median", "min", "max", "sum", "geomean", "interval")]
        for metric, statistic, repeats in cases:
            values = metrics[metric].groupby([runs.n, runs.m, runs.instance, runs.algorithm])
            groups = (values.mean() if repeats == "mean" else values.min()).unstack()
            groups = groups.groupby(["n", "m"])
            expected = groups.agg({"geomean": stats.gmean, "interval": "mean"}.get(statistic,
                                                                                   statistic))
            ours = table("--by", "n,m", "--metric", metric, "--statistic", statistic,
                         "--repeats", repeats, "--reference", "länge")
            np.testing.assert_allclose(ours[expected.columns], expected, rtol=1e-12, atol=1e-12,
                                       err_msg=f"{metric} {statistic} {repeats}")
            if statistic == "interval":
                np.testing.assert_allclose(ours["P5 margin"],
                                           groups.P5.sem() * stats.t.ppf(0.975, 19))

    def test_wilcoxon_is_that_of_the_actual_ranks_either_way_round(self):
        # Objectives often tie; 80 pairs can be past the exact test.
        for count in 1, 3, 12, 20:
            path = f"{count}.h5"
            fairgrid("run", "machine-covering.toml", "-o", path, "--count", str(count))
            # Three times a mean of three objectives is whole, so no rounding can split a tie.
            values = (3 * read_runs(path).pivot_table("objective", "instance", "algorithm")).round()
            self.assertEqual(values.shape, (4 * count, 4))
            for a, b in itertools.permutations(values, 2):
                ours = json.loads(fairgrid("compare", path, a, b, "--json"))
                statistic, p_value = signed_rank_test((values[a] - values[b]).values)
                self.assertEqual(ours["statistic"], statistic)
                self.assertAlmostEqual(ours["p_value"] / p_value, 1, places=9)
                self.assertEqual(ours["wins"], (values[a] > values[b]).sum())

    def test_the_shorter_time_wins(self):
        times = self.runs.pivot_table("cpu_seconds", "instance", "algorithm")
        ours = json.loads(fairgrid("compare", RESULTS, "P2", "P5", "--metric", "time", "--json"))
        # A pair that differs only by rounding may count either way.
        self.assertGreaterEqual(ours["wins"], (times.P2 < times.P5 - 1e-12).sum())
        self.assertGreaterEqual(ours["losses"], (times.P2 > times.P5 + 1e-12).sum())
        self.assertEqual(ours["wins"] + ours["ties"] + ours["losses"], 80)

    def test_friedman_equals_scipys(self):
        values = self.runs.pivot_table("objective", "instance", "algorithm")
        theirs = stats.friedmanchisquare(*values.T.to_numpy())
        self.assertIn(f"is {theirs.statistic:.6g} on 3 degrees of freedom over 80 instances; "
                      f"p: {theirs.pvalue:.3g}.", fairgrid("report", RESULTS))
        ranks = values.rank(axis=1, ascending=False).mean().sort_values()
        error = np.sqrt(2 * values.rank(axis=1).var(axis=1).mean() / 80)
        pairs = sorted(itertools.combinations(range(4), 2), key=lambda p: ranks[p[0]] - ranks[p[1]])
        plain = [2 * stats.norm.sf((ranks[worse] - ranks[one]) / error) for one, worse in pairs]
        adjusted = np.minimum(1, np.maximum.accumulate(plain * np.arange(6, 0, -1)))
        holm = [adjusted[pairs.index((0, place))] for place in (3, 2, 1)]
        last = fairgrid("report", RESULTS, "--format", "csv").split("\n\n")[-1]
        ours = pd.read_csv(io.StringIO(last), skiprows=1)
        np.testing.assert_allclose(ours["mean rank"], ranks)
        np.testing.assert_allclose(ours["p against the first"][:0:-1], holm)

    def test_verify_finds_an_edited_row_and_a_report_different_cpus(self):
        pathlib.Path("edited.h5").write_bytes(pathlib.Path(RESULTS).read_bytes())
        with h5py.File("edited.h5", "a") as file:
            runs, launches = file["runs"][:], np.tile(file["launches"][:], 2)
            runs["objective"][5] -= 1
            launches["cpu_model"][1] = b"other"
            del file["runs"], file["launches"]
            file["runs"], file["launches"] = runs, launches
        with self.assertRaises(subprocess.CalledProcessError) as refused:
            fairgrid("verify", "edited.h5")
        self.assertIn("640 of 640 rows checked, 1 wrong", refused.exception.stdout)
        self.assertIn("different CPU models", fairgrid("report", "edited.h5"))

    def test_the_recipe_in_the_docs_runs(self):
        page = pathlib.Path(os.environ["SOURCE"], "docs/reports.md").read_text(encoding="utf-8")
        names = {}
        exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names)
        ours = table("--by", "n", "--metric", "gap")
        np.testing.assert_allclose(ours[names["table"].columns], names["table"])

    def test_the_recipe_for_r_runs(self):
        if not shutil.which("Rscript") or subprocess.run(["Rscript", "-e", "library(rhdf5)"],
                                                         capture_output=True).returncode:
            self.skipTest("R with rhdf5 is not installed")
        page = pathlib.Path(os.environ["SOURCE"], "docs/reports.md").read_text(encoding="utf-8")
        recipe = re.search(r"```r\n(.*?)```", page, re.DOTALL)[1]
        pathlib.Path("recipe.r").write_text(recipe + "write.csv(table, 'r.csv')\n")
        subprocess.run(["Rscript", "recipe.r"], check=True, capture_output=True)
        ours = table("--by", "n", "--metric", "gap")
        labels = ["multifit", "P2", "P5"]
        np.testing.assert_allclose(ours[labels], pd.read_csv("r.csv")[labels])


if __name__ == "__main__":
    unittest.main()
