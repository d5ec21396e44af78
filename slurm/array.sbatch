#!/bin/bash
# One shard of a job for each array task. Near its time limit a task saves, and requeues itself.
#   id=$(sbatch --parsable --array=0-7 array.sbatch JOB.toml RESULTS.h5 8 [OPTIONS OF run])
#   sbatch --dependency=afterany:$id merge.sbatch RESULTS.h5 8
#SBATCH --job-name=fairgrid
#SBATCH --array=0-7
#SBATCH --ntasks=1
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --output=fairgrid-%A_%a.log
#SBATCH --open-mode=append

job=${1:?give a job file}
output=${2:?give a results file}
shards=${3:?give the number of shards}
run_options=("${@:4}")
fairgrid=${FAIRGRID:-fairgrid}
launcher=${FAIRGRID_LAUNCHER:-srun}
most_requeues=${FAIRGRID_REQUEUES:-10}

# Load your site's modules here, or in this file, which every fairgrid script reads.
site=${FAIRGRID_SITE:-$HOME/.config/fairgrid/site.sh}
# shellcheck source=/dev/null
if [[ -f $site ]]; then source "$site"; fi

if [[ $launcher == srun ]]; then launch=(srun --mpi=pmix); else launch=(mpirun -n "$SLURM_NTASKS"); fi

# Slurm warns this shell alone of the time limit. Both launchers pass the signal on to the ranks.
warned=0
trap 'warned=1; kill -USR1 "$launched"' USR1
trap 'most_requeues=0' TERM
"${launch[@]}" "$fairgrid" run "$job" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
  -o "${output%.h5}.shard-$SLURM_ARRAY_TASK_ID-of-$shards.h5" "${run_options[@]}" &
launched=$!
while kill -0 "$launched" 2>/dev/null; do wait "$launched"; done
wait "$launched"
status=$?

if ((status == 75 || (warned && status > 128))); then
  if ((${SLURM_RESTART_COUNT:-0} < most_requeues)); then
    scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
  else
    echo "The job is unfinished and will not requeue itself. Submit it again to go on." >&2
  fi
fi
exit "$status"
