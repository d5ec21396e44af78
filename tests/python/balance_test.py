"""Uses balance from the command line, with the files of CI tools and of clusters."""
import json
import os
import pathlib
import shlex
import subprocess
import tempfile
import unittest

FAIRGRID = os.path.abspath(os.environ["FAIRGRID"])
JEST = """<?xml version="1.0" encoding="UTF-8"?><testsuites>
<testsuite name="cart.spec.ts" time="11.0"><testcase name="adds" time="0.4"/></testsuite>
<testsuite name="tax.spec.ts" time="7"><testcase name="rounds" time="0.2"/></testsuite>
</testsuites>"""
PYTEST_XML = """<testsuites><testsuite name="pytest" time="99">
<testcase classname="tests.test_db.TestLoad" name="test_a" time="2.5"/>
<testcase classname="tests.test_db" name="test_b[1.5]" time="1.5"/>
<testcase classname="tests.test_ui" name="test_c" time="3"><skipped/></testcase>
</testsuite></testsuites>"""
NESTED = """<testsuites><testsuite name="all" time="9">
<testsuite name="A" file="a.php" time="5">
<testsuite name="A::rows" time="4"><testcase name="one" time="4"/></testsuite>
<testcase name="two" time="1"/></testsuite>
<testsuite name="B" file="b.php" time="4"><testcase name="x" time="4"/></testsuite>
</testsuite></testsuites>"""
DURATIONS = """collected 2 items
===== slowest durations =====
10.00s setup    tests/test_db.py::test_load
9.00s call     tests/test_db.py::test_load
2.00s call     tests/test_db.py::test_menu[a b]
===== 2 passed in 21.00s =====
"""
LOG = "spec/a.rb:12.5\nspec/b.rb:30\nspec/c.rb:7\n"

# A file, options, and each job's size.
TIMINGS = [
    (JEST, "", {"cart.spec.ts": 11, "tax.spec.ts": 7}),
    (JEST, "--sum-by test", {"adds": 0.4, "rounds": 0.2}),
    (PYTEST_XML, "", {"tests/test_db.py": 4, "tests/test_ui.py": 3}),
    (PYTEST_XML, "--sum-by test", {"tests/test_db.py::TestLoad::test_a": 2.5,
                                   "tests/test_db.py::test_b[1.5]": 1.5,
                                   "tests/test_ui.py::test_c": 3}),
    (NESTED, "", {"a.php": 5, "b.php": 4}),
    (DURATIONS, "", {"tests/test_db.py::test_load": 19, "tests/test_db.py::test_menu[a b]": 2}),
    (DURATIONS, "--sum-by file", {"tests/test_db.py": 21}),
    (LOG, "", {"spec/a.rb": 12.5, "spec/b.rb": 30, "spec/c.rb": 7}),
    (LOG, "--tests today", {"./spec/c.rb": 7, "spec/new.rb": 9.75, "spec/a.rb": 12.5}),
    (LOG, "more.log", {"spec/a.rb": 13.5, "spec/b.rb": 30, "spec/c.rb": 7, "d.rb": 2}),
    ("Intro 3:45\nOutro 1:00\n", "", {"Intro": 225, "Outro": 60}),
    ('{"_note": "weekly", "a": 50, "_b": 30}', "", {"a": 50, "_b": 30}),
    ("index store\nlogs 12.5kb\nfresh 208b\n", "", {"logs": 12500, "fresh": 208}),
]


class Balance(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.write(today="./spec/c.rb\nspec/new.rb\nspec/a.rb\n")
        self.write(**{"more.log": "spec/a.rb:1\nd.rb:2\n"})

    def write(self, **files):
        for name, text in files.items():
            (self.folder / name).write_text(text)

    def fairgrid(self, words, status=0):
        done = subprocess.run([FAIRGRID, *shlex.split(words)], cwd=self.folder,
                              capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout if status == 0 else done.stderr

    def answer(self, words):
        return json.loads(self.fairgrid(f"solve balance {words} --json"))

    def test_timings(self):
        for text, options, sizes in TIMINGS:
            with self.subTest(text=text, options=options):
                self.write(times=text)
                answer = self.answer(f"times {options} --machines {len(sizes)}")
                loads = [answer["loads"][machine] for machine in answer["solution"]]
                self.assertEqual(dict(zip(answer["job_names"], loads)), sizes)

    def test_workers_share_all_jobs_and_none_is_idle(self):
        self.write(times='{"a": 41.2, "b": 17.5, "c": 0, "d": 0, "e": 0.0}')
        for problem in "balance", "identical-machines":
            shards = [self.fairgrid(f"solve {problem} times --machines 4 --only {index}").split()
                      for index in range(4)]
            self.assertTrue(all(shards))
            self.assertEqual(sorted(sum(shards, [])), list("abcde"))
        for words, cause in [("--only 4", "0 to 3"), ("--only 0 --time-limit 1", "effort")]:
            self.assertIn(cause, self.fairgrid(f"solve balance times --machines 4 {words}", 2))
        self.assertIn("cannot be met", self.fairgrid(
            "solve balance times --machines 2 --max-jobs 2 --only 0", 1))

    def test_a_table_of_machines(self):
        self.write(jobs="job,work,cpu\na,60,4\nb,50,1\nc,40,1\nd,30,1\n",
                   nodes="speed,node,initial load,cpu\n2,big,0,3\n1,small,10,\n")
        answer = self.answer("jobs --machines nodes")
        self.assertEqual(answer["machine_names"], ["big", "small"])
        self.assertEqual(answer["loads"], [60, 70])
        self.assertEqual(answer["resources"], {"cpu": [3, 4]})

    def test_moves_are_listed_and_none_is_needless(self):
        self.write(jobs="job,size,on\na,1,x\nb,5,z\nc,9,y\nd,8,y\ne,4,z\n")
        self.assertEqual(self.answer("jobs --current on")["moves"],
                         [{"job": "d", "from": "y", "to": "x"}])

    def test_none_exists_differs_from_none_found(self):
        self.write(tight='{"machines": 2, "sizes": [3, 3, 2, 2, 2], "capacity": 6}')
        self.assertIn("one may exist", self.fairgrid("solve balance tight --algorithm greedy"))
        answer = self.answer("tight --capacity 5")
        self.assertEqual(answer["verdict"], "infeasible")
        self.assertEqual(answer["conflict"], ["the capacity is 5 on each machine"])

    def test_other_problems_point_here(self):
        self.write(jobs="a,1\nb,2\n")
        for words in "--machines fast=2,slow=1", "--machines 2 --equal-counts", "--goal spread":
            for problem in "machine-covering", "semi-matching":
                self.assertIn("balance", self.fairgrid(f"solve {problem} jobs {words}", 2))
        self.assertNotIn("--apart", self.fairgrid("solve identical-machines --help"))

    def test_a_job_takes_its_sense_from_the_goal(self):
        job = ("problem = 'balance'\n[[instances]]\nn = 12\nm = 3\ncount = 3\ngoal = {}\n"
               "[[algorithms]]\nname = 'greedy'\n[[algorithms]]\nname = 'auto'\n")
        self.write(**{"up.toml": job.format("'smallest'"),
                      "both.toml": job.format("['smallest', 'spread']")})
        self.fairgrid("run up.toml")
        self.fairgrid("verify results/up.h5")
        self.assertEqual(json.loads(self.fairgrid("report results/up.h5 --json"))["best"], "auto")
        self.assertIn("a job of its own", self.fairgrid("run both.toml", 2))


if __name__ == "__main__":
    unittest.main()
