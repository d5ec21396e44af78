#!/usr/bin/env python3
"""Runs auto on the public P||Cmax collection, and sets the published results beside ours.

It writes a job for the folder, runs it, and reads the rows back. Repeating the command finishes
an interrupted job. The status is 1 if a published optimum and our result contradict each other.
"""
import argparse
import collections
import csv
import hashlib
import json
import pathlib
import shlex
import subprocess
import sys
from typing import Any

PUBLISHED = pathlib.Path(__file__).parent / "published/identical-machines/proven.csv"
COLUMNS = ["files", "published optima", "proven in 1 s", "proven", "newly proven"]
Row = dict[str, Any]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=pathlib.Path,
                        help="holds a folder and an opt-known-instances file for each family")
    parser.add_argument("--families", nargs="+", help="default: all")
    parser.add_argument("--time", default="10s", help="the limit on each run; default 10s")
    parser.add_argument("--launcher", default="", help="such as 'mpirun -n 8'")
    parser.add_argument("--fairgrid", default="build/fairgrid", help="default: build/fairgrid")
    parser.add_argument("-o", "--output", type=pathlib.Path, default="results/pcmax.h5",
                        help="the job file is written beside it; default results/pcmax.h5")
    return parser.parse_args()


def published_optima(folder: pathlib.Path) -> dict[str, dict[str, int]]:
    """By family, and then by the file's name."""
    optima = {}
    for path in sorted(folder.glob("opt-known-instances-*.txt")):
        words = path.read_text().split()
        optima[path.stem.split("-")[-1]] = dict(zip(words[::2], map(int, words[1::2])))
    return optima


def job_text(patterns: list[str], time: str) -> str:
    return ('problem = "identical-machines"\n\n'
            f"[[instances]]\nfiles = {json.dumps(patterns, ensure_ascii=False)}\n\n"
            f'[[algorithms]]\nname = "auto"\neffort = {2**62}\n\n'
            f"[limits]\ntime = {json.dumps(time)}\n")


def content(path: pathlib.Path) -> bytes:
    return hashlib.sha256(b" ".join(path.read_bytes().split())).digest()


def exported(options: argparse.Namespace, *more: str) -> dict[bytes, Row]:
    """By content, since files with the same instance share one run."""
    text = subprocess.check_output(
        [options.fairgrid, "export", options.output, "--format", "json", *more])
    return {content(options.output.parent / row["source"]): row for row in json.loads(text)}


def show_contradiction(path: pathlib.Path, published: int, row: Row) -> None:
    print(f"{path}: the published optimum is {published}, but", end=" ")
    if row["objective"] >= published:
        print(f"our bound is {row['bound']:.0f}. One schedule would settle who is right.")
        return
    print(f"this schedule has the makespan {row['objective']:.0f}:")
    machines = collections.defaultdict(list)
    for machine, size in zip(row["solution"], path.read_text().split()[4:]):
        machines[machine].append(int(size))
    for sizes in machines.values():
        print(f"  {sum(sizes)} = {' + '.join(map(str, sizes))}")


def print_table(rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows)]
    for first, *others in rows:
        print(first.ljust(widths[0]), *map(str.rjust, others, widths[1:]), sep="  ")


def compare(options: argparse.Namespace, optima: dict[str, dict[str, int]]) -> int:
    """Prints the counts, and returns how many results contradict the published ones."""
    rows = exported(options)
    counts = {family: [0] * len(COLUMNS) for family in [*optima, "all"]}
    contradictions = []
    for family, known in optima.items():
        for path in sorted((options.folder / family).glob("*_*.txt")):
            row, published = rows[content(path)], known.get(path.name)
            proven = bool(row["optimal"])
            marks = [True, published is not None, proven and row["cpu_seconds"] <= 1, proven,
                     proven and published is None]
            for name in family, "all":
                counts[name] = [count + mark for count, mark in zip(counts[name], marks)]
            if published is not None and row["objective"] is not None and not (
                    row["bound"] <= published <= row["objective"]):
                contradictions.append((path, published))
    print_table([["family", *COLUMNS], *([name, *map(str, counts[name])] for name in counts)])
    print("\nPublished, of all 16763 files:")
    print_table(list(csv.reader(line for line in PUBLISHED.read_text().splitlines()
                                if not line.startswith("#"))))
    print(f"\n{len(contradictions)} results contradict a published optimum")
    if contradictions:
        rows = exported(options, "--solutions")
    for path, optimum in contradictions:
        show_contradiction(path, optimum, rows[content(path)])
    return len(contradictions)


def main() -> int:
    options = arguments()
    optima = published_optima(options.folder)
    if not optima:
        sys.exit(f"{options.folder} has no opt-known-instances-*.txt; name the folder 'benchmarks'")
    if unknown := set(options.families or []) - optima.keys():
        sys.exit(f"{min(unknown)} is no family; there are {', '.join(optima)}")
    optima = {family: optima[family] for family in options.families or optima}

    job = options.output.with_suffix(".toml")
    job.parent.mkdir(parents=True, exist_ok=True)
    patterns = [str(options.folder.resolve() / family / "*_*.txt") for family in optima]
    job.write_text(job_text(patterns, options.time), encoding="utf-8")
    try:
        status = subprocess.call([*shlex.split(options.launcher), options.fairgrid, "run", str(job),
                                  "-o", str(options.output)])
    except OSError as error:
        sys.exit(f"cannot start {error.filename}: {error.strerror}; see --fairgrid and --launcher")
    if status > 1:
        return status
    return 1 if compare(options, optima) > 0 else status


if __name__ == "__main__":
    sys.exit(main())
