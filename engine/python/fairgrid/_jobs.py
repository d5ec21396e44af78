from __future__ import annotations

import codecs
import contextlib
import inspect
import json
import os
import pty
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ._command import environment, failure, flags, program
from ._core import InputError
from ._results import Results, load, require_readers

SOME_FAILED, STOPPED = 1, 75


def _toml(value: Any) -> str:
    if hasattr(value, "tolist"):
        return _toml(value.tolist())
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_toml_lines(value)) + " }"
    if isinstance(value, Iterable):
        return "[" + ", ".join(map(_toml, value)) + "]"
    if isinstance(value, (bool, int, float)):
        return repr(value).lower()
    if not inspect.isfunction(value):
        raise InputError(f"a job cannot hold {value!r}")
    file = value.__globals__.get("__file__")
    if file is None or "<" in value.__qualname__:
        raise InputError(f"other processes have to import {value.__qualname__}, so it must stand "
                         "at the top level of a file")
    return _toml(f"{os.path.relpath(file)}:{value.__qualname__}")


def _toml_lines(table: Mapping[str, Any]) -> list[str]:
    return [f"{_toml(str(key))} = {_toml(value)}" for key, value in table.items()
            if value is not None]


@contextlib.contextmanager
def _job_file(job: str | os.PathLike[str] | Mapping[str, Any]) -> Iterator[str]:
    if not isinstance(job, Mapping):
        yield os.fspath(job)
        return
    # A job's paths start from its file's folder.
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", prefix=".job-", suffix=".toml",
                                     dir=".") as file:
        file.write("".join(line + "\n" for line in _toml_lines({"name": "job", **job})))
        file.flush()
        yield os.path.basename(file.name)


def _launch(words: list[str], quiet: bool) -> tuple[int, str]:
    """Passes on what it prints, since a notebook shows only what goes through Python."""
    is_watched = sys.stderr.isatty() or "ipykernel" in sys.modules
    ours, theirs = pty.openpty() if is_watched else os.pipe()
    # Open MPI would refuse root, as in a container, and more ranks than cores, of which we warn.
    leave = dict.fromkeys(["OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM",
                           "OMPI_MCA_rmaps_base_oversubscribe"], "1")
    said, decoder = "", codecs.getincrementaldecoder("utf-8")("replace")
    with open(ours, "rb", buffering=0) as output:
        with open(theirs, "wb") as end:
            process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=end, stderr=end,
                                       env={**leave, **environment()})
        try:
            with contextlib.suppress(OSError):  # So a terminal says that its other end has closed.
                while text := output.read(1 << 16):
                    said += (more := decoder.decode(text))
                    print("" if quiet else more, end="", file=sys.stderr, flush=True)
        except KeyboardInterrupt:
            process.send_signal(signal.SIGTERM)
            raise
        finally:
            process.wait()
    return process.returncode, said.replace("\r\n", "\n")


def run(job: str | os.PathLike[str] | Mapping[str, Any], ranks: int = 1, *, quiet: bool = False,
        **options: Any) -> Results:
    """Does the runs that the job's results still lack, shows the progress, and loads them.

    The job is a file, or a dict with a job file's keys, in which a function may stand for its
    name. Further keywords are the options of `fairgrid run`, such as `output="mine.h5"` or
    `rerun_stale=True`. Failed runs are rows like any other. Raises InputError for a faulty job.
    """
    require_readers()
    launcher = ["mpirun", "-n", str(ranks)] if ranks != 1 else []
    with _job_file(job) as path:
        status, said = _launch([*launcher, program(), "run", *flags(options), "--", path], quiet)
    saved = re.search(r"(?:^|\x1b\[K|\r)([^\r\n\x1b]+): [\d,]+ of [\d,]+ runs? done", said, re.M)
    if status not in (0, SOME_FAILED, STOPPED) or not saved:
        raise failure(status, said)
    return load(saved[1])
