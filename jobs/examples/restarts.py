"""A solver for machine covering that is a Python function; function.toml runs it."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import fairgrid


def solve(instance: dict[str, Any], run: fairgrid.Run) -> list[int]:
    """Gives each job to the least loaded machine, in several nearly sorted orders."""
    sizes: list[int] = instance["sizes"]
    best, best_load = [], -1
    for _ in range(run.parameters["tries"]):
        loads, solution = [0] * instance["machines"], [0] * len(sizes)
        for job in sorted(range(len(sizes)), key=lambda at: -sizes[at] * run.random.gauss(9, 1)):
            solution[job] = loads.index(min(loads))
            loads[solution[job]] += sizes[job]
        if min(loads) > best_load:
            best, best_load = solution, min(loads)
            run.report(best)
    return best
