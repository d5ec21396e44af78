"""Turns the caller's keys into the numbers of the problem `balance`, and back."""
from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from . import _core
from ._core import InputError
from ._solve import Answer, solved


class Split(Answer):
    """An Answer under the caller's own keys. Those of a list or an array are its indices."""

    def __init__(self, result: _core.Solved, keys: Sequence[Any], names: Sequence[Any]) -> None:
        self._solved, self._keys = result, keys
        self.solution = solution = result.solution()
        #: The keys of each machine's jobs. None if there is no schedule; printing then says why.
        self.groups: list[list[Any]] | None = None
        #: Their names or numbers, in the order of `groups` and `loads`.
        self.machines = names
        if solution is not None:
            self.machines = names or range(max(solution, default=-1) + 1)
            self.groups = [[] for _ in self.machines]
            for key, machine in zip(keys, solution):
                self.groups[machine].append(key)

    @property
    def assignment(self) -> dict[Any, Any]:
        """Each key's machine."""
        return {key: self.machines[at] for key, at in zip(self._keys, self.solution or [])}

    def _rows(self) -> Iterable[tuple[object, float, Iterable[object]]]:
        return zip(self.machines, self.loads, self.groups or [])


def _is_missing(value: Any) -> bool:
    return value is None or str(value) in ("nan", "<NA>", "")


class _Numbering:
    def __init__(self, keys: Sequence[Any], kind: str) -> None:
        self.keys, self.kind = keys, kind
        self.numbers = {key: number for number, key in enumerate(keys)}
        if len(self.numbers) < len(keys):
            raise InputError(f"two {kind}s have the same name")

    def __call__(self, key: Any) -> int:
        if not isinstance(key, Hashable) or key not in self.numbers:
            raise InputError(f"there is no {self.kind} {key!r}")
        return self.numbers[key]

    def in_order(self, values: Any, default: Any = None) -> Any:
        """A dict by key becomes a list. One value, or a list, stays."""
        if not hasattr(values, "items"):
            return values
        ordered = [default] * len(self.keys)
        for key, value in values.items():
            ordered[self(key)] = value
        return ordered


def _column(frame: Any, name: Any) -> list[Any]:
    if name not in getattr(frame, "columns", ()):
        raise InputError(f"the jobs have no column {name!r}")
    return list(frame[name].tolist())


def _keys_and_sizes(jobs: Any, column: Any, rules: Mapping[str, Any]) -> tuple[Sequence[Any], Any]:
    if isinstance(jobs, dict):
        return list(jobs), list(jobs.values())
    if hasattr(jobs, "columns"):
        used = [rule for rule in rules.values() if isinstance(rule, str)]
        numeric = [name for name in jobs.select_dtypes("number").columns
                   if name not in used and name not in rules.get("limit", ())]
        if column is None and len(numeric) != 1:
            raise InputError(f"say which column holds the sizes, as column=NAME; these have "
                             f"numbers: {', '.join(map(str, numeric)) or 'none'}")
        return jobs.index.tolist(), _column(jobs, numeric[0] if column is None else column)
    if hasattr(jobs, "items"):
        return list(jobs.keys()), [size for _, size in jobs.items()]
    if isinstance(jobs, (str, bytes)) or not isinstance(jobs, Iterable):
        raise InputError("the jobs must be a list, a dict, an array or a data frame")
    sizes = jobs.tolist() if hasattr(jobs, "tolist") else list(jobs)
    return range(len(sizes)), sizes


def _numbered_rules(jobs: Any, rules: dict[str, Any], job: _Numbering,
                    machine: _Numbering) -> dict[str, Any]:
    def of_each_job(rule: Any, default: Any = None) -> Any:
        return _column(jobs, rule) if isinstance(rule, str) else job.in_order(rule, default)

    def sets(rule: Any) -> list[list[int]]:
        if not isinstance(rule, str) and not hasattr(rule, "items"):
            return [[job(key) for key in keys] for keys in rule]
        by_label: dict[Any, list[int]] = {}
        for number, label in enumerate(of_each_job(rule)):
            if not _is_missing(label):
                by_label.setdefault(label, []).append(number)
        return [numbers for numbers in by_label.values() if len(numbers) > 1]

    def choices(names: Any) -> list[int] | None:
        if _is_missing(names):
            return None
        is_one = isinstance(names, str) or not isinstance(names, Iterable)
        return [machine(name) for name in ([names] if is_one else names)]

    for name in rules.keys() & {"together", "apart"}:
        rules[name] = sets(rules[name])
    for name in rules.keys() & {"speeds", "initial_loads", "min_jobs", "max_jobs", "capacity"}:
        rules[name] = machine.in_order(rules[name])
    if "allowed" in rules:
        rules["allowed"] = [choices(names) for names in of_each_job(rules["allowed"])]
    if "current" in rules:
        rules["current"] = [None if _is_missing(name) else machine.numbers.get(name, "gone")
                            for name in of_each_job(rules["current"])]
    resources = [{"name": name, "needs": name, "capacity": capacity}
                 for name, capacity in rules.pop("limit", {}).items()]
    for resource in [*resources, *rules.pop("resources", [])]:
        rules.setdefault("resources", []).append(
            {**resource, "needs": of_each_job(resource.get("needs"), 0),
             "capacity": machine.in_order(resource.get("capacity"))})
    return rules


_RULES = {"equal_counts", "min_jobs", "max_jobs", "capacity", "speeds", "initial_loads", "limit",
          "resources", "together", "apart", "allowed", "current", "max_moves"}


def balance(jobs: Any, machines: int | Iterable[Any] | None = None, *, goal: str = "largest",
            column: Any = None, time_limit: float | str | None = None, seed: int = 0,
            **rules: Any) -> Split:
    """Shares jobs among machines as evenly as the rules allow.

    `jobs` is a list or array of sizes, a dict or series of them, or a data frame with them in
    `column`. `machines` is a number, a list of names, or a dict of speeds by name. The `goal` is
    to lower the "largest" load, raise the "smallest", lower their "spread", or use the "fewest"
    machines. The rules are:

    equal_counts=True, min_jobs, max_jobs, capacity, speeds, initial_loads
        One number, or a list or dict with one for each machine.
    together, apart
        Lists of keys that must share a machine, or must not. Or a column or dict of labels.
    allowed, current
        Each job's possible machines, and its present one, as a list, a dict or a column.
    max_moves
        How many jobs may leave their present machine.
    limit={COLUMN: AMOUNT}, resources=[{"name": ..., "needs": ..., "capacity": ...}]
        Further resources that a machine has only so much of.

    Raises InputError for bad input.
    """
    if rules:
        rules = {name: rule for name, rule in rules.items() if rule is not None}
    keys, sizes = _keys_and_sizes(jobs, column, rules)
    instance = {"goal": goal, "sizes": sizes}
    if not isinstance(keys, range):
        instance["job_names"] = list(map(str, keys))
    names: Sequence[Any] = ()
    if isinstance(machines, int) or not isinstance(machines, Iterable):
        if machines is not None:
            instance["machines"] = machines
            is_count = hasattr(machines, "__index__") and 0 < machines <= 10**7
            names = range(machines if is_count else 0)
    else:
        names = machines.split(",") if isinstance(machines, str) else list(machines)
        instance.update(machines=len(names), machine_names=list(map(str, names)))
        if isinstance(machines, Mapping):
            instance["speeds"] = list(machines.values())
    if rules:
        for name in rules.keys() - _RULES:
            raise InputError(f"unknown rule {name!r}; the rules are {', '.join(sorted(_RULES))}")
        job, machine = _Numbering(keys, "job"), _Numbering(names, "machine")
        try:
            instance.update(_numbered_rules(jobs, dict(rules), job, machine))
        except (TypeError, AttributeError) as error:
            raise InputError(f"a rule among {', '.join(rules)} has the wrong form: {error}; "
                             "see help(fairgrid.balance)") from error
    return Split(solved("balance", instance, "", time_limit, seed, {}), keys, names)
