"""A solver for machine-covering in Python: own_solver.py INSTANCE.json SEED."""
import json
import random
import sys


def solve(machines: int, sizes: list[int], seed: int) -> list[int]:
    """Largest first, with the order a little disturbed; the best of 50 tries."""
    draws = random.Random(seed)
    best: tuple[int, list[int]] = (-1, [])
    for _ in range(50):
        loads = [0] * machines
        machine_of = [0] * len(sizes)
        for job in sorted(range(len(sizes)), key=lambda j: -sizes[j] * draws.uniform(0.9, 1.1)):
            machine_of[job] = loads.index(min(loads))
            loads[machine_of[job]] += sizes[job]
        best = max(best, (min(loads), machine_of))
    return best[1]


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as file:
        instance = json.load(file)
    solution = solve(instance["machines"], instance["sizes"], int(sys.argv[2]))
    print(json.dumps({"solution": solution}))
