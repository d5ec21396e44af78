"""Prepares and runs the jobs of the public collections, on small folders in their layouts."""
import os
import pathlib
import subprocess
import tempfile
import unittest

PREPARE = pathlib.Path(os.environ["SOURCE"], "jobs/collections/prepare.sh")


class Collections(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def write(self, name, text):
        path = self.folder / "my clone" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)

    def call(self, *words):
        return subprocess.run(words, cwd=self.folder, encoding="utf-8", capture_output=True)

    def report(self, name):
        job = self.call(PREPARE, name, "my clone").stdout.strip()
        done = self.call(os.environ["FAIRGRID"], "run", job)
        self.assertEqual(done.returncode, 0, done.stderr)
        return self.call(os.environ["FAIRGRID"], "report", f"results/{name}.h5").stdout

    def test_a_schedule_that_beats_a_published_optimum_gets_a_warning(self):
        self.write("benchmarks/small/p_cmax-a.txt", "p p_cmax 5 2\n3 3 2 2 2 0\n")
        self.write("benchmarks/small/p_cmax-new.txt", "p p_cmax 3 2\n5 5 4 0\n")
        self.write("benchmarks/opt-known-instances-small.txt", "p_cmax-a.txt 6\n")
        report = self.report("pcmax")
        self.assertRegex(report, r"small .*100\.0")
        self.assertNotIn("contradict", report)
        self.write("benchmarks/opt-known-instances-small.txt", "p_cmax-a.txt 7\n")
        self.assertIn("contradict", self.report("pcmax"))

    def test_every_set_of_bpplib_is_run_against_its_published_result(self):
        sets = "FalkenauerT Scholl Waescher Random Hard IrnichAA AI202 ANI201".split()
        for capacity, name in enumerate(sets, 10):
            self.write(f"data/CSP/{name}/{name}.txt", f"3\n{capacity}\n9\n9\n9\n")
            self.write(f"results/CSP-10min/{name}.txt.sol", "L2: 2\nZ: 3\nStatus: Time Limit\n")
        report = self.report("bpplib")
        self.assertRegex(report, r"Hard28 .*100\.0")
        self.assertNotIn("contradict", report)
        self.assertIn("Hard.txt,3,2\n", (self.folder / "results/bpplib/known.csv").read_text())

    def test_a_wrong_folder_is_named(self):
        done = self.call(PREPARE, "pcmax", ".")
        self.assertEqual(done.returncode, 2)
        self.assertIn("has no folder benchmarks", done.stderr)


if __name__ == "__main__":
    unittest.main()
