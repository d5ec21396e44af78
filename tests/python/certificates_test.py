"""Certifies seeded instances of every problem, and tries forgeries on the checker."""
import copy
import importlib.util
import itertools
import json
import os
import pathlib
import random
import subprocess
import sys
import tempfile
import unittest
import unittest.mock
from fractions import Fraction

CHECKER = pathlib.Path(os.environ["SOURCE"], "jobs/check_certificate.py")
spec = importlib.util.spec_from_file_location("checker", CHECKER)
checker = importlib.util.module_from_spec(spec)
spec.loader.exec_module(checker)
# After Fieldhouse: the configuration LP packs these into machines of 30, but no schedule does.
NEED_SPLITS = {5: [15] * 3 + [10] * 5 + [6] * 9, 6: [15] * 5 + [10] * 5 + [6] * 9}
MAXIMISED = {"machine-covering", "fair-allocation"}


def fairgrid(*words):
    return subprocess.run([os.environ["FAIRGRID"], *words], capture_output=True, encoding="utf-8")


def draw(problem, rng, jobs):
    machines, top = rng.randint(1, 3 if jobs < 8 else 5), rng.choice([3, 12, 60, 2 ** 40])

    def row(count, least=0, most=top):
        return [rng.randint(least, most) for _ in range(count)]
    if problem in ("machine-covering", "identical-machines"):
        return {"machines": machines, "sizes": row(jobs, rng.choice([0, top // 3]))}
    if problem == "balance":
        return {"machines": machines, "sizes": row(jobs), "max_jobs": jobs}
    if problem == "bin-packing":
        return {"capacity": top, "sizes": row(min(jobs, 5) if jobs < 8 else jobs, 0, top * 2 // 3)}
    if problem == "unrelated-machines":
        rows = [row(1) * machines if rng.random() < 0.5 else row(machines) for _ in range(jobs)]
        return {"times": [[None if i and rng.random() < 0.1 else time for i, time in enumerate(own)]
                          for own in rows]}
    if problem == "fair-allocation":
        return {"capacities": row(machines, 9, rng.choice([9, 25])), "workloads": row(jobs, 0, 12),
                "benefits": [row(machines, 0, 9) for _ in range(jobs)]}
    if problem == "fair-sequences":
        return {"priorities": row(3, 1, 9), "max_length": jobs}
    cost = rng.choice([{"kind": "completion", "times": row(machines, 1, 4)},
                       {"kind": "power", "times": row(machines, 1, 4), "p": 3},
                       {"kind": "sensor", "times": row(machines, 1, 4),
                        "offsets": row(machines, 0, 9)},
                       {"kind": "table", "marginals": [sorted(row(jobs + 2, 0, 20))
                                                       for _ in range(machines)]}])
    return {"machines": machines, "goal": rng.choice(["sum", "max"]), "cost": cost,
            "initial_loads": row(machines, 0, 2),
            "eligible": [row(rng.randint(1, 3), 0, machines - 1) for _ in range(jobs)]}


def marginal(cost, machine, load):
    if cost["kind"] == "table":
        return cost["marginals"][machine][load - 1]
    time = cost["times"][machine]
    if cost["kind"] == "power":
        return (time * load) ** 3 - (time * (load - 1)) ** 3
    return time * load + (cost["offsets"][machine] if "offsets" in cost else 0)


def objective(problem, instance, solution):
    """Written apart from the checker. None for a solution that is not feasible."""
    def held(machine):
        return [job for job, own in enumerate(solution) if own == machine]
    if problem == "fair-sequences":
        places = [held(symbol) for symbol in range(3)]
        return None if not all(places) else max(
            priority * (after - at) for priority, own in zip(instance["priorities"], places)
            for at, after in zip(own, own[1:] + [own[0] + len(solution)]))
    if problem == "fair-allocation":
        rooms = list(enumerate(instance["capacities"]))
        if any(sum(instance["workloads"][job] for job in held(i)) > room for i, room in rooms):
            return None
        gains = [own if isinstance(own, list) else [own] * 3 for own in instance["benefits"]]
        return min(Fraction(sum(gains[job][i] for job in held(i)), room) for i, room in rooms)
    if problem == "unrelated-machines":
        times = [own[machine] for own, machine in zip(instance["times"], solution)]
        return None if None in times else max(sum(times[job] for job in held(i)) for i in solution)
    if problem == "bin-packing":
        loads = [sum(instance["sizes"][job] for job in held(i)) for i in set(solution)]
        return None if max(loads) > instance["capacity"] else len(loads)
    machines = range(instance["machines"])
    if problem != "semi-matching":
        loads = [sum(instance["sizes"][job] for job in held(i)) for i in machines]
        return min(loads) if problem in MAXIMISED else max(loads)
    if any(machine not in own for machine, own in zip(solution, instance["eligible"])):
        return None
    slots = [marginal(instance["cost"], i, k + 1) for i in machines
             for k in range(len(held(i)) + instance["initial_loads"][i])]
    return (max(slots) if instance["goal"] == "max"
            else sum(slots) + sum(instance["cost"].get("offsets", [])))


def second_best(certificate):
    """The certificate with the nearest solution that is not optimal, by enumeration; or None."""
    problem, instance = certificate["problem"], certificate["instance"]
    if problem == "fair-sequences":
        solutions = itertools.chain(*(itertools.product(range(3), repeat=length)
                                      for length in range(instance["max_length"] + 1)))
    else:
        machines = (instance.get("machines") or len(instance.get("capacities", []))
                    or len(instance.get("sizes") or instance["times"][0]))
        solutions = itertools.product(range(-(problem == "fair-allocation"), machines),
                                      repeat=len(certificate["solution"]))
    found = {objective(problem, instance, solution): solution for solution in solutions}
    values = sorted(found.keys() - {None}, reverse=problem in MAXIMISED)
    assert float(values[0]) == certificate["objective"], certificate
    return None if len(values) < 2 else {**certificate, "solution": found[values[1]],
                                         "objective": float(values[1])}


def refusal(certificate):
    try:
        checker.check(json.dumps(certificate))
    except ValueError as reason:
        return str(reason)
    return None


def mutated(value, rng):
    if isinstance(value, dict):
        return {key: mutated(own, rng) for key, own in value.items()}
    if isinstance(value, list):
        kept = [mutated(own, rng) for own in value]
        return kept if rng.random() < 0.85 else rng.choices(kept or [0], k=rng.randint(0, 4))
    if isinstance(value, int) and rng.random() < 0.3:
        return rng.choice([0, -value, value + 1, value - 1, 2 * value, value // 2])
    return value


class Certificates(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        os.chdir(cls.enterClassContext(tempfile.TemporaryDirectory()))
        rng = random.Random(20)
        cls.made, cls.said = {}, {}
        for problem in checker.PROBLEMS:
            pathlib.Path(problem).mkdir()
            for index in range(60):
                instance = draw(problem, rng, rng.randint(3, 6) if index < 40 else 11)
                pathlib.Path(problem, f"{index}.json").write_text(json.dumps(instance))
            for count, sizes in NEED_SPLITS.items():
                instance = {"identical-machines": {"machines": count, "sizes": sizes},
                            "bin-packing": {"capacity": 30, "sizes": sizes},
                            "unrelated-machines": {"times": [[size] * count for size in sizes]}}
                if problem in instance:
                    text = json.dumps(instance[problem])
                    pathlib.Path(problem, f"split-{count}.json").write_text(text)
            job = f"problem = '{problem}'\n[[instances]]\nfiles = ['{problem}/*.json']\n"
            if problem == "unrelated-machines":
                job += "[[instances]]\nn = 60\nm = 6\nclass = 'u10-100'\ncount = 6\n"
            pathlib.Path(f"{problem}.toml").write_text(job + "[[algorithms]]\nname = 'auto'\n")
        assert fairgrid("run", *(f"{problem}.toml" for problem in checker.PROBLEMS)).returncode == 0
        for problem in checker.PROBLEMS:
            cls.said[problem] = fairgrid("certify", f"results/{problem}.h5", "-o", f"c/{problem}")
            cls.made[problem] = [json.loads(path.read_text())
                                 for path in sorted(pathlib.Path("c", problem).iterdir())]
        small = [one for own in cls.made.values() for one in own
                 if len(one["solution"]) < 7 and one["instance"].get("max_length", 0) < 7]
        cls.false_claims = list(filter(None, map(second_best, small)))

    def branching(self):
        found = [one for own in self.made.values() for one in own
                 if any("split" in step for step in one["proof"].get("steps", []))]
        self.assertGreater(len(found), 3)
        return copy.deepcopy(found)

    def test_every_optimum_is_certified_and_holds(self):
        for problem, said in self.said.items():
            self.assertGreater(len(self.made[problem]), 40, said.stdout)
            if problem != "fair-sequences":
                self.assertEqual(said.returncode, 0, said.stdout)
        files = list(pathlib.Path("c").glob("*/*"))
        checked = subprocess.run([sys.executable, "-I", "-S", CHECKER, *files],
                                 capture_output=True, encoding="utf-8")
        self.assertEqual([line for line in checked.stdout.splitlines() if "holds" not in line], [])
        self.assertEqual((checked.returncode, checked.stdout.count("holds")), (0, len(files)))

    def test_a_worse_solution_is_refused_under_the_same_or_a_mutated_proof(self):
        rng = random.Random(1)
        self.assertEqual({claim["problem"] for claim in self.false_claims}, set(checker.PROBLEMS))
        for claim in self.false_claims:
            self.assertNotIn("not the one stated", refusal(claim), claim)
            for _ in range(25):
                self.assertTrue(refusal({**claim, "proof": mutated(claim["proof"], rng)}), claim)

    def test_no_well_formed_steps_prove_a_false_claim(self):
        """Each case is split to the end, with random prices on the way."""
        rng, survivors = random.Random(2), []

        def search(columns, wanted, _):
            jobs = frozenset(range(len(columns[0])))
            cases = checker.deduce(columns, ([checker.Machine(columns.index(columns[c]), r, n, jobs)
                                              for c, r, n in wanted], jobs))
            while cases:
                machines, free = case = cases.pop()
                sign = rng.choice([1, -1])
                prices = [sign * rng.choice([1, rng.randint(-2, 9), max(columns[0][job]) % 2 ** 50])
                          for job in sorted(free)]
                for machines, free in checker.apply_prices(columns, case, prices):
                    if not free and all(machine.need == 0 for machine in machines):
                        return survivors.append(machines)
                    pairs = [[job, i] for i, machine in enumerate(machines) for job in machine.jobs]
                    if pairs:
                        cases += checker.apply_split(columns, (machines, free), rng.choice(pairs))
        claims = [claim for claim in self.false_claims if "steps" in claim["proof"]] * 8
        with unittest.mock.patch.object(checker, "refute", search):
            for claim in claims:
                checker.check(json.dumps(claim))
        self.assertEqual(len(survivors), len(claims))

    def test_a_missing_branch_is_refused(self):
        for certificate in self.branching():
            certificate["proof"]["steps"].pop()
            self.assertEqual(refusal(certificate), "the proof ends with a case that is not refuted")

    def test_changed_prices_are_refused(self):
        for certificate in self.branching():
            for step in certificate["proof"]["steps"]:
                step.update({"prices": [0] * len(step["prices"])} if "prices" in step else {})
            self.assertTrue(refusal(certificate))

    def test_another_instance_is_refused(self):
        forged = 0
        for certificate in copy.deepcopy(self.made["identical-machines"]):
            sizes, solution = certificate["instance"]["sizes"], certificate["solution"]
            # With a machine for each job, any shared machine at the makespan can be relieved.
            if max(sizes) < certificate["objective"] and solution:
                certificate["instance"]["machines"] = len(sizes)
                self.assertTrue(refusal(certificate))
                forged += 1
        self.assertGreater(forged, 20)

    def test_what_cannot_be_checked_is_refused_with_the_reason(self):
        sound = self.made["identical-machines"][0]
        for change, reason in [({"objective": -1}, "not the one stated"),
                               ({"problem": "tsp"}, "the problem must be one of"),
                               ({"solution": [0.5] * len(sound["solution"])}, "a whole number"),
                               ({"instance": {**sound["instance"], "speeds": []}}, "and no other"),
                               ({"proof": {"steps": [{"split": [0, 99]}] * 9}}, "goes on|open"),
                               ({"problem": []}, "malformed")]:
            self.assertRegex(refusal({**sound, **change}), reason)

    def test_the_checker_bounds_its_time_and_memory(self):
        sizes = [2 ** 40 + 2 ** bit for bit in range(39)]
        pathlib.Path("heavy.json").write_text(json.dumps({
            "problem": "identical-machines", "instance": {"machines": 2, "sizes": sizes},
            "solution": [0] * 39, "objective": sum(sizes),
            "proof": {"steps": [{"prices": [2 * size for size in sizes]}]}}))
        for limit in "--seconds=1", "--megabytes=100":
            checked = subprocess.run([sys.executable, CHECKER, "heavy.json", limit],
                                     capture_output=True, encoding="utf-8")
            self.assertEqual(checked.returncode, 1)
            self.assertIn("passed its limit of " + limit.split("=")[0], checked.stdout)

    def test_a_long_sequence_is_checked_in_one_pass(self):
        """Length by length, this would take billions of steps."""
        priorities = [*range(50_000, 150_000)]
        value = priorities[-1] * len(priorities)
        claim = {"problem": "fair-sequences", "proof": {"rule": "counting"}, "objective": value,
                 "instance": {"priorities": priorities, "max_length": 199_990},
                 "solution": [*range(len(priorities))]}
        self.assertRegex(refusal(claim), "a better sequence of length 1[45][0-9]{4}$")

    def test_equal_machines_share_their_jobs_in_the_search_and_the_check(self):
        """With a copy for each machine, the check would need ten times this memory."""
        pathlib.Path("equal.json").write_text(json.dumps(
            {"capacities": [200] * 999, "workloads": [7] * 20_000, "benefits": [3] * 20_000}))
        done = fairgrid("solve", "fair-allocation", "equal.json", "--certificate", "many.json")
        self.assertEqual(done.returncode, 0, done.stderr)
        subprocess.run([sys.executable, CHECKER, "many.json", "--megabytes=150"], check=True,
                       capture_output=True)

    def test_solve_writes_one_or_says_why_not(self):
        examples = CHECKER.parent / "examples"
        words = ["solve", "machine-covering", examples / "projects.csv", "--machines", "4"]
        self.assertEqual(fairgrid(*words, "--certificate", "one.json").returncode, 0)
        self.assertIsNone(refusal(json.loads(pathlib.Path("one.json").read_text())))
        pathlib.Path("real.json").write_text('{"capacities": [2.5], "workloads": [1], '
                                             '"benefits": [1]}')
        for other, reason in [([*words, "--algorithm", "lpt"], "not proven optimal"),
                              (["solve", "fair-allocation", "real.json"], "needs whole")]:
            done = fairgrid(*other, "--certificate", "none.json")
            self.assertEqual((done.returncode, os.path.exists("none.json")), (1, False))
            self.assertIn(reason, done.stderr)


if __name__ == "__main__":
    unittest.main()
