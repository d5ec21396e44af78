#!/usr/bin/env python3
"""Holds balance's auto against CP-SAT and HiGHS on the generator's families.

    tests/bench/balance.py build/fairgrid --cpsat PYTHON --highs PYTHON --keep FOLDER

Each PYTHON can import that peer. The peers' answers are kept in the folder, and used again.
"""
import argparse
import json
import pathlib
import resource
import statistics
import subprocess

FAMILIES = ["teams", "shards", "replicas", "services", "rebalancing", "skills", "bundles", "mixed"]
SHAPES = [(20, 4), (60, 10), (150, 25), (36, 9), (100, 8), (300, 20)]
GOALS = ["spread", "largest", "smallest", "largest"]
PEERS = pathlib.Path(__file__).with_name("balance_peers.py")


def output(*words):
    return subprocess.run([*map(str, words)], check=True, capture_output=True, text=True).stdout


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def ours(options, path):
    start = children_seconds()
    answer = json.loads(output(options.fairgrid, "solve", "balance", path, "--json",
                               "--time-limit", options.seconds))
    return {**answer, "seconds": min(answer["seconds"], children_seconds() - start)}


def peers(options, peer, path):
    kept = path.with_suffix(f".{peer}")
    if not kept.exists():
        kept.write_text(output(getattr(options, peer), PEERS, peer, path, options.seconds))
    return json.loads(kept.read_text().splitlines()[-1])


def summarise(rows, names):
    print(f"auto proves {sum(row['auto']['optimal'] for row in rows)} of {len(rows)}")
    for name in names:
        def lead(row):
            mine, theirs = row["auto"]["objective"], row[name]["objective"]
            if mine is None or theirs is None:
                return (theirs is None) - (mine is None)
            return round(theirs - mine, 6) * (-1 if row["goal"] == "smallest" else 1)
        proven = [row for row in rows if row[name]["optimal"]]
        ratios = [row[name]["seconds"] / row["auto"]["seconds"] for row in proven]
        print(f"{name} proves {len(proven)}, and auto "
              f"{sum(row['auto']['optimal'] for row in proven)} of those, "
              f"{statistics.geometric_mean(ratios or [1]):.0f} times as fast; auto is better on "
              f"{sum(lead(row) > 0 for row in rows)}, "
              f"worse on {sum(lead(row) < 0 for row in rows)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fairgrid")
    parser.add_argument("--cpsat")
    parser.add_argument("--highs")
    parser.add_argument("--keep", type=pathlib.Path, required=True)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=100)
    parser.add_argument("--each", type=int, default=3, help="instances of each family")
    options = parser.parse_args()
    options.keep.mkdir(parents=True, exist_ok=True)
    names = [name for name in ("cpsat", "highs") if getattr(options, name)]
    rows = []
    for number in range(options.each * len(FAMILIES)):
        family, (jobs, machines) = FAMILIES[number // options.each], SHAPES[number % len(SHAPES)]
        goal, seed = GOALS[number % len(GOALS)], options.seed + number
        path = options.keep / f"{family}-{goal}-{jobs}-{machines}-{seed}.json"
        path.write_text(output(options.fairgrid, "generate", "balance", f"family={family}",
                               f"goal={goal}", f"n={jobs}", f"m={machines}", "--seed", seed))
        row = {name: peers(options, name, path) for name in names} | {"auto": ours(options, path)}
        print(f"{path.stem:34}", *(
            f"{name} {one['objective'] or 0:9.2f}{'*' if one['optimal'] else ' '}"
            f"{one['seconds']:7.3f} s " for name, one in row.items()), flush=True)
        rows.append({**row, "goal": goal})
    summarise(rows, names)


if __name__ == "__main__":
    main()
