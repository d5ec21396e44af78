"""Runs jobs over the public instances under mpirun, and holds the rows against the known values."""
import fractions
import io
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

import pandas as pd

DATA = pathlib.Path(os.environ.get("FAIRGRID_DATA", ""))


def rows_beside_known(problem, pattern, algorithm, options=""):
    """One row for each line of the folder's known.csv."""
    program = os.environ["FAIRGRID"]
    with tempfile.TemporaryDirectory() as folder:
        pathlib.Path(folder, "job.toml").write_text(
            f"problem = '{problem}'\n[[instances]]\nfiles = '{DATA / problem / pattern}'\n"
            f"{options}\n[[algorithms]]\nname = '{algorithm}'\n[limits]\ntime = '10s'\n")
        subprocess.run(["mpirun", "--oversubscribe", "-n", "2", program, "run", "job.toml"],
                       cwd=folder, check=True)
        text = subprocess.check_output([program, "export", "results/job.h5"], cwd=folder, text=True)
    rows = pd.read_csv(io.StringIO(text), float_precision="round_trip")
    known = pd.read_csv(DATA / problem / "known.csv")
    rows.index = rows.source.map(os.path.basename)
    rows = known.join(rows, on=known.file.map(os.path.basename), rsuffix="_ours")
    if rows.empty or rows.objective.isna().any():
        raise AssertionError(f"{problem}: known.csv is empty, or names a file with no result")
    return rows


class PublicData(unittest.TestCase):
    def test_machine_covering(self):
        rows = rows_beside_known("machine-covering", "*/*.txt", "auto")
        rows = rows.dropna(subset="opt_cmin_implied")
        self.assertGreater(len(rows), 0)
        self.assertEqual(rows.objective.tolist(), rows.opt_cmin_implied.tolist())
        self.assertEqual(rows.bound.tolist(), rows.opt_cmin_implied.tolist())

    def test_semi_matching(self):
        rows = rows_beside_known("semi-matching", "real/*.mtx", "auto", "skip_unassignable = true")
        self.assertEqual(rows.objective.tolist(), rows.opt_sum_completion.tolist())
        self.assertEqual(rows.bound.tolist(), rows.opt_sum_completion.tolist())

    def test_unrelated_machines(self):
        rows = rows_beside_known("unrelated-machines", "[0-9]*.txt", "auto")
        self.assertTrue(rows.proved.all(), "known.csv must hold optima")
        self.assertEqual(rows.objective.tolist(), rows.best_known.tolist())
        self.assertEqual(rows.bound.tolist(), rows.best_known.tolist())

    def test_fair_allocation(self):
        rows = rows_beside_known("fair-allocation", "gap*", "auto")
        for score, objective, bound in zip(rows.optimal_score, rows.objective, rows.bound):
            optimum = float(fractions.Fraction(score))
            self.assertAlmostEqual(objective, optimum, places=12)
            self.assertGreaterEqual(bound, optimum - 1e-12)


if __name__ == "__main__":
    if not os.environ.get("FAIRGRID_DATA"):
        print("SKIPPED: FAIRGRID_DATA names no folder of public instances")
        sys.exit(77)
    unittest.main()
