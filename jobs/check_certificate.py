#!/usr/bin/env python3
"""Checks certificates that solutions are optimal. The status is 0 if every one holds, else 1.

It needs the standard library alone, computes in whole numbers and their exact fractions, and
shares no code with fairgrid. docs/certificates.md states the format, and why each rule is sound.
"""
import argparse
import json
import resource
import signal
import sys
from bisect import bisect_right
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import Any, Callable, NamedTuple, NoReturn, Optional, Sequence

LARGEST = 2 ** 64


def refuse(reason: str) -> NoReturn:
    raise ValueError(reason)


def whole(value: Any, what: str, least: int = 0, most: int = LARGEST) -> int:
    if type(value) not in (int, Fraction) or value != int(value) or not least <= value <= most:
        refuse(f"{what} must be a whole number from {least} to {most}")
    return int(value)


def items(value: Any, what: str, count: Optional[int] = None) -> list[Any]:
    if not isinstance(value, list) or count not in (None, len(value)):
        refuse(f"{what} must be a list" + ("" if count is None else f" of {count}"))
    return value


def wholes(value: Any, what: str, count: Optional[int] = None, least: int = 0,
           most: int = LARGEST) -> list[int]:
    return [whole(one, "each of " + what, least, most) for one in items(value, what, count)]


def fields(value: Any, what: str, *keys: str, **defaults: Any) -> list[Any]:
    """An unknown key might change the meaning, so it is refused."""
    if not isinstance(value, dict) or not {*keys} <= {*value} <= {*keys, *defaults}:
        refuse(f"{what} must have the keys {', '.join(keys)}" + "".join(
            f", perhaps {key}" for key in defaults) + ", and no other")
    return [{**defaults, **value}[key] for key in (*keys, *defaults)]


# Assignments. A better solution would give each job one machine, and on every machine keep the
# work within its room and bring the gain up to its need.

class Machine(NamedTuple):
    column: int  # Equal for machines on which every job has the same work and gain.
    room: int
    need: int
    jobs: frozenset[int]  # The free jobs that may still go here.


Column = tuple[tuple[int, int], ...]  # Each job's work and gain.
Case = tuple[list[Machine], frozenset[int]]  # The machines, and the jobs on none of them yet.


def each(machines: list[Machine], change: Callable[[Machine], Machine]) -> list[Machine]:
    changed = {machine: change(machine) for machine in set(machines)}
    return [changed[machine] for machine in machines]


def place(columns: list[Column], case: Case, machine_of: dict[int, int]) -> Case:
    machines = each(case[0], lambda m: m._replace(jobs=m.jobs.difference(machine_of)))
    for job, index in machine_of.items():
        old = machines[index]
        work, gain = columns[old.column][job]
        machines[index] = old._replace(room=old.room - work, need=max(0, old.need - gain))
    return machines, case[1].difference(machine_of)


def deduce(columns: list[Column], case: Case) -> list[Case]:
    """The case, with each job placed that fits one machine only; nothing if it is impossible."""
    while True:
        machines = each(case[0], lambda m: m._replace(
            jobs=frozenset(job for job in m.jobs if columns[m.column][job][0] <= m.room)))
        choices: Counter[int] = Counter()
        for machine, twins in Counter(machines).items():
            choices.update([*machine.jobs] * min(twins, 2))
        if len(choices) < len(case[1]) or any(machine.room < 0 for machine in machines):
            return []
        bound = {job for job, count in choices.items() if count == 1}
        if not bound:
            return [(machines, case[1])]
        case = place(columns, (machines, case[1]), {
            job: index for index, machine in enumerate(machines) for job in machine.jobs & bound})


def frontier(column: Column, machine: Machine, price: dict[int, int]) -> list[tuple[int, int, int]]:
    """Sets of jobs that fit, as (work, need left, minus the price), by rising work. Every set
    that fits is matched or beaten in all three by one of these."""
    sets = [(0, machine.need, 0)]
    for (cost, work, gain), copies in sorted(
            Counter((-price[job], *column[job]) for job in machine.jobs).items()):
        for _ in range(copies if cost < 0 or min(gain, machine.need) > 0 else 0):
            merged = sorted(sets + [(used + work, lack - gain if lack > gain else 0, paid + cost)
                                    for used, lack, paid in sets if used + work <= machine.room])
            kept = [last := merged[0]]
            for one in merged:
                if one[2] < last[2] or one[1] < last[1]:
                    kept.append(last := one)
            if kept == sets:
                break
            sets = kept
    return sets


def apply_prices(columns: list[Column], case: Case, prices: Any) -> list[Case]:
    machines, free = case
    price = dict(zip(sorted(free), wholes(prices, "a step's prices", len(free), -LARGEST)))
    total = sum(price.values())
    # Prices within the gains, or within the works, show without a knapsack what a machine collects.
    plain = {m: -m.need if all(price[j] <= -min(columns[m.column][j][1], m.need) for j in m.jobs)
             else m.room if all(price[j] <= columns[m.column][j][0] for j in m.jobs) else None
             for m in set(machines)}
    if None not in plain.values() and sum(plain[m] or 0 for m in machines) < total:
        return []

    most: dict[Machine, int] = {}
    most_with: dict[Machine, dict[int, int]] = {}
    for machine in plain:
        sets = frontier(column := columns[machine.column], machine, price)
        if all(lack > 0 for _, lack, _ in sets):
            return []
        most[machine] = max(-paid for _, lack, paid in sets if lack == 0)
        works = [used for used, _, _ in sets]
        dearest: list[int] = list(accumulate((-paid for _, _, paid in sets), max))
        most_with[machine] = {
            job: price[job] + dearest[bisect_right(works, machine.room - column[job][0]) - 1]
            for job in machine.jobs}
    surplus = sum(most[machine] for machine in machines) - total
    narrowed = each(machines, lambda m: m._replace(jobs=frozenset(
        job for job in m.jobs if most[m] - most_with[m][job] <= surplus)))
    return [] if surplus < 0 else deduce(columns, (narrowed, free))


def apply_split(columns: list[Column], case: Case, split: Any) -> list[Case]:
    """Either the job goes on the machine, or on none of its twins. The first comes last."""
    machines, free = case
    job, index = wholes(split, "a split", 2)
    if index >= len(machines) or job not in machines[index].jobs:
        refuse(f"a split puts job {job} on machine {index}, which is not open to it")
    without = each(machines, lambda m: m._replace(jobs=m.jobs - {job}) if m == machines[index]
                   else m)
    return deduce(columns, (without, free)) + deduce(columns, place(columns, case, {job: index}))


def refute(columns: list[Column], wanted: list[tuple[int, int, int]], proof: Any) -> None:
    """`wanted` has each machine's column, room and need."""
    first: dict[Column, int] = {}
    alike = [first.setdefault(column, index) for index, column in enumerate(columns)]
    jobs = frozenset(range(len(columns[0])))
    cases = deduce(columns, ([Machine(alike[c], r, n, jobs) for c, r, n in wanted], jobs))
    for step in items(fields(proof, "the proof", "steps")[0], "the steps"):
        if not cases:
            refuse("the proof goes on after its last case")
        if isinstance(step, dict) and "split" in step:
            cases += apply_split(columns, cases.pop(), fields(step, "a step", "split")[0])
        else:
            cases += apply_prices(columns, cases.pop(), fields(step, "a step", "prices")[0])
    if cases:
        refuse("the proof ends with a case that is not refuted")


def totals(columns: Sequence[Column], solution: Any, least: int = 0) -> list[list[int]]:
    """Each machine's work and gain."""
    sums = [[0, 0] for _ in columns]
    for job, machine in enumerate(
            wholes(solution, "the solution", len(columns[0]), least, len(columns) - 1)):
        if machine >= 0:
            sums[machine] = [a + b for a, b in zip(sums[machine], columns[machine][job])]
    return sums


# Each problem checks the solution and the proof, and returns the solution's objective.
def identical(instance: Any, solution: Any, proof: Any, covering: bool = False) -> int:
    count, sizes = fields(instance, "the instance", "machines", "sizes")
    count = whole(count, "machines", 1)
    column = tuple((0, size) if covering else (size, 0) for size in wholes(sizes, "the sizes"))
    loads = [work + gain for work, gain in totals([column] * count, solution)]
    refute([column], [(0, 0, min(loads) + 1) if covering else (0, max(loads) - 1, 0)] * count,
           proof)
    return min(loads) if covering else max(loads)


def bin_packing(instance: Any, solution: Any, proof: Any) -> int:
    capacity, sizes = fields(instance, "the instance", "capacity", "sizes")
    capacity = whole(capacity, "the capacity", 1)
    column = tuple((size, 0) for size in wholes(sizes, "the sizes"))
    if any(work > capacity for work, _ in totals([column] * len(column), solution)):
        refuse("the solution passes the capacity")
    bins = len(set(solution))
    refute([column], [(0, capacity, 0)] * (bins - 1), proof)
    return bins


def balance(instance: Any, solution: Any, proof: Any) -> int:
    """The solution keeps every rule, and the proof shows that none is better even without them."""
    goal, count, sizes, *rules = fields(
        instance, "the instance", "goal", "machines", "sizes", min_jobs=0, max_jobs=None,
        capacity=None, equal_counts=False, resources=[], together=[], apart=[], allowed=[],
        current=[], max_moves=None)
    fewest, most, capacity, equal, resources, together, apart, allowed, current, moves = rules
    chosen = wholes(solution, "the solution", len(sizes), most=whole(count, "machines", 1) - 1)
    used = set(chosen) if goal == "fewest" else range(count)
    limits = [([1] * len(sizes), fewest, most), (sizes, 0, capacity),
              *((one["needs"], 0, one["capacity"]) for one in resources)]
    for needs, *ends in limits:
        sums: Counter[int] = Counter()
        for machine, need in zip(chosen, wholes(needs, "the needs", len(sizes))):
            sums[machine] += need
        for machine in used:
            low, high = (end[machine] if isinstance(end, list) else end for end in ends)
            if sums[machine] < low or (high is not None and sums[machine] > high):
                refuse(f"machine {machine} is outside a limit")
    counts = Counter(chosen)
    if (equal and max(counts.values()) > min(counts[i] for i in used) + 1
            or any(len({chosen[job] for job in jobs}) > 1 for jobs in together)
            or any(len({chosen[job] for job in jobs}) < len(jobs) for jobs in apart)
            or any(own is not None and at not in own for at, own in zip(chosen, allowed))
            or moves is not None
            and sum(was not in (None, at) for at, was in zip(chosen, current)) > moves):
        refuse("the solution breaks a rule")
    if goal != "fewest":
        covering = {"largest": False, "smallest": True}[goal]
        return identical({"machines": count, "sizes": sizes}, chosen, proof, covering)
    rooms = capacity if isinstance(capacity, list) else [capacity]
    room = max(2 ** 53 if one is None else whole(one, "a capacity") for one in rooms)
    refute([tuple((size, 0) for size in sizes)], [(0, room, 0)] * (len(used) - 1), proof)
    return len(used)


def unrelated_machines(instance: Any, solution: Any, proof: Any) -> int:
    rows = items(fields(instance, "the instance", "times")[0], "the times")
    never = LARGEST * (len(rows) + 1)  # More than any makespan.
    columns = list(zip(*([(never if time is None else whole(time, "a time"), 0)
                          for time in items(row, "a job's times", len(rows[0]))] for row in rows)))
    makespan = max(work for work, _ in totals(columns, solution))
    if makespan >= never:
        refuse("the solution puts a job on a machine that cannot run it")
    refute(columns, [(index, makespan - 1, 0) for index in range(len(columns))], proof)
    return makespan


def fair_allocation(instance: Any, solution: Any, proof: Any) -> Fraction:
    rooms, works, gains = fields(instance, "the instance", "capacities", "workloads", "benefits")
    rooms = wholes(rooms, "the capacities", least=1)

    gains = items(gains, "the benefits", len(items(works, "the workloads")))
    # Machines that agree on every job share one column.
    width = len(rooms) if any(isinstance(value, list) for value in works + gains) else 1

    def spread(value: Any) -> list[int]:
        return wholes(value if isinstance(value, list) else [value] * width,
                      "a job's workloads and benefits", width)
    columns = list(zip(*(zip(spread(work), spread(gain)) for work, gain in zip(works, gains))))
    sums = totals([columns[index % width] for index in range(len(rooms))], solution, least=-1)
    if any(work > room for (work, _), room in zip(sums, rooms)):
        refuse("the solution passes a capacity")
    score = min(Fraction(gain, room) for (_, gain), room in zip(sums, rooms))
    wanted = [(index % width, room, int(score * room) + 1) for index, room in enumerate(rooms)]
    # One more machine takes the jobs that are left out.
    refute([*columns, ((0, 0),) * len(works)], [*wanted, (width, 0, 0)], proof)
    return score


def cost_function(cost: Any, count: int) -> Callable[[int, int], int]:
    """The cost of a machine with a load."""
    kind = cost.get("kind")
    if kind == "table":
        rows = items(fields(cost, "the cost", "kind", "marginals")[1], "the marginals", count)
        sums = [[0, *accumulate(wholes(row, "the marginals", least=-LARGEST))] for row in rows]
        return lambda i, k: sums[i][k]
    more: Any = {"completion": [], "power": ["p"], "sensor": ["offsets"]}[kind]
    times = wholes(fields(cost, "the cost", "kind", "times", *more)[1], "the times", count)
    if kind == "power":
        power = whole(cost["p"], "p", 1, 64)
        return lambda i, k: int((times[i] * k) ** power)
    offsets = wholes(cost.get("offsets", [0] * count), "the offsets", count, -LARGEST)
    return lambda i, k: times[i] * k * (k + 1) // 2 + offsets[i] * (k + 1)


def semi_matching(instance: Any, solution: Any, proof: Any) -> int:
    count, eligible, goal, costs, initial, _ = fields(
        instance, "the instance", "machines", "eligible", "goal", "cost", initial_loads=None,
        skip_unassignable=False)
    count = whole(count, "machines", 1)
    cost = cost_function(costs, count)
    start = wholes([0] * count if initial is None else initial, "the initial loads", count)
    choices = [set(wholes(row, "a job's machines", most=count - 1))
               for row in items(eligible, "the jobs")]
    chosen = wholes(solution, "the solution", len(choices), -1)
    if any(machine not in (own or {-1}) for machine, own in zip(chosen, choices)):
        refuse("the solution gives a job a machine that it may not use")
    taken, degree = Counter(chosen), Counter(machine for own in choices for machine in own)
    loads = [start[i] + taken[i] for i in range(count)]

    if {"sum": True, "max": False}[goal]:
        objective = sum(cost(i, load) for i, load in enumerate(loads))
        price = wholes(fields(proof, "the proof", "prices")[0], "the prices", count, -LARGEST)
        bound = sum(min(price[i] for i in own) for own in choices if own) + sum(
            min(cost(i, start[i] + k) - price[i] * k for k in range(degree[i] + 1))
            for i in range(count))
        return objective if bound >= objective else refuse(f"the prices prove only {bound}")
    peak = max(cost(i, load) - cost(i, load - 1) for i, load in enumerate(loads) if load > 0)
    cut = set(wholes(fields(proof, "the proof", "cut")[0], "the cut", most=count - 1))
    below = [[k for k in range(degree[i] + 1) if start[i] + k == 0
              or cost(i, start[i] + k) - cost(i, start[i] + k - 1) < peak] for i in cut]
    if all(below) and sum(fits[-1] for fits in below) >= sum(own <= cut for own in choices if own):
        refuse("the cut has room for its jobs below the objective")
    return peak


def fair_sequences(instance: Any, solution: Any, proof: Any) -> int:
    priorities, longest = fields(instance, "the instance", "priorities", "max_length")
    priorities, longest = wholes(priorities, "the priorities", least=1), whole(longest, "a length")
    sequence = wholes(solution, "the solution", most=len(priorities) - 1)
    if len(sequence) > longest or len(set(sequence)) < len(priorities):
        refuse("the solution is too long, or lacks a symbol")
    last = {symbol: at - len(sequence) for at, symbol in enumerate(sequence)}
    objective = 0
    for at, symbol in enumerate(sequence):
        objective, last[symbol] = max(objective, priorities[symbol] * (at - last[symbol])), at
    if proof != {"rule": "counting"}:
        refuse('the proof must be {"rule": "counting"}')
    gaps = Counter((objective - 1) // priority for priority in priorities)
    # A symbol needs one more copy just past each multiple of its gap. With more than `longest`
    # of those in all, the shares 1 / gap pass 1, and no length is left.
    if 0 in gaps or sum(longest // gap * symbols for gap, symbols in gaps.items()) > longest:
        return objective
    more = [0] * longest
    for gap, symbols in gaps.items():
        more[::gap] = [copies + symbols for copies in more[::gap]]
    for length, copies in enumerate(accumulate(more), 1):
        if copies <= length:
            refuse(f"counting does not rule out a better sequence of length {length}")
    return objective


PROBLEMS: dict[str, Callable[[Any, Any, Any], Any]] = {
    "identical-machines": identical, "machine-covering": partial(identical, covering=True),
    "unrelated-machines": unrelated_machines, "fair-allocation": fair_allocation,
    "semi-matching": semi_matching, "fair-sequences": fair_sequences, "bin-packing": bin_packing,
    "balance": balance}


def decimal(text: str) -> Fraction:
    exponent = text.lower().partition("e")[2]
    return Fraction(text) if len(text) < 99 and len(exponent) < 5 else refuse("a number is huge")


def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    return dict(pairs) if len(dict(pairs)) == len(pairs) else refuse("a key stands twice")


def check(text: str) -> str:
    """Says what the certificate proves, or raises ValueError with the reason."""
    try:
        problem, instance, solution, stated, proof = fields(
            json.loads(text, parse_float=decimal, object_pairs_hook=distinct), "a certificate",
            "problem", "instance", "solution", "objective", "proof")
        if problem not in PROBLEMS:
            refuse(f"the problem must be one of {', '.join(PROBLEMS)}")
        objective = PROBLEMS[problem](instance, solution, proof)
    except (LookupError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        refuse(f"it is malformed: {error!r}")
    # A fraction may be stated with rounded decimals.
    slack = 0 if objective.denominator == 1 else abs(objective) / 10 ** 12
    if type(stated) not in (int, Fraction) or abs(stated - objective) > slack:
        refuse(f"the solution's objective is {objective}, not the one stated")
    return f"{objective} is optimal for this instance of {problem}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--seconds", type=int, default=600, help="for each file; default 600")
    parser.add_argument("--megabytes", type=int, default=2000, help="of memory; default 2000")
    options = parser.parse_args()
    with suppress(ValueError):  # A lower limit may be in force already.
        resource.setrlimit(resource.RLIMIT_AS, (options.megabytes * 10 ** 6,) * 2)
    signal.signal(signal.SIGALRM, lambda *_: refuse("the check passed its limit of --seconds"))
    status = 0
    for path in options.files:
        signal.alarm(options.seconds)
        try:
            with open(path, encoding="utf-8-sig") as file:
                verdict = "holds: " + check(file.read())
        except (ValueError, OSError, MemoryError) as error:
            verdict = f"refused: {str(error) or 'the check passed its limit of --megabytes'}"
            status = 1
        signal.alarm(0)
        print(f"{path}: {verdict}", flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main())
