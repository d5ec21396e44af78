"""Runs jobs/pcmax_collection.py on a small folder in the collection's layout."""
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

SCRIPT = pathlib.Path(__file__).resolve().parents[2] / "jobs/pcmax_collection.py"


class Collection(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        family = self.folder / "my data/small"
        family.mkdir(parents=True)
        (family / "p_cmax-a.txt").write_text("p p_cmax 5 2\n3 3 2 2 2 0\n")
        (family / "p_cmax-copy.txt").write_text("p p_cmax 5 2\n3 3 2 2 2 0")
        (family / "p_cmax-new.txt").write_text("p p_cmax 3 2\n5 5 4 0\n")

    def run_with(self, optimum, folder="my data"):
        (self.folder / "my data/opt-known-instances-small.txt").write_text(
            f"p_cmax-a.txt 6\np_cmax-copy.txt {optimum}\n")
        return subprocess.run(
            [sys.executable, "-B", SCRIPT, folder, "--fairgrid", os.environ["FAIRGRID"]],
            cwd=self.folder, text=True, capture_output=True)

    def test_counts_every_file_beside_the_published_counts(self):
        done = self.run_with(6)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, r"\nall +3 +2 +3 +3 +1\n")
        self.assertIn("16342", done.stdout)

    def test_shows_the_schedule_that_beats_a_published_optimum(self):
        done = self.run_with(7)
        self.assertEqual(done.returncode, 1)
        self.assertIn("6 = 2 + 2 + 2", done.stdout)
        self.assertIn("our bound is 6", self.run_with(5).stdout)

    def test_names_a_wrong_folder(self):
        self.assertIn("has no opt-known-instances", self.run_with(6, "my data/small").stderr)


if __name__ == "__main__":
    unittest.main()
