#!/bin/bash
# One job on any number of nodes. Near its time limit it saves, and requeues itself.
#   sbatch --ntasks=256 --time=12:00:00 job.sbatch JOB.toml RESULTS.h5 [OPTIONS OF run]
#SBATCH --job-name=fairgrid
#SBATCH --ntasks=1
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --output=fairgrid-%j.log
#SBATCH --open-mode=append

job=${1:?give a job file}
output=${2:?give a results file}
run_options=("${@:3}")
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
"${launch[@]}" "$fairgrid" run "$job" -o "$output" "${run_options[@]}" &
launched=$!
while kill -0 "$launched" 2>/dev/null; do wait "$launched"; done
wait "$launched"
status=$?

if ((status == 75 || (warned && status > 128))); then
  if ((${SLURM_RESTART_COUNT:-0} < most_requeues)); then
    scontrol requeue "$SLURM_JOB_ID"
  else
    echo "The job is unfinished and will not requeue itself. Submit it again to go on." >&2
  fi
fi
exit "$status"
