"""Runs the jobs of tests/engine/analysis/verdicts, each of which invites a wrong verdict."""
import json
import os
import pathlib
import shutil
import subprocess
import tempfile
import unittest

FAIRGRID = os.path.abspath(os.environ["FAIRGRID"])
CASES = pathlib.Path(__file__).resolve().parents[1] / "engine/analysis/verdicts"
RESULTS = "results.h5"


def fairgrid(*words):
    return subprocess.run([FAIRGRID, *words], capture_output=True, text=True, check=False)


def parsed(command, *words):
    return json.loads(fairgrid(command, RESULTS, *words).stdout)


def run(name, *more, old="", new=""):
    job = pathlib.Path(name + ".toml")
    job.write_text(job.read_text().replace(old, new, 1))
    return fairgrid("run", job, "-o", RESULTS, *more)


def figures(metric):
    table = parsed("report", "--json", "--metric", metric)["tables"][0]
    return dict(zip(table["columns"][1:], table["rows"][0][1:]))


class Verdicts(unittest.TestCase):
    def setUp(self):
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(CASES, ".", dirs_exist_ok=True)

    def report(self, name, **edit):
        run(name, **edit)
        return parsed("report", "--json")

    def test_a_crash_loses(self):
        report = self.report("crasher")
        self.assertEqual(report["best"], "robust")
        self.assertIn("mean gap disagrees", report["findings"][0])
        duel = parsed("compare", *report["ranking"], "--json")
        self.assertEqual((duel["wins"], duel["losses"]), (9, 1))

    def test_an_optimum_of_zero_counts(self):
        self.assertIsNone(self.report("zero-best")["best"])
        self.assertEqual(figures("gap"), {"good": 0.5, "bad": 50})

    def test_late_is_late(self):
        report = self.report("late")
        self.assertEqual(report["best"], "punctual")
        self.assertIn("limits.allowance", report["warnings"][0])
        self.assertEqual(figures("par2"), {"late": 1, "punctual": 1})
        run("late", old="[limits]", new="[limits]\nallowance = '1s'")
        self.assertEqual(parsed("report", "--json")["best"], "late")
        self.assertEqual(figures("proven")["late"], 0)

    def test_a_disproved_proof_is_none(self):
        self.assertIn("disproved in 10 runs", run("liar").stdout)
        self.assertIn("disproved", parsed("report", "--json")["warnings"][0])
        self.assertTrue(fairgrid("compare", RESULTS, "honest", "liar").stdout.startswith("Warning"))
        self.assertEqual(figures("proven"), {"honest": 100, "liar": 0})
        self.assertEqual(figures("bound-gap")["honest"], 0)

    def test_timeouts_tie(self):
        run("timeouts")
        times = parsed("compare", "busy", "idle", "--metric=time", "--json")
        self.assertGreaterEqual(times["ties"], 9)

    def test_the_correction_is_for_all_pairs(self):
        ranks = self.report("noise")["tables"][-1]["rows"]
        self.assertGreater(min(row[2] for row in ranks[1:]), 0.05)

    def test_ten_digits_tie(self):
        run("digits")
        self.assertEqual(figures("best"), {"ten-digits": 100, "full": 100})

    def test_tolerance(self):
        run("tolerance")
        self.assertEqual(set(figures("proven").values()), {0})
        self.assertIn("stale", run("tolerance", old="sense", new="tolerance = 1e-4\nsense").stdout)
        run("tolerance", "--rerun-stale")
        self.assertEqual(set(figures("proven").values()), {100})
        self.assertEqual(fairgrid("verify", RESULTS).returncode, 0)

    def test_many_answers_keep_the_last(self):
        run("chatty", old='"1s"', new='"60s"')
        self.assertEqual(set(figures("best").values()), {100})

    def test_metrics(self):
        ran = run("totals", old='["nodes"]', new='{ nodes = "higher", steps = { unit = "s" } }')
        self.assertIn("'steps' is declared, but never appears", ran.stdout)
        self.assertEqual(figures("nodes"), {"late": 9000})

    def test_a_metric_has_its_direction(self):
        pathlib.Path("two.toml").write_text(
            "problem = 'machine-covering'\n[[instances]]\nn = 2\nm = 2\n"
            "[[algorithms]]\nlabel = 'k{k}'\n"
            "command = ['echo', '{\"solution\": [0, 1], \"up\": {k}, \"any\": {k}}']\nk = [1, 2]\n"
            "metrics = { up = 'higher', any = {} }")
        run("two")
        for words, wins in (["up"], 0), (["any"], 1), (["any", "--better=higher"], 0):
            duel = parsed("compare", "k1", "k2", "--json", "--metric", *words)
            self.assertEqual(duel["wins"], wins)
            self.assertEqual("assumed" in str(duel["notes"]), words == ["any"])

    def test_a_retry_keeps_the_better_row(self):
        run("retry")
        before = parsed("export", "--format=json")
        run("retry", "--retry-failed")
        self.assertEqual(parsed("export", "--format=json"), before)
        self.assertEqual(before[0]["status"], "timeout")

    def test_plots_show_the_best_of_what_is_asked_for(self):
        run("plots")
        fairgrid("report", RESULTS, "--plots", "all")
        self.assertIn("k12", pathlib.Path("all/profile.svg").read_text())
        fairgrid("report", RESULTS, "--plots", "some", "--algorithms", "k2,k3")
        self.assertNotIn("k12", pathlib.Path("some/profile.svg").read_text())


if __name__ == "__main__":
    unittest.main()
