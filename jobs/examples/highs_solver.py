"""HiGHS as an outside solver: highs_solver.py PROBLEM INSTANCE.json TIME_LIMIT.

Each problem has the integer program that a researcher would write first, on SciPy's `milp`.
A bound rests on HiGHS's tolerances. A time limit of 0 means none.
"""
import collections
import json
import math
import signal
import sys
import time
from typing import Any, Callable, Optional

STARTED = time.monotonic()

from scipy import optimize, sparse  # type: ignore  # noqa: E402

Json = dict[str, Any]
Terms = dict[int, float]
TOLERANCE = 1e-6
OPTIMAL, INFEASIBLE = 0, 2


class Model:
    """Minimises over whole variables, unless one is said to be real."""

    def __init__(self) -> None:
        self.variables: list[tuple[float, float, float, bool]] = []
        self.rows: list[tuple[Terms, float, float]] = []

    def variable(self, cost: float = 0, low: float = 0, high: float = 1, whole: bool = True) -> int:
        self.variables.append((cost, low, high, whole))
        return len(self.variables) - 1

    def row(self, terms: Terms, low: float = -math.inf, high: float = math.inf) -> None:
        self.rows.append((terms, low, high))

    def assign(self, eligible: list[list[int]], optional: bool = False) -> list[dict[int, int]]:
        """For each job, a binary for each of its machines."""
        binaries = [{machine: self.variable() for machine in machines} for machines in eligible]
        for own in filter(None, binaries):
            self.row(dict.fromkeys(own.values(), 1), 0 if optional else 1, 1)
        return binaries

    def solve(self, deadline: float) -> Any:
        costs, lows, highs, whole = zip(*self.variables)
        terms, row_lows, row_highs = zip(*self.rows)
        rows, columns, values = zip(*((row, *term) for row, own in enumerate(terms)
                                      for term in own.items()))
        matrix = sparse.csr_matrix((values, (rows, columns)), shape=(len(terms), len(costs)))
        return optimize.milp(
            costs, integrality=whole, bounds=optimize.Bounds(lows, highs),
            constraints=optimize.LinearConstraint(matrix, row_lows, row_highs),
            options={"mip_rel_gap": 0, "time_limit": max(0.01, deadline - time.monotonic())})


def machines_in(result: Any, binaries: list[dict[int, int]]) -> list[int]:
    return [next((machine for machine, x in own.items() if result.x[x] > 0.5), -1)
            for own in binaries]


def whole_bound(result: Any) -> Optional[int]:
    bound = result.fun if result.status == OPTIMAL else result.mip_dual_bound
    return math.ceil(bound - TOLERANCE * max(1, abs(bound))) if math.isfinite(bound) else None


def balance_loads(times: list[list[Optional[int]]], sign: int, deadline: float) -> Json:
    """Minimises the largest of the loads times `sign`, so -1 raises the smallest."""
    model = Model()
    binaries = model.assign([[machine for machine, each in enumerate(row) if each is not None]
                             for row in times])
    peak = model.variable(cost=1, low=-math.inf, high=math.inf)
    for machine in range(len(times[0])):
        load: Terms = {own[machine]: sign * (row[machine] or 0)
                       for own, row in zip(binaries, times) if machine in own}
        model.row({**load, peak: -1}, high=0)
    result = model.solve(deadline)
    if result.x is None:
        return {}
    bound = whole_bound(result)
    return {"solution": machines_in(result, binaries), "bound": bound and sign * bound}


def on_identical(sign: int) -> Callable[[Json, float], Json]:
    return lambda instance, deadline: balance_loads(
        [[size] * instance["machines"] for size in instance["sizes"]], sign, deadline)


def fair_allocation(instance: Json, deadline: float) -> Json:
    capacities = instance["capacities"]
    workloads, benefits = ([each if isinstance(each, list) else [each] * len(capacities)
                            for each in instance[key]] for key in ("workloads", "benefits"))
    model = Model()
    binaries = model.assign([[machine for machine, each in enumerate(row) if each > 0]
                             for row in benefits], optional=True)
    # HiGHS's absolute tolerances want an objective that is not small.
    scale = max(capacities)
    lowest = model.variable(cost=-1, high=math.inf, whole=False)
    for machine, capacity in enumerate(capacities):
        jobs = [(job, own[machine]) for job, own in enumerate(binaries) if machine in own]
        model.row({x: workloads[job][machine] for job, x in jobs}, high=capacity)
        model.row({lowest: -capacity / scale, **{x: benefits[job][machine] for job, x in jobs}}, 0)
    result = model.solve(deadline)
    if result.x is None:
        return {"solution": [-1] * len(binaries)}
    solution = machines_in(result, binaries)
    loads, earned = [0.0] * len(capacities), [0.0] * len(capacities)
    for job, machine in enumerate(solution):
        if machine < 0 or loads[machine] + workloads[job][machine] > capacities[machine] * (
                1 + 1e-11):
            solution[job] = -1
        else:
            loads[machine] += workloads[job][machine]
            earned[machine] += benefits[job][machine]
    score = min(benefit / capacity for benefit, capacity in zip(earned, capacities))
    bound = -(result.fun if result.status == OPTIMAL else result.mip_dual_bound) / scale
    return {"solution": solution, "bound": score if bound <= score * (1 + TOLERANCE) else bound}


def machine_cost(cost: Json, machine: int, load: int) -> float:
    if cost.get("kind") == "table":
        return float(sum(cost["marginals"][machine][:load]))
    pace = cost["times"][machine] if "times" in cost else 1
    if cost.get("kind") == "power":
        return float((pace * load) ** cost.get("p", 2))
    offset = cost["offsets"][machine] if "offsets" in cost else 0
    return float((pace * load / 2 + offset) * (load + 1))


def semi_matching(instance: Json, deadline: float) -> Json:
    """A binary for each machine's k-th job. The check decides optimality, so there is no bound."""
    model = Model()
    binaries = model.assign(instance["eligible"])
    by_peak = instance.get("goal") == "max"
    peak = model.variable(cost=by_peak, high=math.inf, whole=False)
    offered = collections.defaultdict(list)
    for own in binaries:
        for machine, x in own.items():
            offered[machine].append(x)
    cost = instance.get("cost", {})
    for machine, jobs in offered.items():
        held = instance["initial_loads"][machine] if instance.get("initial_loads") else 0
        balance: Terms = dict.fromkeys(jobs, 1)
        for load in range(held, held + len(jobs)):
            marginal = machine_cost(cost, machine, load + 1) - machine_cost(cost, machine, load)
            slot = model.variable(cost=0 if by_peak else marginal)
            balance[slot] = -1
            if by_peak:
                model.row({slot: marginal, peak: -1}, high=0)
        model.row(balance, 0, 0)
    result = model.solve(deadline)
    return {} if result.x is None else {"solution": machines_in(result, binaries)}


def sequence_cost(priorities: list[int], sequence: list[int]) -> int:
    last: dict[int, int] = {}
    cost = 0
    for place, symbol in enumerate(2 * sequence):
        cost = max(cost, priorities[symbol] * (place - last.get(symbol, place)))
        last[symbol] = place
    return cost


def meet_gaps(gaps: list[int], length: int, deadline: float) -> tuple[list[int], bool]:
    """A sequence with a copy of each symbol in every window, and whether the search ended."""
    if min(gaps) == 0 or sum(-(-length // gap) for gap in gaps) > length:
        return [], True
    model = Model()
    places = model.assign([[0]] + [list(range(len(gaps)))] * (length - 1))
    for symbol, gap in enumerate(gaps):
        model.row({own[symbol]: 1 for own in places if symbol in own}, -(-length // gap))
        for start in range(length if gap < length else 0):
            window = (2 * places)[start:start + gap]
            model.row({own[symbol]: 1 for own in window if symbol in own}, 1)
    result = model.solve(deadline)
    return ([], result.status == INFEASIBLE) if result.x is None else (
        machines_in(result, places), True)


def fair_sequences(instance: Json, deadline: float) -> Json:
    """At each length in turn, asks for a cheaper sequence until there is none."""
    priorities = instance["priorities"]
    best = list(range(len(priorities)))
    length = len(best) + 1
    while length <= instance["max_length"]:
        target = sequence_cost(priorities, best) - 1
        found, ended = meet_gaps([target // each for each in priorities], length, deadline)
        best = found or best
        if not ended or time.monotonic() > deadline:
            return {"solution": best}
        length += not found
    return {"solution": best, "bound": sequence_cost(priorities, best)}


SOLVERS: dict[str, Callable[[Json, float], Json]] = {
    "machine-covering": on_identical(-1),
    "identical-machines": on_identical(1),
    "unrelated-machines": lambda instance, deadline: balance_loads(instance["times"], 1, deadline),
    "fair-allocation": fair_allocation,
    "semi-matching": semi_matching,
    "fair-sequences": fair_sequences,
}


def main(problem: str, path: str, time_limit: str) -> None:
    # HiGHS keeps to the limit itself, and the answer is printed within the grace.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    with open(path, encoding="utf-8") as file:
        instance = json.load(file)
    before = time.process_time()
    answer = SOLVERS[problem](instance, STARTED + (float(time_limit) or math.inf))
    if not answer:
        sys.exit("HiGHS found no solution")
    if answer.get("bound") is None or not math.isfinite(answer["bound"]):
        answer.pop("bound", None)
    print(json.dumps({**answer, "highs_seconds": time.process_time() - before}))


if __name__ == "__main__":
    if len(sys.argv) != 4 or sys.argv[1] not in SOLVERS:
        sys.exit(f"usage: highs_solver.py {'|'.join(SOLVERS)} INSTANCE.json TIME_LIMIT")
    main(*sys.argv[1:])
