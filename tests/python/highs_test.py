"""Holds `auto` against the HiGHS example on everyday instances that are too large to enumerate."""
import json
import os
import pathlib
import random
import subprocess
import sys
import time
import unittest

SOURCE = pathlib.Path(__file__).resolve().parents[2]
sys.path += [str(SOURCE / "jobs/examples"), str(SOURCE / "tests/bench")]

from everyday_families import FAMILIES  # noqa: E402
from highs_solver import SOLVERS  # noqa: E402

SIZES = {"fair-allocation": [(18, 2), (16, 3), (15, 5)], "unrelated-machines": [(18, 3)],
         "machine-covering": [(14, 3)], "identical-machines": [(14, 3)],
         "fair-sequences": [(12, 3)]}


class Highs(unittest.TestCase):
    def test_both_prove_the_same_optimum(self):
        for problem, sizes in SIZES.items():
            for family, draw in FAMILIES[problem].items():
                for n, m in sizes:
                    with self.subTest(problem=problem, family=family, n=n, m=m):
                        self.expect_agreement(problem, draw(random.Random(n), n, m))

    def expect_agreement(self, problem, instance):
        ours = json.loads(subprocess.check_output(
            [os.environ["FAIRGRID"], "solve", problem, "-", "--json"],
            input=json.dumps(instance).encode(), stderr=subprocess.DEVNULL))
        theirs = SOLVERS[problem](instance, time.monotonic() + 60)
        self.assertTrue(ours["optimal"])
        self.assertAlmostEqual(ours["objective"], theirs["bound"], places=7)


if __name__ == "__main__":
    unittest.main()
