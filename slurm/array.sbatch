#!/bin/bash
# One shard of a job for each array task. A task requeues itself as job.sbatch does.
#   id=$(sbatch --parsable --array=0-7 array.sbatch JOB.toml RESULTS.h5 8 [OPTIONS OF run])
#   sbatch --dependency=afterany:$id merge.sbatch RESULTS.h5 8
#SBATCH --job-name=fairgrid
#SBATCH --array=0-7
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --no-kill
#SBATCH --output=fairgrid-%A_%a.log
#SBATCH --open-mode=append

job=${1:?give a job file}
output=${2:?give a results file}
shards=${3:?give the number of shards}
run_options=("${@:4}")
output=${output%.h5}.shard-$SLURM_ARRAY_TASK_ID-of-$shards.h5
run_options+=(--shard "$SLURM_ARRAY_TASK_ID/$shards")

# Slurm copies one script alone, so job.sbatch and array.sbatch both have all that follows.
fairgrid=${FAIRGRID:-fairgrid}
launcher=${FAIRGRID_LAUNCHER:-srun}
plugin=
most_requeues=${FAIRGRID_REQUEUES:-10}

# Slurm warns this shell alone of the time limit. Both launchers pass the signal on to the ranks.
warned=0 terminated=0 launched=
trap 'warned=1; kill -USR1 "$launched" 2>/dev/null' USR1
trap 'terminated=1' TERM

# Load your site's modules here, or in this file, which every fairgrid script reads.
site=${FAIRGRID_SITE:-~/.config/fairgrid/site.sh}
# shellcheck source=/dev/null
if [[ -f $site ]]; then source "$site"; fi
# Under a restricted --export, the ranks would otherwise get nothing that this script has set.
export SLURM_EXPORT_ENV=ALL PATH

if [[ $launcher == srun ]]; then
  launch=(srun "--mpi=${plugin:-${SLURM_MPI_TYPE:-$("$fairgrid" --mpi-plugin)}}" --kill-on-bad-exit
    ${SLURM_CPUS_PER_TASK:+"--cpus-per-task=$SLURM_CPUS_PER_TASK"})
else
  launch=(mpirun -n "${SLURM_NTASKS:-$((SLURM_JOB_NUM_NODES * ${SLURM_NTASKS_PER_NODE:-1}))}")
  if ((${SLURM_CPUS_PER_TASK:-1} > 1)); then launch+=(--bind-to none); fi
fi
run=("$fairgrid" run "$job" -o "$output" "${run_options[@]}")

# No launcher's status can be trusted, so the results file says how far the job has come.
before=$("${run[@]}" --check)
status=$?
if ((status > 1 && status != 75)); then exit "$status"; fi
if ((!warned && !terminated)); then
  "${launch[@]}" "${run[@]}" &
  launched=$!
  while kill -0 "$launched" 2>/dev/null; do wait "$launched"; done
fi
after=$("${run[@]}" --check)
status=$?
if ((status != 75)); then exit "$status"; fi

# Requeueing would bring a cancelled job back, and its TERM may not have reached this shell yet.
id=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
state=$(scontrol --oneliner show job "$id")
# During the grace of a preemption the job still runs, and Slurm would take its exit for its end.
preempted=0
if [[ $state == *" PreemptTime="[0-9]* ]]; then preempted=1; fi
if [[ $state != *" Reason=TimeLimit "* && ($terminated == 1 || $state == *JobState=[!R]*) ]]; then
  obstacle="it was cancelled"
elif ((!preempted && ${SLURM_RESTART_COUNT:-0} >= most_requeues)); then
  obstacle="it has used its $most_requeues requeues"
elif ((!warned && !preempted)) && [[ $after == "$before" ]]; then
  obstacle="this launch got no further"
else
  echo "$after. The job requeues itself." >&2
  scontrol requeue "$id" && exit 75
  obstacle="Slurm refused that"
fi
echo "$after. The job will not requeue itself, since $obstacle. Submit it again to go on." >&2
exit 75
