#!/usr/bin/env bash
# Jobs on a real one-node Slurm must end equal to a local run.
# shellcheck source=tests/support/common.sh
source "$SOURCE/tests/support/common.sh"

# This Slurm has no authentication, so it runs only where nothing else can reach it.
[[ -n ${ISOLATED:-} ]] || skip "Slurm needs a network namespace, and none can be made here"
command -v slurmctld >/dev/null || skip "Slurm is not installed"
grep -qE '^ *0 +0 ' /proc/self/uid_map || skip "Slurm needs the real root user"

host=$(hostname -s)
mkdir state spool
export SLURM_CONF=$scratch/slurm.conf FAIRGRID_SITE=$scratch/site.sh
echo "touch '$scratch/site-was-read'" >"$FAIRGRID_SITE"
cat >"$SLURM_CONF" <<CONF
ClusterName=fairgrid
SlurmUser=root
AuthType=auth/none
CredType=cred/none
MailProg=/bin/true
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/controller.pid
SlurmdPidFile=$scratch/node.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
KillWait=5
NodeName=$host NodeAddr=127.0.0.1 CPUs=8
PartitionName=tests Nodes=ALL Default=YES State=UP
CONF
slurmctld -D -c >controller.log 2>&1 &
started+=($!)
slurmd -D >node.log 2>&1 &
started+=($!)
trap 'scancel --partition=tests || true; sleep 1; clean_up' EXIT

node_is_idle() { [[ $(sinfo -h -o %t) == idle ]]; }
queue_is_empty() { [[ -z $(squeue -h) ]]; }
has_state() { [[ $(squeue -h -j "$1" -o %t) == "$2" ]]; }
has_rows() { "$FAIRGRID" status "$1" | grep ' ok'; }
submit() { "$FAULTY" submit "$job" --time 30 "$@" | awk 'NR == 1 { print $3 }'; }
warn_and_release() {
  await "rows in $2" has_rows "$2"
  scancel --batch --signal=USR1 "$1"
  await "job $1 to requeue itself" has_state "$1" PD
  "$FAIRGRID" report "$2" | grep unfinished >/dev/null || fail "the warning did not stop $2"
  # Not at once: within the second of a requeue, the node refuses the job as already killed.
  scontrol update "jobid=$1" StartTime=now+3
}
await "the node" node_is_idle
export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none

job="it's a \"job\" \$(touch injected).toml"
sleepy_job "$job" 40 0.1
mpirun -n 8 "$FAULTY" run "$job" -o local.h5 >local.log 2>&1

submit --ntasks 4 -o "by srun's ranks.h5" >/dev/null
submit --ntasks 4 --launcher mpirun -o mpirun.h5 >/dev/null
await "the plain jobs" queue_is_empty
FAIRGRID=$FAULTY sbatch --quiet --ntasks 8 "$SOURCE/slurm/job.sbatch" "$job" by-hand.h5
await "the job by hand" queue_is_empty

by_srun=$(submit --ntasks 2 -o requeued-srun.h5)
warn_and_release "$by_srun" requeued-srun.h5
by_mpirun=$(submit --ntasks 2 --launcher mpirun -o requeued-mpirun.h5)
warn_and_release "$by_mpirun" requeued-mpirun.h5
array=$(submit --array 2 -o "the array.h5")
warn_and_release "${array}_0" "the array.shard-0-of-2.h5"
await "the requeued jobs" queue_is_empty

for output in "by srun's ranks" mpirun by-hand requeued-srun requeued-mpirun "the array"; do
  expect_same_rows local.h5 "$output.h5"
done

# Neither a job that has used its requeues nor a cancelled one comes back.
spent=$(submit --requeues 0 -o spent.h5)
cancelled=$(submit -o cancelled.h5)
await "rows" has_rows spent.h5
await "rows" has_rows cancelled.h5
scancel --batch --signal=USR1 "$spent"
scancel "$cancelled"
await "both to leave the queue" queue_is_empty
grep -q "will not requeue" "fairgrid-$spent.log" || fail "the spent job did not say so"
[[ ! -e injected ]] || fail "a job's name was run as a command"
[[ -e site-was-read ]] || fail "the site's file was not read"
