#!/usr/bin/env bash
# Slurm's usual options and habits, on two nodes. Each job must end equal to a local run.
# shellcheck source=tests/support/slurm.sh
source "$SOURCE/tests/support/slurm.sh"

job="it's a \"job\" \$(touch injected).toml"
sleepy_job "$job" 20 0.05
fairgrid run "$job" -o local.h5 >local.log 2>&1
plugin=$(fairgrid --mpi-plugin)
wrong_plugin=pmi2
if [[ $plugin == pmi2 ]]; then wrong_plugin=none; fi

# Its solver starts MPI by itself, and needs the site's file and two cores.
cat >solver.toml <<'TOML'
problem = "machine-covering"
limits = { cores = 2, memory = "1GiB" }
instances = [{ n = 2, m = 2, count = 2 }]
[[algorithms]]
label = "mpi"
command = ["sh", "-c", "test $SITE_WAS_READ/{cores} = yes/2 && exec mpi_solver"]
TOML

by_srun=$(submit "$job" -o "by srun's ranks.h5" -- --nodes=2 --ntasks-per-node=4)
by_mpirun=$(SBATCH_TIMELIMIT=5 submit "$job" --launcher mpirun --time 30 -o mpirun.h5 -- -N 2 --ntasks-per-node 2)
by_hand=$(FAIRGRID_LAUNCHER=srun as_user sbatch --parsable --ntasks 3 bin/job.sbatch "$job" by-hand.h5)
mapfile -t array < <(submit "$job" --array 2 -o "the array.h5" -- -a 0-1%1 -N2)
mapfile -t half < <(submit "$job" --array 2 -o half.h5 -- --array 1)
solver=$(submit solver.toml --ntasks 2 -- --nodes=2 --export=UNRELATED=1)
solver_by_mpirun=$(submit solver.toml --ntasks 2 --launcher mpirun -o solver-mpirun.h5)
heeded=$(SLURM_MPI_TYPE=none submit "$job" --ntasks 2 -o heeded.h5)
chosen=$(SLURM_MPI_TYPE=none submit "$job" --ntasks 2 --mpi "$plugin" -o chosen.h5)
wrong=$(submit "$job" --ntasks 2 --mpi $wrong_plugin -o wrong.h5)

if submit "$job" --array 11 --ntasks 2 2>array.log; then fail "an array past MaxArraySize was taken"; fi
expect_said "MaxArraySize of 10. Use fewer shards with more ranks each: --array 10 --ntasks 3" array.log

if as_user srun -n 4 fairgrid run "$job" -o plain.h5 2>plain.log; then fail "plain srun succeeded"; fi
[[ $(grep -c -- "give srun --mpi=$plugin" plain.log) == 1 && ! -e plain.h5 ]] || fail "plain srun"
# shellcheck disable=SC2016
as_user srun -n 2 bash -c 'exec fairgrid run "$0" --count 1 -o own-$SLURM_PROCID.h5' "$job" >own.log 2>&1 ||
  fail "tasks with an output each"
# shellcheck disable=SC2016
twice='fairgrid run "$0" --count 1 -o "$1-1.h5" && fairgrid run "$0" --count 1 -o "$1-2.h5"'
as_user srun "--mpi=$plugin" bash -c "$twice" "$job" twice >twice.log 2>&1 || fail "two runs in one shell"
echo "[ -t 0 ] || exit 0; $twice" >typed.sh
ln -s "$job" typed.toml
sed -i 's/"[$]0"/typed.toml/g' typed.sh
as_user script -qec "srun --mpi=$plugin -n 2 --pty bash typed.sh typed" /dev/null >typed.log 2>&1 < <(sleep 60) ||
  fail "two runs in a terminal"
[[ -e typed-2.h5 ]] || fail "the second run in a terminal"

await "the jobs" queue_is_empty
for id in "$by_srun" "$by_mpirun" "$by_hand" "${array[1]}" "$solver" "$solver_by_mpirun" "$chosen"; do
  expect_shown "$id" JobState=COMPLETED Restarts=0
done
for output in "by srun's ranks" mpirun by-hand "the array" chosen; do expect_same_rows local.h5 "$output.h5"; done
[[ "$(ranks_of "by srun's ranks.h5") $(ranks_of mpirun.h5)" == "8 4" ]] || fail "the numbers of ranks"
for node in n1 n2; do
  fairgrid export "by srun's ranks.h5" | grep ",$node," >/dev/null || fail "$node did no run"
done
expect_shown "$by_mpirun" TimeLimit=00:30:00
expect_shown "$solver" CPUs/Task=2 MinMemoryCPU=692M
expect_shown "${array[1]}" NumNodes=1
if scontrol show job "${array[1]}" | grep ArrayTaskId; then fail "the merge is an array"; fi

# What is unfinished fails, and what got nowhere does not requeue.
expect_shown "${half[1]}" JobState=FAILED ExitCode=75:0
for id in "$heeded" "$wrong"; do
  expect_shown "$id" JobState=FAILED Restarts=0
  expect_said "srun --mpi=$plugin" "fairgrid-$id.log"
  expect_said "this launch got no further" "fairgrid-$id.log"
done
[[ ! -e injected ]] || fail "a job's name was run as a command"
