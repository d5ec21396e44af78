"""What the tuners are tried on. A scenario is a command, its parameters and its instances."""
import collections
import pathlib
import random
import re
import subprocess

# `kind` is irace's. With `when`, a parameter is active only while another has one of some values.
Parameter = collections.namedtuple("Parameter", "name switch kind values default when",
                                   defaults=[None])
TRAINING, TEST = 20, 30


class Scenario:
    def __init__(self, command, pattern, parameters, draw, exit_codes=(0,), sign=1):
        self.command, self.pattern, self.parameters = command, pattern, parameters
        self.draw, self.exit_codes, self.sign = draw, list(exit_codes), sign

    def write_files(self):
        for name, count in ("train", TRAINING), ("test", TEST):
            pathlib.Path(name).mkdir(exist_ok=True)
            for number in range(count):
                text = self.draw(random.Random(f"{name} {number}"))
                pathlib.Path(f"{name}/{number}.txt").write_text(text)
        lines = []
        for name, switch, kind, values, _, when in self.parameters:
            condition = f"| {when[0]} %in% c({str(when[1])[1:-1]})" if when else ""
            lines.append(f'{name} "{switch}" {kind} ({", ".join(map(str, values))}) {condition}\n')
        pathlib.Path("space.txt").write_text("".join(lines))
        defaults = self.defaults()
        names = [each.name for each in self.parameters]
        row = [str(defaults.get(name, "NA")) for name in names]
        pathlib.Path("defaults.txt").write_text(f"{' '.join(names)}\n{' '.join(row)}\n")

    def setting(self, value_of):
        values = {}
        for each in self.parameters:
            if not each.when or values.get(each.when[0]) in each.when[1]:
                values[each.name] = value_of(each)
        return values

    def defaults(self):
        return self.setting(lambda each: each.default)

    def cost(self, values, instance, seed):
        switches = " ".join(each.switch + str(values[each.name])
                            for each in self.parameters if each.name in values)
        line = " ".join(self.command).format(instance=instance, seed=seed, switches=switches)
        output = subprocess.run(line.split(), capture_output=True, text=True).stdout
        return self.sign * float(re.findall(self.pattern, output)[-1])

    def test_cost(self, values):
        return sum(self.cost(values, f"test/{number}.txt", 1000 + number)
                   for number in range(TEST)) / TEST


def acotsp(program):
    """The ranges and defaults are those of irace's example."""
    def cities(draws):
        rows = "".join(f"{city + 1} {draws.randrange(10**4)} {draws.randrange(10**4)}\n"
                       for city in range(120))
        return ("NAME : random\nTYPE : TSP\nDIMENSION : 120\nEDGE_WEIGHT_TYPE : EUC_2D\n"
                f"NODE_COORD_SECTION\n{rows}EOF\n")

    searches = "localsearch", ["1", "2", "3"]
    return Scenario(
        [program, *"--tries 1 --tours 100 --time 0 --quiet".split(),
         "-i", "{instance}", "--seed", "{seed}", "{switches}"], r"Best (\d+)",
        [Parameter("algorithm", "--", "c", ["as", "mmas", "eas", "ras", "acs"], "as"),
         Parameter("localsearch", "--localsearch ", "c", ["0", "1", "2", "3"], "0"),
         Parameter("alpha", "--alpha ", "r", [0.01, 5], 1.0),
         Parameter("beta", "--beta ", "r", [0.01, 10], 1.0),
         Parameter("rho", "--rho ", "r", [0.01, 1], 0.95),
         Parameter("ants", "--ants ", "i", [5, 100], 10),
         Parameter("q0", "--q0 ", "r", [0, 1], 0.5, ("algorithm", ["acs"])),
         Parameter("ranks", "--rasranks ", "i", [1, 100], 6, ("algorithm", ["ras"])),
         Parameter("elite", "--elitistants ", "i", [1, 750], 100, ("algorithm", ["eas"])),
         Parameter("nnls", "--nnls ", "i", [5, 50], 20, searches),
         Parameter("dlb", "--dlb ", "c", ["0", "1"], "1", searches)], cities)


def cadical():
    def formula(draws):
        clauses = (" ".join(str(draws.choice([-1, 1]) * variable)
                            for variable in draws.sample(range(1, 91), 3)) for _ in range(450))
        return "p cnf 90 450\n" + "".join(clause + " 0\n" for clause in clauses)

    def option(name, kind, values, default, when=None):
        return Parameter(name, f"--{name}=", kind, values, default, when)

    def flag(name, default="1", when=None):
        return option(name, "c", ["0", "1"], default, when)

    return Scenario(
        ["cadical", "--seed={seed}", "{switches}", "{instance}"], r"c conflicts:\s+(\d+)",
        [*map(flag, ["phase", "restart", "stabilize", "score", "bumpreason", "minimize"]),
         flag("stabilizeonly", "0", ("stabilize", ["1"])),
         option("restartint", "i,log", [1, 1000], 2, ("restart", ["1"])),
         option("restartmargin", "i", [0, 100], 10, ("restart", ["1"])),
         option("scorefactor", "i", [500, 1000], 950, ("score", ["1"])),
         option("reduceint", "i,log", [10, 10000], 300),
         option("reducetarget", "i", [10, 100], 75),
         option("chrono", "c", ["0", "1", "2"], "1"),
         option("target", "c", ["0", "1", "2"], "1"),
         option("shrink", "c", ["0", "1", "2", "3"], "3")], formula, exit_codes=[10, 20])


def genetic(fairgrid):
    def allocation(draws):
        return subprocess.check_output([fairgrid, "generate", "fair-allocation", "n=40", "m=6",
                                        "--seed", str(draws.randrange(10**9))], text=True)

    return Scenario(
        [fairgrid, "solve", "fair-allocation", "{instance}", "--algorithm", "genetic", "--json",
         "--seed", "{seed}", "{switches}"], r'"objective": ([\d.]+)',
        [Parameter("pool", "--set pool=", "i,log", [4, 2000], 100),
         Parameter("iterations", "--set iterations=", "i", [10, 600], 300),
         Parameter("mutation", "--set mutation=", "r", [0, 1], 0.01)], allocation, sign=-1)


FORMULA = r"""BEGIN {
  for (i = 3; i < ARGC; i++) { split(ARGV[i], pair, "="); p[pair[1]] = pair[2] }
  getline size < ARGV[1]; srand(ARGV[2] + int(1e5 * (p["x"] + p["idle0"])))
  miss = (p["x"] - 0.23) ^ 2 + 0.3 * (p["y"] - p["x"] - 0.4) ^ 2 + (p["order"] == "c" ? 0 : 0.04)
  if (p["mode"] == "deep") miss += 0.02 * (log(p["depth"]) - 5) ^ 2 + (p["rate"] - 0.8) ^ 2
  else miss += p["mode"] == "wide" ? 0.05 + 0.2 * (p["width"] - 0.5) ^ 2 : 0.12
  system("sleep " (ENVIRON["SLEEP"] * exp(3 * rand() - 1.5)))
  printf "cost %.6f\n", size * (1 + miss + 0.1 * (rand() + rand() - 1)) }
"""


def formula(sleeps=False):
    """Of its 30 parameters, 23 do not matter. The best mean cost is the instance's size."""
    lines = [line for line in FORMULA.splitlines(True) if sleeps or "sleep" not in line]
    pathlib.Path("formula.awk").write_text("".join(lines))

    def real(name, when=None):
        return Parameter(name, f"{name}=", "r", [0, 1], 0.5, when)

    return Scenario(
        ["awk", "-f", "formula.awk", "{instance}", "{seed}", "{switches}"], r"cost (\S+)",
        [Parameter("mode", "mode=", "c", ["flat", "wide", "deep"], "flat"),
         Parameter("order", "order=", "c", list("abcde"), "a"), real("x"), real("y"),
         Parameter("depth", "depth=", "i,log", [1, 1000], 10, ("mode", ["deep"])),
         real("rate", ("mode", ["deep"])), real("width", ("mode", ["wide"])),
         *(real(f"idle{number}") for number in range(15)),
         *(Parameter(f"flag{number}", f"flag{number}=", "c", ["0", "1"], "0")
           for number in range(8))],
        lambda draws: f"{draws.uniform(50, 150):.3f}\n")
