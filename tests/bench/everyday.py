"""`auto` beside `mip` and HiGHS on everyday families: proofs, CPU times and contradictions."""
import argparse
import collections
import json
import os
import pathlib
import random
import statistics
import subprocess
import sys
import tempfile

from everyday_families import FAMILIES, SIZES

HIGHS = pathlib.Path(__file__).resolve().parents[2] / "jobs/examples/highs_solver.py"
MAXIMISED = {"fair-allocation", "machine-covering"}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("fairgrid", type=os.path.abspath)
parser.add_argument("--problems", nargs="+", choices=FAMILIES, default=list(FAMILIES))
parser.add_argument("--rivals", nargs="*", choices=["mip", "highs"], default=["mip", "highs"])
parser.add_argument("--count", type=int, default=len(SIZES), help="instances of each family")
parser.add_argument("--seconds", type=float, default=10, help="the time limit of each run")
parser.add_argument("--seed", type=int, default=1)
parser.add_argument("--verbose", action="store_true", help="print every run")
options = parser.parse_args()


def entry(problem, solver):
    if solver == "highs":
        command = [sys.executable, str(HIGHS), problem, "{instance}", "{time_limit}"]
        return f"label = 'highs'\ncommand = {json.dumps(command)}\nmetrics = ['highs_seconds']"
    effort = f"\neffort = {2 ** 62}" if solver == "auto" else ""
    return f"name = '{solver}'\nlabel = '{solver}'{effort}"


def run(problem, solvers, folder):
    """For each instance, each solver's row."""
    for family, draw in FAMILIES[problem].items():
        for index in range(options.count):
            n, m = SIZES[index % len(SIZES)]
            instance = draw(random.Random(f"{options.seed} {family} {index}"), n, m)
            (folder / f"{family}.{n}x{m}.{index}.json").write_text(json.dumps(instance))
    job, results = folder / "job.toml", folder / "job.h5"
    job.write_text(f"problem = '{problem}'\n[[instances]]\nfiles = '*.json'\n"
                   + "".join(f"[[algorithms]]\n{entry(problem, each)}\n" for each in solvers)
                   + f"[limits]\ntime = {options.seconds}\n")
    ran = subprocess.run([options.fairgrid, "run", job, "-o", results], capture_output=True)
    if not results.exists():
        sys.exit(ran.stderr.decode())
    rows = collections.defaultdict(dict)
    for row in json.loads(subprocess.check_output(
            [options.fairgrid, "export", results, "--format", "json"])):
        rows[row["source"]][row["algorithm"]] = row
    return rows


def seconds(row):
    """HiGHS is not charged for starting Python."""
    return max(1e-6, row.get("highs_seconds") or row["cpu_seconds"] or 0)


def summary(instances, rivals):
    words = [f"auto proves {sum(bool(rows['auto']['optimal']) for rows in instances)} "
             f"of {len(instances)}"]
    for rival in rivals:
        proven = [rows for rows in instances if rows[rival]["optimal"]]
        ratios = [seconds(rows[rival]) / seconds(rows["auto"])
                  for rows in proven if rows["auto"]["optimal"]]
        words.append(f"{rival} {len(proven)} ({len(proven) - len(ratios)} that auto does not"
                     + (f", {statistics.geometric_mean(ratios):.1f} times as slow)" if ratios
                        else ")"))
    return "; ".join(words)


def print_runs(problem, source, rows):
    sign = 1 if problem in MAXIMISED else -1
    best = max(sign * row["objective"] for row in rows.values() if row["objective"] is not None)
    for solver, row in rows.items():
        disproved = row["bound"] is not None and sign * row["bound"] < best - 1e-8 * abs(best)
        if options.verbose or disproved or row["objective"] is None:
            print(f"  {source} {solver}: {row['status']}, {row['objective']}, bound {row['bound']}"
                  f"{' DISPROVED' if disproved else ''}, {seconds(row):.4f} s")


for problem in options.problems:
    rivals = [each for each in options.rivals if (problem, each) != ("semi-matching", "mip")]
    with tempfile.TemporaryDirectory() as folder:
        by_source = run(problem, ["auto", *rivals], pathlib.Path(folder))
    by_family = collections.defaultdict(list)
    for source, rows in by_source.items():
        print_runs(problem, source, rows)
        by_family[source.split(".")[0]].append(rows)
    for family, instances in {**by_family, "all": list(by_source.values())}.items():
        print(f"{problem} {family}: {summary(instances, rivals)}", flush=True)
