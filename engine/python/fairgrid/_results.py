from __future__ import annotations

import dataclasses
import functools
import html
import importlib.util
import json
import os
import pathlib
import sys
import tempfile
import warnings
from typing import TYPE_CHECKING, Any

from ._command import flags, output_of
from ._core import InputError

if TYPE_CHECKING:  # They take long to import, and solving needs neither.
    import pandas as pd

NEWEST_FORMAT = 3


@dataclasses.dataclass(repr=False)
class Plot:
    """One of a report's plots. A notebook shows it."""

    svg: str
    pdf: bytes

    def save(self, path: str | os.PathLike[str]) -> None:
        """As PDF if the name ends so, and else as SVG."""
        path = pathlib.Path(path)
        path.write_bytes(self.pdf if path.suffix.lower() == ".pdf" else self.svg.encode())

    def _repr_svg_(self) -> str:
        return self.svg


def require_readers() -> None:
    for name in "h5py", "pandas":
        if name not in sys.modules and importlib.util.find_spec(name) is None:
            raise ImportError(f"reading results needs {name}: pip install h5py pandas", name=name)


class Results:
    """A results file. Its data frames stay as they were when it was loaded."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        require_readers()
        import h5py
        self.path = pathlib.Path(path).absolute()
        source = str(self.path)
        if os.path.exists(os.path.realpath(source) + ".journal"):
            warnings.warn("the job is running, or was cut off; these are its rows so far",
                          stacklevel=3)
            self._folder = tempfile.TemporaryDirectory()
            source = os.path.join(self._folder.name, self.path.name)
            output_of("merge", str(self.path), "-o", source)
        self._source = source
        try:
            self._file = h5py.File(source, "r")
            is_ours = 0 < self._file.attrs["format_version"] <= NEWEST_FORMAT
        except (OSError, KeyError):
            is_ours = False
        if not is_ours:
            output_of("status", source)  # It knows why.
            raise InputError(f"{path} is no results file that this package can read")
        plans = self._file["plans"]
        #: The job, with its defaults and files filled in.
        self.job: dict[str, Any] = json.loads(_text(plans[str(len(plans) - 1)][()]))

    def _frame(self, name: str, *columns: str) -> pd.DataFrame:
        from ._frames import frame_of
        import numpy as np
        if name not in self._file:
            return frame_of(np.empty(0, [(column, "S1") for column in columns]))
        grid = [column["name"] for column in self.job["grid"] if column["kind"] == "integer"]
        return frame_of(self._file[name][:], grid if name == "runs" else ())

    @functools.cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each finished run. The column `run` is its key."""
        return self._frame("runs")

    @functools.cached_property
    def traces(self) -> pd.DataFrame:
        """`run`, `seconds`, `objective` and `bound`, for each improvement."""
        figures = ["seconds", "objective", "bound"]
        return self._frame("traces", "run", *figures).astype(dict.fromkeys(figures, float))

    @functools.cached_property
    def failures(self) -> pd.DataFrame:
        """The runs that failed, each with its `message`."""
        messages = self._frame("failures", "run", "message")
        return messages.merge(self.runs, on="run", suffixes=("", "_"))

    @functools.cached_property
    def trials(self) -> pd.DataFrame:
        """The runs of tuning, with a column for each tuned parameter."""
        import pandas as pd
        trials = self._frame("trials", "algorithm", "purpose", "parameters")
        values = pd.DataFrame([json.loads(text) for text in trials["parameters"]])
        return trials.join(values, rsuffix="_")

    @functools.cached_property
    def _rows_by_key(self) -> dict[str, int]:
        return {key: row for row, key in enumerate(self.runs["run"])}

    def _row(self, run: Any) -> Any:
        key = run if isinstance(run, str) else getattr(run, "run", None)
        if not isinstance(key, str) or key not in self._rows_by_key:
            raise InputError(f"there is no run {run!r}; give a row of `runs`, or its key `run`")
        return self._file["runs"][self._rows_by_key[key]]

    def solution(self, run: Any) -> Any:
        """Of a row of `runs`, or its key: a list, a JSON value, unread bytes, or None."""
        row = self._row(run)
        answers = self._answers.get(row["run"])
        if answers is not None and answers["kind"]:
            start = answers["offset"]
            text = self._file["answer_text"][start:start + answers["solution_length"]].tobytes()
            return json.loads(text) if answers["kind"] == b"json" else text
        start, length = row["solution_offset"], row["solution_length"]
        return self._file["solutions"][start:start + length].tolist() if length else None

    @functools.cached_property
    def _answers(self) -> dict[bytes, Any]:
        rows = self._file["answers"][:] if "answers" in self._file else ()
        return {row["run"]: row for row in rows}

    @functools.cached_property
    def _logs(self) -> dict[bytes, Any]:
        return {row["run"]: row for row in (self._file["logs"][:] if "logs" in self._file else ())}

    def log(self, run: Any) -> str:
        """What the run printed: its standard output, and then its standard error."""
        log = self._logs.get(self._row(run)["run"])
        if log is None:
            return ""
        end = log["offset"] + log["output_length"] + log["errors_length"]
        return _text(self._file["log_text"][log["offset"]:end])

    def report(self, **options: Any) -> dict[str, Any]:
        """What `fairgrid report --json` prints. The keywords are that command's options."""
        return dict(json.loads(output_of("report", self._source, "--json", *flags(options))))

    def table(self, **options: Any) -> pd.DataFrame:
        """The overview, or the table that keywords such as `by=["n"], metric="gap"` ask for.

        They are the options of `fairgrid report`. The report's warnings become Python's.
        """
        from ._frames import table_of
        report = self.report(**options)
        for warning in report["warnings"]:
            warnings.warn(warning, stacklevel=2)
        if not report["tables"]:
            raise InputError("there is no row to make a table of")
        return table_of(report["tables"][0])

    def compare(self, first: str | Results, second: str | None = None,
                **options: Any) -> dict[str, Any]:
        """Tests one algorithm against another, or lists what changed in later results."""
        words = [first if isinstance(first, str) else first._source, *([second] if second else [])]
        return dict(json.loads(
            output_of("compare", "--json", *flags(options), "--", self._source, *words)))

    def plots(self, **options: Any) -> dict[str, Plot]:
        """The plots of `fairgrid report --plots`, by name. They need gnuplot."""
        with tempfile.TemporaryDirectory() as folder:
            output_of("report", self._source, "--plots", folder, *flags(options))
            return {path.stem: Plot(path.read_text("utf-8"), path.with_suffix(".pdf").read_bytes())
                    for path in sorted(pathlib.Path(folder).glob("*.svg"))}

    def tuned(self) -> dict[str, dict[str, Any]]:
        """The parameters of each tuning's winner, by label."""
        return dict(json.loads(output_of("tuned", self._source, "--json")))

    def __repr__(self) -> str:
        return f"<Results of {self.path.name}: {len(self._file['runs']):,} runs>"

    def __str__(self) -> str:
        return output_of("report", self._source).rstrip()

    def _repr_html_(self) -> str:
        from ._frames import table_of
        report = self.report()
        lines = [f"<p>{html.escape(line)}</p>" for line in report["warnings"] + report["findings"]]
        return "".join(lines + [table_of(table).to_html() for table in report["tables"][:1]])


def _text(stored: Any) -> str:
    return bytes(stored).decode("utf-8", "replace")


def load(path: str | os.PathLike[str]) -> Results:
    """Opens a results file of any version, or the rows that a running job has so far."""
    return Results(path)
