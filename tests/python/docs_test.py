"""Runs what the README and the docs show, each page in a scratch copy of the jobs.

A `console` block must print what it shows, where a line of `...` stands for any lines. An `sh`
block, and a command within a sentence, must succeed. A `toml` block must be a sound job or part of
one. Long jobs are cut short, and `submit` and the benchmarks only check their arguments.
"""
import json
import os
import pathlib
import re
import shutil
import subprocess
import tempfile
import unittest

SOURCE = pathlib.Path(os.environ["SOURCE"])
BUILD = pathlib.Path(os.environ["FAIRGRID"]).parent
PAGES = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]
KEYS = SOURCE / "docs/job-keys.md"
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.M | re.S)
INLINE = re.compile(r"`((?:build/(?:tests/)?)?(?:fairgrid|bench_solvers) [\w-]+ [^`]+)`")

# readers_test.py runs the recipes, and a text block is a diagram or a formula.
OTHER_LANGUAGES = {"python", "r", "text"}
# These build, install or measure. CI itself and install_test.sh run the first kinds.
TOO_LONG = re.compile(r"cmake |ninja |.*build-\w+/|jobs/quickstart|tests/run\.sh|\.ci/"
                      r"|.*tests/bench/|.*bench_(?!solvers)|.*jobs/collections/"
                      r"|module |spack |source build/")

HEAD = 'problem = "machine-covering"\n'
INSTANCES = "[[instances]]\nn = [10, 25]\nm = 3\ncount = 2\n"
ALGORITHMS = """[[algorithms]]
name = "lpt"
label = "LPT"
[[algorithms]]
name = "probabilistic"
label = "P6"
[[algorithms]]
label = "outside"
command = ["python3", "jobs/examples/own_solver.py", "{instance}", "{seed}"]
"""
STAND_INS = {"FILE.h5": "results/job.h5", "JOB.toml": "jobs/examples/tsp/tsp.toml",
             "PROBLEM FILE": "unrelated-machines jobs/examples/workshop.csv",
             "PROBLEM ...": "machine-covering n=5 m=2", "0xSEED": "0x1f",
             "PROBLEM": "machine-covering"}


def shortened(command, seconds):
    command = re.sub(r"\s+#.*", "", command)
    command = re.sub(r"--count \d+", "--count 1", command)
    command = re.sub(r"(\S*fairgrid run jobs/[\w-]+\.toml)([^&]*)",
                     lambda run: f"{{ {run[0]} {'' if '--count' in run[2] else '--count 1'} "
                                 f"--stop-after {seconds}s || test $? = 75; }} ", command)
    command = re.sub(r"(fairgrid submit|bench_solvers \S+)", r"\1 --dry-run", command)
    return command.replace("mpirun ", "mpirun --oversubscribe ")


def as_pattern(shown):
    """Times differ from run to run."""
    time = r"[\d.]+ (?:s|ms|µs|ns)\b"
    lines = (r"(?:.*\n)*" if line.strip() == "..."
             else time.join(map(re.escape, re.split(time, line))) + r"\n"
             for line in shown.splitlines())
    return r"\A" + "".join(lines) + r"\Z"


class Page:
    def __init__(self, test, folder):
        self.test, self.folder = test, folder
        shutil.copytree(SOURCE / "jobs", folder / "jobs")
        (folder / "build").symlink_to(BUILD)
        (folder / "published").symlink_to("jobs/published")
        (folder / "mine").mkdir()
        shutil.copy(SOURCE / "jobs/examples/projects.csv", folder / "mine")
        for name in "job.toml", "other.toml":
            (folder / name).write_text(HEAD + INSTANCES + ALGORITHMS)
        rows = self.succeed("fairgrid run job.toml >/dev/null 2>&1; fairgrid export results/job.h5")
        row = next(row for row in rows.splitlines() if ",outside," in row)
        self.stand_ins = {**STAND_INS, "RUN": row.split(",")[rows.split(",").index("run")]}

    def shell(self, command):
        path = f"{BUILD}:{BUILD}/tests:{os.environ['PATH']}"
        return subprocess.run(["bash", "-c", command], cwd=self.folder, encoding="utf-8",
                              env={**os.environ, "PATH": path}, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def succeed(self, command):
        done = self.shell(command)
        self.test.assertEqual(done.returncode, 0, f"{command}\n{done.stdout}")
        return done.stdout

    def sh(self, text):
        for command in text.replace("\\\n", "").splitlines():
            for name, value in self.stand_ins.items():
                command = re.sub(rf"(?<!\S){re.escape(name)}(?!\S)", value, command)
            if not TOO_LONG.match(command):
                self.succeed_briefly(command)

    def succeed_briefly(self, command):
        """A job that is cut short gets longer and longer, until it has a row to show."""
        for seconds in 1, 4, 16, 64:
            printed = self.succeed(shortened(command, seconds))
            self.test.assertNotRegex(printed, r"\d runs? failed|, \d+ failed")
            if not re.search(r": 0 of [\d,]+ runs? done", printed):
                return
        self.test.fail(f"no run ended: {command}\n{printed}")

    def console(self, text):
        for step in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.M)[1:]:
            command, shown = step.split("\n", 1)
            printed = self.shell(command).stdout
            self.test.assertTrue(re.search(as_pattern(shown), printed), f"{command}\n{printed}")

    def toml(self, text):
        whole = re.search(r"^(problem =|\[problem\])", text, re.M)
        if not whole:
            text = HEAD + text + "".join(part for part in (INSTANCES, ALGORITHMS)
                                         if part.split()[0] not in text)
        for pattern in re.findall(r'(?:watch = \["|"(?=cnf/))(.*?)"', text):
            self.succeed(f"install -D /dev/null '{pattern.replace('*', 'x')}'")
        (self.folder / "first.toml").write_text(text)
        self.test.assertRegex(self.succeed("fairgrid plan first.toml"), r", [1-9][\d,]* runs?\n")

    def json(self, text):
        json.loads(text)


class Docs(unittest.TestCase):
    def page(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return Page(self, pathlib.Path(folder.name))

    def test_every_command_and_output(self):
        for path in PAGES:
            page, text = self.page(), path.read_text()
            inline = INLINE.findall(FENCE.sub("", text))
            for language, block in FENCE.findall(text) + [("sh", line) for line in inline]:
                with self.subTest(page=path.name, block=block):
                    self.assertTrue(language, "a block must name its language")
                    if language not in OTHER_LANGUAGES:
                        getattr(page, language)(block)

    def test_solve_on_every_example_file(self):
        page, used = self.page(), set()
        rows = re.findall(r"^\| \[`([\w-]+)`\].*\| `(\S+\.\w+.*)` \|$",
                          (SOURCE / "docs/input-files.md").read_text(), re.M)
        for problem, words in rows:
            printed = page.succeed(f"cd jobs/examples && fairgrid solve {problem} {words}")
            self.assertIn("proven optimal", printed)
            used.update(words.split())
        self.assertLessEqual({path.name for path in SOURCE.glob("jobs/examples/*.csv")}, used)

    def test_the_table_of_job_keys_is_the_parsers(self):
        listed, places = [], re.findall(r"^\| (.*?) ?\| (.*?) \|", KEYS.read_text(), re.M)[1:]
        for place, keys in places:
            listed += [set()] if place else []
            listed[-1].update(re.findall(r"`(\w+)`", keys))
        own = "[problem]\nname = 'a'\nsense = 'min'\n"
        job = HEAD + INSTANCES
        command = "[[algorithms]]\nlabel = 'x'\ncommand = ['true']\n"
        function = "[[algorithms]]\nfunction = 'a:b'\nseed = 1\n"
        # Each ends in the table at hand, where the parser lists the valid keys for a wrong one.
        texts = [[HEAD], [INSTANCES + command + own],
                 [HEAD + command + INSTANCES,
                  own + command + "[[instances]]\nfiles = ['job.toml']\n"],
                 [job + command, job + function, job + "[[algorithms]]\nname = 'lpt'\n"],
                 [job + command + "[algorithms.tune]\n"],
                 [job + command + "[algorithms.tune.parameters.a]\n"],
                 [job + command + "[limits]\n"], [job + command + "[[tables]]\n"]]
        page = self.page()
        for keys, jobs in zip(listed, texts, strict=True):
            valid = set()
            for text in jobs:
                (page.folder / "wrong.toml").write_text(text + "zz = 1\n")
                said = page.shell("fairgrid plan wrong.toml").stdout
                valid.update(re.search(r"valid: (.*)\)", said)[1].split(", "))
            self.assertEqual(keys, valid - {"n", "m", "class", "zz"})

    def test_each_commands_help_opens_with_an_example_that_works(self):
        page = self.page()
        page.succeed("fairgrid run jobs/examples/tuning.toml")
        for name in re.findall(r"^  (\w+)  ", page.succeed("fairgrid --help"), re.M):
            example = re.match(f"Example: (fairgrid {name} .*)\n",
                               page.succeed(f"fairgrid {name} --help"))
            self.assertTrue(example, name)
            page.sh(example[1])

    def test_every_link_leads_somewhere(self):
        for path in PAGES:
            for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", path.read_text()):
                with self.subTest(page=path.name, link=f"{file}#{anchor}"):
                    target = path.parent / file if file else path
                    self.assertTrue(target.exists())
                    if anchor:
                        titles = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", title).replace(" ", "-")
                                               for title in titles])


if __name__ == "__main__":
    unittest.main()
