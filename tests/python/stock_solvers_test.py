"""Runs solvers as they come: the two examples, and small shell commands that print as they do."""
import json
import os
import pathlib
import shutil
import subprocess
import tempfile
import unittest

import h5py

FAIRGRID = os.path.abspath(os.environ["FAIRGRID"])
EXAMPLES = pathlib.Path(os.environ["SOURCE"], "jobs/examples")
RESULTS = "results/job.h5"
SUM = r"""awk -F'[^0-9.]+' '{for (i = 1; i <= NF; i++) s += $i}
                          END {print "{\"objective\":" s "}"}'"""


def fairgrid(*words):
    return subprocess.run([FAIRGRID, *words], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          encoding="utf-8", errors="replace", check=False)


def printed(*words):
    return json.loads(subprocess.run([FAIRGRID, *words], capture_output=True, check=True).stdout)


def rows(file=RESULTS):
    return printed("export", file, "--format=json", "--solutions")


def column(name):
    return [row[name] for row in rows()]


def report(*words):
    return printed("report", RESULTS, "--json", *words)


def figures(*words):
    table = report(*words)["tables"][0]
    return dict(zip(table["columns"][1:], table["rows"][0][1:]))


def solver(label, script, keys=""):
    return (f"[[algorithms]]\nlabel = '{label}'\n"
            f"command = ['sh', '-c', {json.dumps(script)}, '{{instance}}']\n{keys}\n")


def run(*blocks, problem="sense = 'min'", instances="files = ['a.txt']", flags=()):
    pathlib.Path("job.toml").write_text(
        f"[problem]\nname = 'toy'\n{problem}\n[[instances]]\n{instances}\n" + "".join(blocks))
    return fairgrid("run", "job.toml", *flags)


def write(files):
    for name, text in files.items():
        pathlib.Path(name).parent.mkdir(parents=True, exist_ok=True)
        pathlib.Path(name).write_text(text)


class StockSolvers(unittest.TestCase):
    def setUp(self):
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        write({"a.txt": "a\n", "b.txt": "b\n"})

    def example(self, name):
        shutil.copytree(EXAMPLES / name, ".", dirs_exist_ok=True)
        self.assertLessEqual(len(pathlib.Path(name + ".toml").read_text().splitlines()), 25)
        return fairgrid("run", name + ".toml", "-o", RESULTS, "--count", "2", "--only",
                        "n=100" if name == "sat" else "family=*")

    def test_the_sat_example(self):
        self.assertEqual(self.example("sat").returncode, 0)
        self.assertEqual(set(column("verdict")), {"yes"})
        self.assertEqual(set(column("mode")), {"default", "sat", "plain"})
        self.assertTrue(all(count > 0 for count in column("conflicts")))
        self.assertEqual(set(figures("--metric", "solved").values()), {2})
        version = subprocess.check_output(["cadical", "--version"], text=True).strip()
        self.assertEqual(report()["versions"]["cadical-sat"], version)
        self.assertNotIn("objective", fairgrid("report", RESULTS).stdout)
        page = fairgrid("report", RESULTS, "--format=html").stdout
        self.assertEqual(page.index("<figure"), page.index('<figure id="plot-cactus"'))
        self.assertIn(version, page.split('id="provenance"')[1])
        write({"wrong.txt": "v 1 2 0\n", "false.cnf": "p cnf 2 2\n1 0\n-1 -2 0\n"})
        checked = subprocess.run(["python3", "check.py", "false.cnf", "wrong.txt"],
                                 capture_output=True, check=False)
        self.assertIn(b"a clause is false", checked.stderr)

    def test_the_mip_example(self):
        self.assertEqual(self.example("mip").returncode, 0)
        self.assertEqual(column("objective")[::2], [57, None, -503, -530])
        self.assertEqual(column("verdict")[2], "infeasible")
        self.assertEqual(set(figures("--metric=solved", "--where=family=knap*").values()), {2})

    def test_patterns_see_all_output_and_make_the_trace(self):
        ran = run(solver("s", "echo cost 9; sleep 0.05; seq 30000; echo cost 7 >&2; echo by tabu; "
                              "seq 30000; echo lower 7",
                         r"parse = { objective = 'cost (\S+)', bound = 'lower (\S+)', "
                         r"way = 'by (\w+)', never = 'x(y)' }"))
        self.assertIn("The pattern 'never' never matches", ran.stdout)
        self.assertNotIn("'way'", ran.stdout)
        row, = rows()
        self.assertEqual((row["objective"], row["optimal"], row["way"]), (7, 1, "tabu"))
        with h5py.File(RESULTS) as file:
            self.assertEqual(list(file["traces"]["objective"])[:2], [9, 7])
        self.assertGreaterEqual(figures("--metric=time-to-best")["s"], 0.05)

    def test_a_changed_pattern_reads_the_logs_again(self):
        def job(patterns):
            return run(*(solver(label, f"echo >> starts; echo cost 3 nodes 8; seq {lines}",
                                f"logs = '{logs}'\nparse = {{ objective = 'cost (.)'{patterns} }}")
                         for label, lines, logs in (("short", 1, "clipped"),
                                                    ("full", 30001, "full"),
                                                    ("long", 30000, "clipped"))))
        job("")
        keys = column("run")
        self.assertIn("1 row is stale: 1 of long", job(", nodes = 'nodes (.)'").stdout)
        self.assertEqual((column("nodes"), column("run")), ([8, 8, None], keys))
        self.assertEqual(pathlib.Path("starts").read_text(), "\n" * 3)

    def test_a_new_metric_of_a_json_answer_keeps_the_key(self):
        script = """echo >> starts; echo '{"objective": 1, "nodes": 5}'"""
        run(solver("s", script))
        keys = column("run")
        run(solver("s", script, "metrics = ['nodes']"))
        self.assertEqual((column("nodes"), column("run")), ([5], keys))
        self.assertEqual(pathlib.Path("starts").read_text(), "\n")

    def test_a_parser_is_outside_the_timings(self):
        write({"parse.sh": """sleep 0.5; echo "{\\"objective\\": $(cat "$1")}" """})
        run(solver("s", "echo 4", "parser = ['sh', 'parse.sh', '{stdout}']"))
        self.assertEqual(column("objective"), [4])
        self.assertLess(column("wall_seconds")[0], 0.5)

    def test_solutions_of_any_kind_are_checked_and_checked_again(self):
        blocks = (solver("reals", """echo '{"solution": [0.5, 1.25], "bound": -Infinity}'"""),
                  solver("object", """echo '{"solution": {"x": [2, 3]}, "bound": NaN}'"""),
                  solver("file", "echo 6 > {scratch}/out", "solution = '{scratch}/out'"),
                  solver("stream", "echo >> starts; echo 7", "solution = 'stdout'"))
        problem = "sense = 'min'\ncheck = ['sh', 'check.sh']"
        write({"check.sh": "exit 1"})
        run(*blocks, problem=problem)
        self.assertEqual(set(column("status")), {"invalid"})
        write({"check.sh": SUM})
        self.assertIn("--recheck", run(*blocks, problem=problem).stdout)
        self.assertNotIn("stale", run(*blocks, problem=problem, flags=["--recheck"]).stdout)
        self.assertEqual(column("objective"), [1.75, 5, 6, 7])
        self.assertEqual(column("solution"), [[0.5, 1.25], {"x": [2, 3]}, "6\n", "7\n"])
        self.assertEqual(pathlib.Path("starts").read_text(), "\n")
        self.assertIn("4 of 4 rows checked, 0 wrong", fairgrid("verify", RESULTS).stdout)
        fairgrid("merge", "-o", "all.h5", RESULTS)
        self.assertEqual(rows("all.h5"), rows())

    def decide(self, problem="", attributes=""):
        keys = "parse = { yes = '^Y', no = '^N', skipped = '^S' }"
        write({"known.csv": attributes})
        run(solver("aye", "echo Y", keys), solver("nay", "echo N", keys),
            solver("shy", "echo S", keys), "[limits]\ntime = 10",
            problem="sense = 'decide'\n" + problem,
            instances="files = ['a.txt']\n" + ("attributes = 'known.csv'" if attributes else ""),
            flags=["--rerun-stale"])
        self.assertEqual(set(column("status")), {"ok"})
        self.assertIn("Verdicts disagree on 1 instance", report()["warnings"][0])
        return report()["best"], list(figures("--metric=solved").values())

    def test_verdicts_that_disagree(self):
        self.assertEqual(self.decide(), (None, [0, 0, 0]))
        self.assertEqual(self.decide(attributes="Source;Expected\na;UNSAT"), ("nay", [0, 1, 0]))
        self.assertEqual(self.decide("check = ['true']", "source,expected\na,no"),
                         ("aye", [1, 0, 0]))
        self.assertIn("'expected' is wrong", report()["warnings"][0])
        self.assertEqual(figures("--metric=par10")["shy"], 100)
        self.assertEqual(report()["ranking"], ["aye", "shy", "nay"])

    def test_infeasible_is_a_result_until_a_solution_disproves_it(self):
        run(solver("denier", """echo '{"verdict": "infeasible"}'"""),
            solver("finder", """grep -q a $0 && echo '{"objective": 1}' || """
                             """echo '{"verdict": "infeasible"}'"""),
            instances="files = ['a.txt', 'b.txt']")
        self.assertEqual(report()["best"], "finder")
        self.assertEqual(figures("--metric=solved"), {"denier": 1, "finder": 1})
        self.assertIn("denier says infeasible", report()["warnings"][0])

    def test_families_tags_and_companions(self):
        write({"p/x/1.txt": "1", "p/x/domain": "10", "p/y/1.txt": "2", "p/y/domain": "20"})
        run(solver("s", "echo $(($(cat $0) + $(cat $(dirname $0)/domain) + {bonus})) {family}",
                   r"parse = { objective = '(\d+)', seen = ' (\w)' }"),
            instances="files = ['p/{family}/*.txt']\nwith = ['domain']\ntags = { bonus = 100 }")
        self.assertEqual((column("objective"), column("seen")), ([111, 122], ["x", "y"]))
        self.assertEqual(report("--by=family")["tables"][0]["rows"], [["x", 1, 111], ["y", 1, 122]])
        self.assertEqual(figures("--where=source=p/y/*"), {"s": 122})
        for words in ["--where=family=z*"], ["--where=family=x", "--where=family=y"]:
            refused = fairgrid("report", RESULTS, *words)
            self.assertEqual((refused.returncode, "matches nothing" in refused.stdout), (2, True))

    def test_named_settings_pair_two_axes_and_share_seeds(self):
        run("[[algorithms]]\nlabel = '{pair}'\ncommand = ['expr', '{pair}', '+', '{seed}']\n"
            "pair = { low = [1, '+', 2], high = [10, '+', 20] }\nseeds = [100, 200]\n"
            "parse = { objective = '(.+)' }")
        self.assertEqual(column("objective"), [103, 203, 130, 230])
        self.assertEqual(column("pair"), ["low", "low", "high", "high"])

    def test_the_cpu_limit_counts_the_tree_and_no_sleep(self):
        keys = "parse = { yes = 'Y' }"
        run(solver("sleeper", "sleep 0.7; echo Y", keys),
            solver("forker", "(while :; do :; done) & (while :; do :; done) & wait", keys),
            "[limits]\ncpu = '0.3s'", problem="sense = 'decide'")
        self.assertEqual(column("status"), ["ok", "timeout"])
        self.assertTrue(0.3 <= column("cpu_seconds")[1] < 0.8, rows())
        self.assertEqual(figures("--metric=par2"),
                         {"sleeper": column("cpu_seconds")[0], "forker": 0.6})
        self.assertNotIn("much less CPU", str(report()["warnings"]))

    def test_a_report_warns_of_runs_that_got_little_cpu(self):
        run(solver("s", "sleep 0.3; echo 1", "parse = { objective = '(1)' }"), "[limits]\ntime = 9")
        self.assertIn("much less CPU", str(report()["warnings"]))


if __name__ == "__main__":
    unittest.main()
