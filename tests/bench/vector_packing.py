#!/usr/bin/env python3
"""Runs balance's goal `fewest` on a sample of the vector-packing instances with a known optimum.

    tests/bench/vector_packing.py build/fairgrid FOLDER

The folder holds, from github.com/Vectorpack/experiments_vector_paper, the unpacked New and
Panigrahy instances and their *_summary_known.csv.
"""
import argparse
import csv
import json
import pathlib
import random
import subprocess


def instance_in(path):
    dimensions, *numbers = map(int, path.read_text().split())
    capacities, rows = numbers[:dimensions], numbers[dimensions + 1:]
    items = [rows[at:at + dimensions] for at in range(0, len(rows), dimensions + 1)
             for _ in range(rows[at + dimensions])]
    first, *others = [{"needs": needs, "capacity": capacity}
                      for needs, capacity in zip(zip(*items), capacities)]
    return {"goal": "fewest", "sizes": first["needs"], "capacity": first["capacity"],
            "resources": others}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fairgrid")
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("--count", type=int, default=50)
    parser.add_argument("--seed", type=int, default=2)
    options = parser.parse_args()
    known = [(name, row) for name in ("New", "Panigrahy") for row in csv.DictReader(
        (options.folder / f"{name}_summary_known.csv").read_text().splitlines(), delimiter="\t")
        if int(row["OPT"]) > 0]
    reached = proven = published = 0
    for name, row in random.Random(options.seed).sample(known, options.count):
        path = next(options.folder.glob(f"{name}*/*/{row['instance_name']}.vbp"))
        answer = json.loads(subprocess.run(
            [options.fairgrid, "solve", "balance", "-", "--json"], text=True, check=True,
            input=json.dumps(instance_in(path)), capture_output=True).stdout)
        optimum = int(row["OPT"])
        print(name, path.stem, optimum, answer["objective"], answer["bound"],
              f"{answer['seconds']:.2f} s", flush=True)
        reached += answer["objective"] <= optimum
        proven += answer["optimal"]
        published += int(row["best_overall"]) <= optimum
    print(f"of {options.count} optima, auto reaches {reached} and proves {proven}; "
          f"the best published heuristic reaches {published}")


if __name__ == "__main__":
    main()
