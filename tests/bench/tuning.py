"""fairgrid's tuning beside irace, SMAC and Optuna, each with the same command and budget.

    PEERS/bin/python3 tests/bench/tuning.py BUILD FOLDER quality --acotsp PROGRAM

PEERS is an environment with r-irace, smac and optuna. FOLDER keeps the winners, so that a repeated
command goes on where it stopped.
"""
import argparse
import json
import os
import pathlib
import re
import statistics
import subprocess
import sys
import time

import tuning_scenarios as scenarios

IRACE = """suppressMessages(library(irace))
run <- function(experiment, scenario) {{
  switches <- buildCommandLine(experiment$configuration, scenario$parameters$switches)
  line <- sub("{{instance}}", experiment$instance, {line}, fixed = TRUE)
  line <- sub("{{seed}}", experiment$seed %% 2e9, line, fixed = TRUE)
  output <- suppressWarnings(system(sub("{{switches}}", switches, line, fixed = TRUE), TRUE))
  found <- Filter(length, regmatches(output, regexec({pattern}, output, perl = TRUE)))
  list(cost = {sign} * as.numeric(found[[length(found)]][2]))
}}
best <- irace(list(parameters = readParameters("space.txt"), configurationsFile = "defaults.txt",
  instances = Sys.glob("train/*"), targetRunner = run, maxExperiments = {budget}, seed = {seed},
  parallel = {workers}, logFile = "", quiet = TRUE))
best <- removeConfigurationsMetaData(best[1, ])
cat(sprintf("\\nwinner %s %s\\n", names(best), sapply(best, as.character)))
"""


def output_of(*words):
    return subprocess.run(list(map(str, words)), check=True, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT).stdout


def fairgrid(scenario, budget, seed, workers=1):
    """All budgets of a seed share one file, since a larger one goes on from a smaller."""
    pathlib.Path("job.toml").write_text(f"""[problem]
name = "bench"
sense = "{'min' if scenario.sign > 0 else 'max'}"
[[instances]]
files = ["{{set}}/*.txt"]
[[algorithms]]
label = "x"
command = {json.dumps(scenario.command)}
exit_codes = {scenario.exit_codes}
parse = {{ objective = '{scenario.pattern}' }}
[algorithms.tune]
parameters = "space.txt"
start = "defaults.txt"
on = {{ set = "train" }}
budget = {budget}
seed = {seed}
""")
    launcher = ["mpirun", "--oversubscribe", "-n", workers] if workers > 1 else []
    output_of(*launcher, FAIRGRID, "run", "job.toml", "-o", f"{seed}.h5")
    return json.loads(output_of(FAIRGRID, "tuned", f"{seed}.h5", "--json"))["x"]


def irace(scenario, budget, seed, workers=0):
    if len(scenario.parameters) == 30:
        budget = max(budget, 504)  # It refuses fewer.
    pathlib.Path("race.R").write_text(IRACE.format(
        line=json.dumps(" ".join(scenario.command)), pattern=json.dumps(scenario.pattern),
        sign=scenario.sign, budget=budget, seed=seed + 1, workers=workers))
    said = output_of(pathlib.Path(sys.executable).with_name("Rscript"), "race.R")
    return {name: value for name, value in re.findall(r"winner (\S+) (\S+)", said) if value != "NA"}


def optuna(scenario, budget, seed):
    """TPE with the Wilcoxon pruner, as its manual advises for a mean over instances."""
    import optuna
    import random
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    draws, spent = random.Random(seed), []

    def objective(trial):
        def suggest(each):
            if each.kind == "c":
                return trial.suggest_categorical(each.name, each.values)
            kind = trial.suggest_int if each.kind[0] == "i" else trial.suggest_float
            return kind(each.name, *each.values, log="log" in each.kind)

        values, costs = scenario.setting(suggest), []
        for number in draws.sample(range(scenarios.TRAINING), scenarios.TRAINING):
            spent.append(number)
            costs.append(scenario.cost(values, f"train/{number}.txt", 100 * seed + number))
            trial.report(costs[-1], number)
            if len(spent) >= budget:
                raise optuna.TrialPruned()
            if trial.should_prune():
                # A mean over some instances is put on the scale of all, for the sampler.
                best = trial.study.best_trial
                seen = [best.intermediate_values[step] for step in spent[-len(costs):]]
                return best.value + abs(statistics.mean(costs) - statistics.mean(seen))
        return statistics.mean(costs)

    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed),
                                pruner=optuna.pruners.WilcoxonPruner(p_threshold=0.1))
    study.enqueue_trial(scenario.defaults())
    while len(spent) < budget:
        study.optimize(objective, n_trials=1)
    return study.best_params


def smac(scenario, budget, seed):
    import ConfigSpace
    import smac
    space = ConfigSpace.ConfigurationSpace(seed=seed)
    for name, _, kind, values, default, when in scenario.parameters:
        if kind == "c":
            space.add(ConfigSpace.Categorical(name, values, default=default))
        else:
            number = ConfigSpace.Integer if kind[0] == "i" else ConfigSpace.Float
            space.add(number(name, tuple(values), default=default, log="log" in kind))
        if when:
            space.add(ConfigSpace.InCondition(space[name], space[when[0]], when[1]))
    features = {f"train/{number}.txt": [number] for number in range(scenarios.TRAINING)}
    task = smac.Scenario(space, n_trials=budget, seed=seed, instances=list(features),
                         instance_features=features, use_default_config=True)

    def cost(config, instance, seed):
        return scenario.cost(dict(config), instance, seed % (2 * 10**9))

    tuner = smac.AlgorithmConfigurationFacade(task, cost, overwrite=True, logging_level=40)
    return {name: str(value) for name, value in tuner.optimize().items()}


def enter(name, make):
    (FOLDER / name).mkdir(parents=True, exist_ok=True)
    os.chdir(FOLDER / name)
    scenario = make()
    scenario.write_files()
    return scenario


def quality():
    makers = {"acotsp": lambda: scenarios.acotsp(OPTIONS.acotsp), "cadical": scenarios.cadical,
              "genetic": lambda: scenarios.genetic(str(FAIRGRID)), "formula": scenarios.formula}
    for name in OPTIONS.scenarios:
        scenario = enter(name, makers[name])
        print(f"{name}: the defaults cost {scenario.test_cost(scenario.defaults()):.6g}")
        for tuner in OPTIONS.tuners:
            for budget in OPTIONS.budgets:
                costs = []
                for seed in range(OPTIONS.seeds):
                    kept = pathlib.Path(f"{tuner}-{budget}-{seed}.json")
                    if not kept.exists():
                        winner = globals()[tuner](scenario, budget, seed)
                        kept.write_text(json.dumps([scenario.test_cost(winner), winner]))
                    costs.append(json.loads(kept.read_text())[0])
                error = statistics.stdev(costs) / len(costs) ** 0.5
                print(f"  {tuner}, {budget} runs: {statistics.mean(costs):.6g} ± {error:.2g}",
                      flush=True)


def timed(tuner, *arguments):
    pathlib.Path("0.h5").unlink(missing_ok=True)
    start = time.perf_counter()
    tuner(*arguments)
    return time.perf_counter() - start


def ranks():
    scenario = enter("ranks", lambda: scenarios.formula(sleeps=True))
    os.environ["SLEEP"] = "0.3"
    for budget in OPTIONS.budgets:
        theirs, ours = (timed(tuner, scenario, budget, 0, 64) for tuner in (irace, fairgrid))
        vain = re.search(r"([\d,]+) further", output_of(FAIRGRID, "report", "0.h5"))[1]
        print(f"{budget} sleeping runs on 64 ranks: {ours:.0f} s, {ours / theirs:.2f} times "
              f"irace's {theirs:.0f} s; {vain} more ran ahead in vain", flush=True)


def overhead():
    """To repeat a race from its stored trials takes the tuner's own time, and no run."""
    scenario = enter("overhead", scenarios.formula)
    timed(fairgrid, scenario, 10000, 0)
    start = time.perf_counter()
    fairgrid(scenario, 10001, 0)
    print(f"10,000 runs and 30 parameters: {(time.perf_counter() - start) / 10:.2f} ms a run")


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("build", type=os.path.abspath)
parser.add_argument("folder", type=os.path.abspath)
parser.add_argument("part", choices=["quality", "ranks", "overhead"])
parser.add_argument("--acotsp", type=os.path.abspath, help="the program of ACOTSPQAP")
parser.add_argument("--scenarios", nargs="+", default=["acotsp", "cadical", "genetic", "formula"])
parser.add_argument("--tuners", nargs="+", default=["fairgrid", "irace", "optuna", "smac"])
parser.add_argument("--budgets", nargs="+", type=int, default=[500, 2000])
parser.add_argument("--seeds", type=int, default=10)
OPTIONS = parser.parse_args()
FAIRGRID, FOLDER = pathlib.Path(OPTIONS.build, "fairgrid"), pathlib.Path(OPTIONS.folder)
globals()[OPTIONS.part]()
