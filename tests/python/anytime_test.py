"""Holds the metrics that rest on traces against a plain computation from the results file."""
import io
import math
import os
import pathlib
import subprocess
import tempfile
import unittest

import h5py
import numpy as np
import pandas as pd

LIMIT = 0.06
JOB = f"""problem = "unrelated-machines"
[[instances]]
n = [12, 150]
m = 8
count = 4
[[algorithms]]
name = "auto"
[[algorithms]]
name = "lagrangian-search"
[[algorithms]]
name = "subgradient"
[limits]
time = {LIMIT}
[[tables]]
metric = "par2"
statistic = "shifted-geomean"
shift = 0.01
at = "20ms"
virtual_best = true
"""


def fairgrid(*words):
    return subprocess.run([os.environ["FAIRGRID"], *words], check=True, capture_output=True,
                          encoding="utf-8").stdout


def table(*words):
    text = fairgrid("report", "results/job.h5", "--format", "csv", *words)
    return pd.read_csv(io.StringIO(text), dtype={"instance": str})


class Anytime(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        os.chdir(cls.enterClassContext(tempfile.TemporaryDirectory()))
        pathlib.Path("job.toml").write_text(JOB)
        fairgrid("run", "job.toml")
        with h5py.File("results/job.h5") as file:
            cls.runs, cls.traces = (pd.DataFrame(file[name][:]) for name in ("runs", "traces"))
        for column in "instance", "algorithm":
            cls.runs[column] = cls.runs[column].str.decode("utf-8")

    def points(self, run):
        own = self.traces[self.traces.run == run.run][["seconds", "objective", "bound"]]
        return own.values.tolist() or [[run.wall_seconds, run.objective, run.bound]]

    def figures_at(self, run, moment):
        if run.wall_seconds <= moment:
            return run.objective, run.bound
        return ([(math.nan, math.nan)] + [p[1:] for p in self.points(run) if p[0] <= moment])[-1]

    def by_instance(self, figure):
        return self.runs.assign(figure=self.runs.apply(figure, axis=1)).pivot(
            index="instance", columns="algorithm", values="figure")

    def expect(self, figure, *words):
        expected = self.by_instance(figure).dropna(axis=1, how="all").dropna()
        ours = table("--by", "instance", *words).set_index("instance").dropna()
        self.assertEqual(len(ours), len(expected))
        np.testing.assert_allclose(ours.loc[expected.index, expected.columns], expected, rtol=1e-9)

    def par2(self, run, limit):
        objective, bound = self.figures_at(run, limit if limit < LIMIT else math.inf)
        seconds = min(run.wall_seconds, limit) if limit < LIMIT else run.wall_seconds
        return seconds if objective == bound else 2 * limit

    def test_a_trace_improves_and_ends_at_its_row(self):
        self.assertEqual(list(self.traces), ["run", "seconds", "objective", "bound"])
        self.assertGreater(self.traces.groupby("run").size().max(), 5)
        for run in self.runs.itertuples():
            points = np.array(self.points(run))
            self.assertFalse((np.diff(points, axis=0) * [1, -1, 1] < 0).any())
            self.assertEqual(points[-1, 1:].tolist(), [run.objective, run.bound])
            self.assertLessEqual(points[-1, 0], run.wall_seconds)

    def test_time_to_best(self):
        self.expect(lambda run: min(p[0] for p in self.points(run) if p[1] == run.objective),
                    "--metric", "time-to-best")

    def test_primal_integral(self):
        best = self.runs.groupby("instance").objective.min()

        def integral(run):
            times = sorted({0, LIMIT, *(p[0] for p in self.points(run) if p[0] < LIMIT)})
            objectives = (self.figures_at(run, time)[0] for time in times)
            gaps = (1 if math.isnan(value) else 1 - best[run.instance] / value
                    for value in objectives)
            return sum(gap * width for gap, width in zip(gaps, np.diff(times)))
        self.expect(integral, "--metric", "primal-integral")

    def test_par2(self):
        self.expect(lambda run: self.par2(run, LIMIT), "--metric", "par2")
        self.assertEqual(set(self.runs.optimal), {0, 1})

    def test_a_table_as_of_an_earlier_time(self):
        for moment in 0.002, 0.03:
            self.expect(lambda run: self.figures_at(run, moment)[0], "--at", str(moment))

    def test_shifted_geomean_of_the_virtual_best(self):
        scores = self.by_instance(lambda run: self.par2(run, 0.02))
        scores["virtual best"] = scores.min(axis=1)
        expected = np.exp(np.log(scores + 0.01).mean()) - 0.01
        np.testing.assert_allclose(table("--table", "shifted").loc[0, expected.index], expected)
        self.assertIn("Shifted geometric mean PAR2, with a shift of 0.01 s, as of 20 ms",
                      fairgrid("report", "results/job.h5"))

    def test_people_get_units_and_programs_seconds(self):
        self.assertRegex(fairgrid("report", "results/job.h5", "--metric", "time"), r"\d [µm]s\*")
        self.assertIn("CPU s", table("--table", "overview"))


if __name__ == "__main__":
    unittest.main()
