"""Holds the tables and tests over seeds against pandas and SciPy, and unpacks an artifact."""
import json
import os
import pathlib
import re
import shutil
import subprocess
import tarfile
import tempfile
import unittest

import h5py
import numpy as np
import pandas as pd
import scipy.stats

FAIRGRID = os.path.abspath(os.environ["FAIRGRID"])
RESULTS = "results/job.h5"
# Its third seed fails on the first instance if k is 1.
SOLVER = """[ "$1$2$3" = 113 ] && exit 1
echo "cost $((100 * $1 + 3 * $2 + ($3 * $3 * ($1 + $2) + $4) % 7)) steps $3"
"""
JOB = """[problem]
name = "toy"
sense = "min"
generate = ["echo", "{n}", "{seed}"]
[[instances]]
n = [1, 2, 3]
[[algorithms]]
label = "k{k}"
command = ["sh", "solve.sh", "{n}", "{k}", "{seed}", "0"]
k = [1, 2, 10]
seeds = [1, 2, 3, 4, 5, 6]
parse = { objective = 'cost (\\d+)', steps = 'steps (\\d+)' }
"""


def fairgrid(*words):
    return subprocess.run([FAIRGRID, *words], capture_output=True, encoding="utf-8", check=False)


def printed(*words):
    done = fairgrid(*words, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def table(*words):
    made = printed("report", RESULTS, *words)["tables"][0]
    return pd.DataFrame(made["rows"], columns=made["columns"]).set_index(made["columns"][0])


def run(name, job):
    pathlib.Path(name + ".toml").write_text(job)
    return fairgrid("run", name + ".toml")


class Paper(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        os.chdir(cls.enterClassContext(tempfile.TemporaryDirectory()))
        pathlib.Path("solve.sh").write_text(SOLVER)
        run("job", JOB)
        cls.runs = pd.DataFrame(json.loads(fairgrid("export", RESULTS, "--format=json").stdout))

    def test_each_way_over_the_seeds_with_one_failed(self):
        ours = table("--by=n", "--repeats=best,mean,sd,median,worst", "--totals")
        for way, theirs in dict(best="min", mean="mean", sd="std", median="median",
                                worst="max").items():
            expected = self.runs.groupby(["algorithm", "n"]).objective.agg(theirs)
            for label in "k1", "k2", "k10":
                np.testing.assert_allclose(ours[f"{label} {way}"],
                                           [*expected[label], expected[label].mean()])
        self.assertEqual(list(ours.index), ["1", "2", "3", "all"])

    def test_a_failed_seed_is_marked_and_never_the_best(self):
        text = fairgrid("report", RESULTS, "--by=n").stdout
        self.assertRegex(text, r"\n1 +‡[\d.]+ ")
        self.assertIn("of each instance: the mean over its 6 seeds", text)
        self.assertIn("Least objective over the instances, each by the worst over its 6 seeds",
                      fairgrid("report", RESULTS, "--statistic=min", "--repeats=worst").stdout)

    def test_by_a_parameter_and_down_the_side(self):
        means = self.runs.groupby(["k", "n"]).objective.mean()
        np.testing.assert_allclose(table("--by=k")["k*"], means.groupby("k").mean())
        side = table("--by=n", "--algorithms-on=side", "--algorithms=k1*")
        self.assertEqual(list(side.index), ["k1", "k10"])
        np.testing.assert_allclose(side.loc["k10"], means[10])
        several = table("--metric=objective:best,steps", "--where=k=2", "--algorithms-on=side")
        self.assertEqual(several.loc["k2", "steps"], 3.5)
        self.assertEqual(list(several), ["instances", "best objective", "steps"])

    def test_mann_and_whitney_on_each_instance(self):
        tests = printed("compare", RESULTS, "k1", "k2", "--per-instance")["per_instance"]
        costs = self.runs.fillna({"objective": 1e9}).groupby(["algorithm", "n"]).objective
        for n, ours in enumerate(tests, 1):
            samples = [costs.get_group((label, n)).to_numpy() for label in ("k2", "k1")]
            exact = scipy.stats.permutation_test(
                samples, lambda x, y: scipy.stats.rankdata([*x, *y])[:len(x)].sum(),
                vectorized=False, n_resamples=np.inf)
            self.assertAlmostEqual(ours["p_value"], exact.pvalue)
            self.assertAlmostEqual(ours["effect_size"], scipy.stats.mannwhitneyu(*samples)[0] / 36)
        least = min(tests, key=lambda test: test["p_value"])
        self.assertAlmostEqual(least["corrected_p_value"], min(1, 3 * least["p_value"]))
        self.assertEqual(printed("compare", RESULTS, "k1", "k2", "--where=n=2,3")["instances"], 2)

    def test_one_report_on_several_files(self):
        run("more", JOB.replace("n = [1, 2, 3]", "n = [3, 4]").replace("[1, 2, 10]", "[2]"))
        run("other", JOB.replace('"0"]', '"1"]').replace("[1, 2, 10]", "[2]"))
        both = table("results/more.h5", "--by=n", "--algorithms=k2")
        self.assertEqual(list(both.index), ["1", "2", "3", "4"])
        self.assertEqual(list(both.k2[:3]), list(table("--by=n").k2))
        self.assertEqual(list(table("results/other.h5", "--algorithms=k2*")),
                         ["k2 (job)", "k2 (other)"])
        run("alien", JOB.replace('"min"', '"max"').replace("[1, 2, 10]", "2"))
        self.assertIn("another problem", fairgrid("report", RESULTS, "results/alien.h5").stderr)

    def test_latex_has_labels_and_one_unit_for_a_column(self):
        text = fairgrid("report", RESULTS, "--format=latex").stdout
        labels = re.findall(r"\\label\{(.*)\}", text)
        self.assertEqual(len(set(labels)), text.count(r"\caption"))
        self.assertRegex(text, r"CPU time \((m|\\ensuremath\{\\mu\})?s\)")
        self.assertNotRegex(text, r"\d ms\b|[^\x00-\x7f]")

    def test_a_study_of_heuristics_has_a_plot_against_its_parameter_and_no_proofs(self):
        page = fairgrid("report", RESULTS, "--format=html", "--plots=p", "--plot-sources").stdout
        self.assertNotIn("proven %", page)
        points = np.loadtxt("p/versus.dat")
        np.testing.assert_allclose(points.T, [[1, 2, 10], table("--by=k")["k*"]])
        overview = printed("report", RESULTS)
        self.assertEqual([row[0] for row in overview["tables"][0]["rows"]], overview["ranking"])


class Artifact(unittest.TestCase):
    def test_it_works_elsewhere_and_holds_no_absolute_path(self):
        top = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        files = {"home/study/check.sh": """grep -q 7 "$1" && echo '{"objective": 7}'""",
                 "home/study/solve.sh": 'echo "7 from $1 in $PWD"',
                 "home/study/known.csv": "source,size\na,1\nb,2\nc,3",
                 "home/data/a.txt": "a", "far away/b.txt": "b", "home/data/c.txt": "c" * 2000000,
                 "home/study/job.toml": f"""[problem]
name = "toy"
sense = "min"
check = ["sh", "check.sh", "{{solution}}"]
[[instances]]
files = ["../data/*.txt", "{top}/far away/*.txt"]
attributes = "known.csv"
[[algorithms]]
label = "mine"
command = ["/bin/sh", "{top}/home/study/solve.sh", "{{instance}}"]
solution = "stdout"
parse = {{ objective = '^(7)' }}
"""}
        for name, text in files.items():
            (top / name).parent.mkdir(parents=True, exist_ok=True)
            (top / name).write_text(text)
        os.chdir(top / "home/study")
        self.assertEqual(fairgrid("run", "job.toml").returncode, 0)
        before = table("--by=size")
        small = fairgrid("pack", RESULTS, "-o", "small.tar.gz", "--largest-file=1MB")
        self.assertIn("c.txt: its 2,000,000 bytes are more than", small.stdout)
        self.assertIn("left out sh", fairgrid("pack", RESULTS, "-o", "paper.tar.gz").stdout)

        there = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        with tarfile.open("paper.tar.gz") as archive:
            self.assertEqual({name.split("/")[0] for name in archive.getnames()}, {"paper"})
            archive.extractall(there)
        os.chdir(there / "paper")
        shutil.rmtree(top / "home")
        shutil.rmtree(top / "far away")
        with h5py.File(RESULTS) as file:
            stored = [np.asarray(file[name][()]).tobytes()
                      for name in ("job", "plans/0", "runs", "origins", "log_text", "answer_text")]
        texts = [path.read_bytes() for path in pathlib.Path().rglob("*.*") if path.suffix != ".h5"]
        for text in stored + texts:
            self.assertNotIn(str(top).encode(), text)
            self.assertNotRegex(text, rb"/fairgrid-|/usr/")

        def reproduce(*words):
            return subprocess.run(["./reproduce.sh", *words], capture_output=True, text=True)
        self.assertIn("3 of 3 rows checked, 0 wrong", reproduce().stdout)
        self.assertNotIn("stale", pathlib.Path("reports/job/tables.txt").read_text())
        self.assertTrue(pathlib.Path("reports/job/plots/profile.pdf").exists())
        self.assertTrue(table("--by=size").equals(before))
        again = reproduce("--rerun")
        self.assertEqual(again.returncode, 0, again.stderr)
        self.assertIn("on 3 instances: 0 better, 0 worse", again.stdout)
        next(pathlib.Path().rglob("a.txt")).write_text("edited")
        self.assertEqual(reproduce().returncode, 1)


if __name__ == "__main__":
    unittest.main()
