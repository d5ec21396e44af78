"""Solves one instance of balance with CP-SAT or HiGHS, and prints the answer as JSON.

    PYTHON_WITH_THE_PEER balance_peers.py cpsat|highs INSTANCE.json SECONDS

Both get the assignment model as a careful user would write it. Time is CPU time, so that other
work on the computer changes little; CP-SAT's 8 workers get that of two cores.
"""
import json
import math
import os
import sys
import threading
import time

CPSAT_CORES = 2


def of(instance, key, machine, otherwise):
    value = instance.get(key)
    value = value[machine] if isinstance(value, list) else value
    return otherwise if value is None else value


def state(instance, variable, add):
    """Returns the binaries, the objective to minimise, and how many of its units make a load."""
    sizes, machines, goal = instance["sizes"], range(instance["machines"]), instance["goal"]
    allowed = instance.get("allowed") or [None] * len(sizes)
    x = [[variable(int(own is None or i in own)) for i in machines] for own in allowed]
    used = [variable(1) if goal == "fewest" else 1 for _ in machines]
    tenths = [round(10 * of(instance, "speeds", i, 1)) for i in machines]
    common = math.lcm(*tenths)
    factors = [common // speed for speed in tenths]

    def total(amounts, i):
        return sum(amount * row[i] for amount, row in zip(amounts, x))
    for row in x:
        add(sum(row) == 1)
    ones = [1] * len(sizes)
    for i in machines:
        fewest, most = of(instance, "min_jobs", i, 0), of(instance, "max_jobs", i, len(sizes))
        if instance.get("equal_counts"):
            fewest, most = len(sizes) // len(machines), -(-len(sizes) // len(machines))
        if fewest > 0:
            add(total(ones, i) >= fewest * used[i])
        if most < len(sizes) or goal == "fewest":
            add(total(ones, i) <= most * used[i])
        if "capacity" in instance:
            room = of(instance, "capacity", i, 0) * tenths[i] // 10
            add(total(sizes, i) <= (room - of(instance, "initial_loads", i, 0)) * used[i])
        for resource in instance.get("resources", []):
            add(total(resource["needs"], i) <= of(resource, "capacity", i, 0) * used[i])
        for jobs in instance.get("together", []):
            for job in jobs[1:]:
                add(x[job][i] == x[jobs[0]][i])
        for jobs in instance.get("apart", []):
            add(sum(x[job][i] for job in jobs) <= 1)
    if "max_moves" in instance:
        add(sum(row[home] for row, home in zip(x, instance["current"]))
            >= len(sizes) - instance["max_moves"])
    if goal == "fewest":
        return x, sum(used), 1
    initial = [of(instance, "initial_loads", i, 0) for i in machines]
    top = (sum(sizes) + max(initial)) * max(factors)
    largest, smallest = variable(top), variable(top)
    for i in machines:
        load = total([size * factors[i] for size in sizes], i) + initial[i] * factors[i]
        if goal != "smallest":
            add(load <= largest)
        if goal != "largest":
            add(load >= smallest)
    objectives = {"largest": largest, "smallest": -1 * smallest, "spread": largest - smallest}
    return x, objectives[goal], common / 10


def stop_after(cpu_seconds, stop):
    def watch(end):
        while time.process_time() < end:
            time.sleep(0.05)
        stop()
    threading.Thread(target=watch, args=(time.process_time() + cpu_seconds,), daemon=True).start()


def finish(objective, optimal, seconds):
    """Ends the process, since CP-SAT 9.6 ignores StopSearch from another thread."""
    print(json.dumps({"objective": objective, "optimal": optimal, "seconds": seconds}), flush=True)
    os._exit(0)


def cpsat(instance, seconds):
    from ortools.sat.python import cp_model
    model = cp_model.CpModel()
    _, objective, unit = state(instance, lambda top: model.NewIntVar(0, top, ""), model.Add)
    model.Minimize(objective)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 8
    start, best = time.process_time(), [None]

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            best[0] = abs(self.ObjectiveValue()) / unit
    stop_after(CPSAT_CORES * seconds, lambda: finish(best[0], False, seconds))
    is_optimal = solver.Solve(model, Listener()) == cp_model.OPTIMAL
    finish(best[0], is_optimal, (time.process_time() - start) / CPSAT_CORES)


def highs(instance, seconds):
    import highspy
    model = highspy.Highs()
    for option, value in [("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0)]:
        model.setOptionValue(option, value)
    _, objective, unit = state(instance, lambda top: model.addIntegral(0, top), model.addConstr)
    model.HandleUserInterrupt = True
    start = time.process_time()
    stop_after(seconds, model.cancelSolve)
    model.minimize(objective)
    value = model.getInfo().objective_function_value
    finish(abs(round(value)) / unit if math.isfinite(value) else None,
           model.getModelStatus() == highspy.HighsModelStatus.kOptimal,
           time.process_time() - start)


if __name__ == "__main__":
    with open(sys.argv[2], encoding="utf-8") as file:
        {"cpsat": cpsat, "highs": highs}[sys.argv[1]](json.load(file), float(sys.argv[3]))
