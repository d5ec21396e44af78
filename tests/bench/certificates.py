#!/usr/bin/env python3
"""How many proven optima get a certificate, and the CPU time to write and to check them."""
import argparse
import json
import os
import pathlib
import random
import subprocess
import sys
import tempfile

JOBS = pathlib.Path(__file__).resolve().parents[2] / "jobs"
SAMPLE = 500

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("fairgrid", type=os.path.abspath)
parser.add_argument("--unrelated", type=os.path.abspath, help="a folder of R||Cmax files")
parser.add_argument("--collection", type=os.path.abspath, help="the P||Cmax collection's folder")
parser.add_argument("--time-limit", default="10s", help="to solve, and again to certify, each one")
options = parser.parse_args()


def timed(*words):
    before = sum(os.times()[2:4])
    output = subprocess.run(words, capture_output=True, encoding="utf-8").stdout
    return output, sum(os.times()[2:4]) - before


def measure(name, *job):
    timed(options.fairgrid, "run", *job, "--only", "algorithm=auto", "-o", f"{name}.h5")
    said, writing = timed(options.fairgrid, "certify", f"{name}.h5", "-o", name,
                          "--time-limit", options.time_limit)
    files = list(pathlib.Path(name).iterdir())
    verdicts, checking = timed(sys.executable, JOBS / "check_certificate.py", *files)
    print(said, *(line for line in verdicts.splitlines() if ": holds" not in line), sep="", end="")
    megabytes = sum(file.stat().st_size for file in files) / 1e6
    print(f"  {verdicts.count(': holds')} hold; written in {writing:.1f} s, checked in "
          f"{checking:.1f} s, {megabytes:.1f} MB", flush=True)


def measure_files(problem, files):
    pathlib.Path("job.toml").write_text(
        f"problem = '{problem}'\n[[instances]]\nfiles = {json.dumps(list(map(str, files)))}\n"
        f"[[algorithms]]\nname = 'auto'\neffort = {2 ** 62}\n"
        f"[limits]\ntime = '{options.time_limit}'\n")
    measure(problem, "job.toml")


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    measure("machine-covering", JOBS / "machine-covering.toml")
    measure("fair-sequences", JOBS / "fair-sequences.toml")
    measure("semi-matching", JOBS / "semi-matching.toml", "--count", "1", "--only", "n=65536")
    if options.unrelated:
        measure_files("unrelated-machines", pathlib.Path(options.unrelated).glob("*.txt"))
    if options.collection:
        root = pathlib.Path(options.collection)
        families = [path.stem.split("-")[-1] for path in root.glob("opt-known-instances-*.txt")]
        files = sorted(file for family in families for file in (root / family).glob("*_*.txt"))
        measure_files("identical-machines", random.Random(0).sample(files, SAMPLE))
