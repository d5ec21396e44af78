"""Pins the output of every generator and algorithm, and the keys of instances read from files.

Resuming takes a stored row as done while its revision stands, so an output that changes under
the same revision would mix old and new rows in silence. The jobs of tests/pins are run, and
their outputs hashed and held against tests/pins/hashes.txt.

    FAIRGRID=build/fairgrid /usr/bin/python3 tests/python/pins_test.py --record
"""
import collections
import hashlib
import json
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import unittest

import h5py

PINS = pathlib.Path(__file__).resolve().parents[1] / "pins"
HASHES = PINS / "hashes.txt"
RECORD = "FAIRGRID=build/fairgrid /usr/bin/python3 tests/python/pins_test.py --record"
ADVICE = {
    "file": "its key has changed, so every stored row of such a file would run again. Mend the "
            "reader or the JSON form. Only if the file was misread before, delete this line",
    "generator": "its instances have changed. If that is meant, raise the problem's "
                 "generator_revision",
    "algorithm": "its answers have changed. If that is meant, raise the algorithm's revision",
}


def fairgrid(*words):
    return subprocess.check_output([os.environ["FAIRGRID"], *map(str, words)], encoding="utf-8")


def outputs_of(job_file, folder):
    """Pairs of a pin's name and one piece of what it covers."""
    results = pathlib.Path(folder, job_file.stem + ".h5")
    fairgrid("run", job_file, "-o", results)
    with h5py.File(results) as file:
        job = json.loads(file["plans/0"][()])
    entries = {entry["label"]: entry for entry in job["entries"]}
    grid = [column["name"] for column in job["grid"]]
    generator = f"{job['problem']} {job_file.stem}.toml generator={job['generator_revision']}"
    for row in json.loads(fairgrid("export", results, "--format", "json", "--solutions")):
        entry = entries[row["algorithm"]]
        metrics = {name: row[name] for name in job["metrics"]
                   if isinstance(row[name], (int, float))}
        yield (f"algorithm {generator} {entry['algorithm']}={entry['revision']}",
               [row["run"], row["status"], row["objective"], row["bound"], row["optimal"],
                row["solution"], metrics])
        if entry is not job["entries"][0]:
            continue
        if row["source"] != "generated":
            yield f"file {job['problem']} {job_file.stem}.toml {row['source']}", row["instance"]
        else:
            yield f"generator {generator}", fairgrid(
                "generate", job["problem"], *(f"{name}={row[name]}" for name in grid),
                "--seed", "0x" + row["seed"])


def current_pins():
    hashes = collections.defaultdict(hashlib.sha256)
    with tempfile.TemporaryDirectory() as folder:
        for job_file in sorted(PINS.glob("*.toml")):
            for name, output in outputs_of(job_file, folder):
                hashes[name].update(json.dumps(output, sort_keys=True).encode())
    return {name: value.hexdigest()[:16] for name, value in hashes.items()}


def stored_pins():
    return dict(line.rsplit(" ", 1) for line in HASHES.read_text().splitlines())


def record():
    """Adds the pins of new revisions and drops those of old ones, but never changes a hash."""
    stored = stored_pins()
    HASHES.write_text("".join(f"{name} {stored.get(name, value)}\n"
                              for name, value in sorted(current_pins().items())))


class Pins(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.current = current_pins()

    def test_no_output_changes_under_the_same_revision(self):
        stored = stored_pins()
        faults = [f"{name}: {ADVICE[name.split()[0]]}" for name, value in self.current.items()
                  if stored.get(name, value) != value]
        faults += [f"{name}: it has no pin yet" for name in self.current.keys() - stored.keys()]
        faults += [f"{name}: nothing gives it now" for name in stored.keys() - self.current.keys()]
        if faults:
            self.fail("\n".join(["", *faults, f"Then bring {HASHES.name} up to date: {RECORD}"]))

    def test_every_algorithm_is_pinned(self):
        pinned = {(words[1], words[-1].split("=")[0])
                  for words in map(str.split, self.current) if words[0] == "algorithm"}
        listed = {(problem, name) for problem, names
                  in re.findall(r"^(\S+) .*\n +algorithms: (.*)$", fairgrid("list"), re.MULTILINE)
                  for name in names.split()}
        self.assertEqual(listed, pinned, "add what is missing to a job in tests/pins")


if __name__ == "__main__":
    if sys.argv[1:] == ["--record"]:
        record()
    else:
        unittest.main()
