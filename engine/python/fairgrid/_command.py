"""Calls the program `fairgrid`, so that every figure comes from the command line's own code."""
from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Iterable, Mapping
from typing import Any

from ._core import InputError

BAD_INPUT = 2


def program() -> str:
    """The one that came with the package, unless FAIRGRID_PROGRAM names a user's own."""
    return os.environ.get("FAIRGRID_PROGRAM") or os.path.join(os.path.dirname(__file__), "program")


def environment() -> dict[str, str]:
    """A job's functions get the packages of this interpreter."""
    return {"FAIRGRID_PYTHON": sys.executable, **os.environ}


def as_typed(value: Any) -> str:
    """A value as one would type it after an option."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Mapping):
        return ",".join(f"{key}={as_typed(item)}" for key, item in value.items())
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(as_typed, value))
    return str(value)


def flags(options: Mapping[str, Any]) -> list[str]:
    """`by=["n", "m"]` gives `--by=n,m`, and `where={"n": 5}` gives `--where=n=5`."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, Mapping):
            words += [f"{flag}={key}={as_typed(item)}" for key, item in value.items()]
        elif name == "scatter":
            words += [flag, *value]
        elif value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words.append(f"{flag}={as_typed(value)}")
    return words


def failure(status: int, said: str) -> Exception:
    _, found, message = said.rpartition("fairgrid: ")
    message = message.split("\n-----")[0].strip()  # mpirun adds words of its own.
    return (InputError if status == BAD_INPUT else RuntimeError)(
        message if found or message else f"fairgrid ended with status {status}")


def output_of(*words: str) -> str:
    done = subprocess.run([program(), *words], stdin=subprocess.DEVNULL, capture_output=True,
                          encoding="utf-8", errors="replace", env=environment())
    if done.returncode != 0:
        raise failure(done.returncode, done.stderr)
    return done.stdout


def main() -> None:
    os.execve(program(), ["fairgrid", *sys.argv[1:]], environment())
