#!/usr/bin/python3
"""Times the reading of large tables, beside pandas and, if one is given, another fairgrid.

Usage: tests/bench/readers.py FAIRGRID [OTHER_FAIRGRID]
"""
import os
import pathlib
import random
import subprocess
import sys
import tempfile
import time

import openpyxl
import pandas as pd


def reading_seconds(program, path):
    """The least CPU time of five. With no --machines, `solve` reads all and then stops."""
    times = []
    for _ in range(5):
        child = subprocess.Popen([program, "solve", "machine-covering", path],
                                 stderr=subprocess.PIPE, text=True)
        if "say with --machines" not in (said := child.stderr.read()):
            sys.exit(said)
        usage = os.wait4(child.pid, 0)[2]
        times.append(usage.ru_utime + usage.ru_stime)
    return min(times)


def rows(count):
    draws = random.Random(1)
    return [("name", "size")] + [(f"job-{row}", draws.randrange(1, 10**6) / 100)
                                 for row in range(count)]


def main(folder, programs):
    for count in 200_000, 2_000_000:
        (folder / f"{count}.csv").write_text("".join(f"{a},{b}\n" for a, b in rows(count)))
    for program in programs:
        small, large = (reading_seconds(program, folder / f"{n}.csv") for n in (200_000, 2_000_000))
        print(f"{program}: 200,000 rows {small:.3f} s, 2,000,000 rows {large:.3f} s, "
              f"ratio {large / small:.1f}")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows(100_000):
        sheet.append(row)
    book.save(folder / "large.xlsx")
    ours = reading_seconds(programs[0], folder / "large.xlsx")
    start = time.process_time()
    pd.read_excel(folder / "large.xlsx")
    theirs = time.process_time() - start
    print(f"100,000 rows of .xlsx: {ours:.3f} s, pandas {pd.__version__} {theirs:.3f} s")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(pathlib.Path(scratch), sys.argv[1:])
