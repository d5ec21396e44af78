from __future__ import annotations

import functools
import html
import json
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from . import _core
from ._command import as_typed


def html_table(headings: Sequence[str], rows: Iterable[Iterable[object]], caption: str) -> str:
    def line(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(str(cell))}</{tag}>" for cell in cells)

    body = "".join(line("td", row) for row in rows)
    return f"<table>{line('th', headings)}{body}</table><p>{html.escape(caption)}</p>"


class Answer:
    """A checked answer, in the instance's own units. Printing it shows the schedule."""

    def __init__(self, solved: _core.Solved) -> None:
        self._solved = solved
        #: The machine of each job, from 0, or the symbol at each position. None if there is none.
        self.solution = solved.solution()

    @functools.cached_property
    def details(self) -> dict[str, Any]:
        """All that `fairgrid solve --json` prints."""
        return dict(json.loads(self._solved.json()))

    @property
    def objective(self) -> float | None:
        """As the problem's check has computed it."""
        return self.details.get("objective")

    @property
    def bound(self) -> float | None:
        """No solution is better than this."""
        return self.details.get("bound")

    @property
    def optimal(self) -> bool:
        """Whether it is proven."""
        return bool(self.details["optimal"])

    @property
    def verdict(self) -> str | None:
        """It is "infeasible" if no solution exists."""
        return self.details.get("verdict")

    @property
    def loads(self) -> list[float]:
        """Of each machine."""
        return self._solved.loads()

    def _rows(self) -> Iterable[tuple[object, float, Iterable[object]]]:
        jobs = self.details.get("job_names", range(len(self.solution or [])))
        names = self.details.get("machine_names", range(len(self.loads)))
        for machine, (name, load) in enumerate(zip(names, self.loads)):
            yield name, load, [job for job, at in zip(jobs, self.solution or []) if at == machine]

    def __str__(self) -> str:
        return self._solved.text().rstrip()

    def __repr__(self) -> str:
        return (f"{type(self).__name__}(objective={self.objective}, bound={self.bound}, "
                f"optimal={self.optimal})")

    def _repr_html_(self) -> str:
        if not 0 < len(self.loads) <= 200 or str(self).startswith("A cycle"):
            return f"<pre>{html.escape(str(self))}</pre>"
        rows = ((name, f"{load:.12g}", ", ".join(map(str, jobs))[:2000])
                for name, load, jobs in self._rows())
        return html_table(["machine", "load", "jobs"], rows, str(self).rpartition("\n\n")[2])


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Iterable):
        return dict(value) if isinstance(value, Mapping) else list(value)
    if hasattr(value, "__float__"):
        return float(value)
    raise _core.InputError(f"an instance cannot hold {value!r}")


_to_json = json.JSONEncoder(default=_plain, check_circular=False).encode


def solved(problem: str, instance: Any, algorithm: str, time_limit: float | str | None, seed: int,
           options: Mapping[str, Any]) -> _core.Solved:
    path, text = None, ""
    if isinstance(instance, dict):
        text = _to_json(instance)
    elif isinstance(instance, (str, os.PathLike)):
        path = os.fsencode(instance)
    elif hasattr(instance, "to_csv"):
        text = instance.to_csv(index=type(instance.index).__name__ != "RangeIndex")
    else:
        text = _to_json(instance)
    typed = {name: as_typed(value) for name, value in options.items()} if options else {}
    result = _core.solve(problem, path, text, algorithm, typed,
                         None if time_limit is None else str(time_limit), str(seed))
    for note in result.notes():
        warnings.warn(note, stacklevel=3)
    return result


def solve(problem: str, instance: Any, *, algorithm: str = "",
          time_limit: float | str | None = None, seed: int = 0, **options: Any) -> Answer:
    """Solves one instance, as `fairgrid solve` does.

    The instance is a dict in the problem's JSON form, a file's path, or a list, array or data
    frame, which is read as a table. Further keywords are the options for reading it, such as
    `machines=4`, and the algorithm's parameters. The default algorithm is `auto`, with a time limit
    of 10 seconds. Other threads run meanwhile. Raises InputError for bad input.
    """
    return Answer(solved(problem, instance, algorithm, time_limit, seed, options))
