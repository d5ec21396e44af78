#!/usr/bin/env bash
# Whatever cuts a job short on two nodes, it goes on by itself and ends equal to a local run.
# shellcheck source=tests/support/slurm.sh
source "$SOURCE/tests/support/slurm.sh"

# In a job's first launch this solver never answers. It leaves the id of its rank's process.
cat >waits.sh <<'SH'
if [ -n "$SLURM_JOB_ID" ] && [ -z "$SLURM_RESTART_COUNT" ]; then
  ps -o ppid= $PPID >"rank-$SLURM_JOB_ID"
  sleep 600
fi
echo '{"solution": [0, 1]}'
SH
# shellcheck disable=SC2016
echo 'kill -KILL $(ps -o ppid= $PPID); sleep 600' >kills.sh
for name in waits kills; do
  printf '%s\n' 'problem = "machine-covering"' 'instances = [{ n = 2, m = 2 }]' \
    "algorithms = [{ label = 'mine', command = ['sh', '$name.sh'] }, { name = 'lpt' }]" >$name.toml
done
sed -i 's/m = 2/&, count = 2/' waits.toml
fairgrid run waits.toml -o local.h5 >local.log 2>&1

# Slurm holds a requeued job for two minutes. Within the second of a requeue, a node refuses it.
release_requeued_jobs() {
  local id start
  while sleep 0.5; do
    squeue -h -r -t PD -o '%i %S' | while read -r id start; do
      if [[ $start == 2* ]] && (($(date -d "$start" +%s) > EPOCHSECONDS + 30)); then
        scontrol update "jobid=$id" StartTime=now+3 || true
      fi
    done
  done
}
release_requeued_jobs &
started+=($!)

start() { submit waits.toml -o "$1.h5" "${@:2}"; }
await_solver() { await "the solver of job $1" test -s "rank-$1"; }

timed=$(start timed --time 1 -- -w n1)
killer=$(submit kills.toml --ntasks 2 -o killer.h5 -- -w n1)
declare -A warned lost
for launcher in srun mpirun; do
  warned[$launcher]=$(start "warned-$launcher" --ntasks 2 --launcher $launcher -- -N 2)
  lost[$launcher]=$(start "lost-$launcher" --ntasks 2 --launcher $launcher -- -N 2)
done
mapfile -t array < <(start array --array 1 -- -w n1)
spent=$(start spent --requeues 0 -- -w n1)
cancelled=$(start cancelled --ntasks 2 -- -N 2)

for id in "${warned[@]}" "${array[0]}" "$spent"; do
  await_solver "$id"
  scancel --batch --signal=USR1 "$id"
done
for id in "${lost[@]}"; do
  await_solver "$id"
  # shellcheck disable=SC2046
  kill -KILL $(<"rank-$id")
done
await_solver "$cancelled"
scancel "$cancelled"

for id in "${warned[@]}" "${lost[@]}"; do await "job $id to go on" shows "$id" JobState=COMPLETED; done
node_lost=$(start node-lost --ntasks 2 -- -N 1-2)
await_solver "$node_lost"
expect_shown "$node_lost" NumNodes=2
scontrol update NodeName=n2 State=DOWN Reason=test
await "the jobs" queue_is_empty

for id in "$timed" "${warned[@]}" "${lost[@]}" "$node_lost"; do
  expect_shown "$id" JobState=COMPLETED Restarts=1
  expect_said "The job requeues itself" "fairgrid-$id.log"
done
for output in timed {warned,lost}-{srun,mpirun} array node-lost; do expect_same_rows local.h5 "$output.h5"; done
expect_said "Stopped early" "fairgrid-$timed.log"
if grep "TIME LIMIT" "fairgrid-$timed.log"; then fail "the warning did not come in time"; fi
expect_shown "${array[1]}" JobState=COMPLETED

expect_shown "$killer" ExitCode=1:0
fairgrid status killer.h5 >killer.log
expect_said "2 of 2 runs done (1 ok, 1 crash)" killer.log
expect_said "took its rank down" killer.log

expect_shown "$spent" JobState=FAILED ExitCode=75:0 Restarts=0
expect_said "it has used its 0 requeues" "fairgrid-$spent.log"
expect_shown "$cancelled" JobState=CANCELLED Restarts=0
