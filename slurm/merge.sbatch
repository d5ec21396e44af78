#!/bin/bash
# Merges the shards that array.sbatch wrote, with the journals of any that were killed. It
# fails if runs are missing: of the whole job, or of the slice that the array was given.
#   sbatch --dependency=afterany:ARRAY_JOB_ID merge.sbatch RESULTS.h5 SHARDS [JOB.toml SLICE]
#SBATCH --job-name=fairgrid
#SBATCH --ntasks=1
#SBATCH --time=00:30:00
#SBATCH --output=fairgrid-%j.log
#SBATCH --open-mode=append

output=${1:?give a results file}
shards=${2:?give the number of shards}
job=${3:-}
run_options=("${@:4}")
fairgrid=${FAIRGRID:-fairgrid}

# Load your site's modules here, or in this file, which every fairgrid script reads.
site=${FAIRGRID_SITE:-~/.config/fairgrid/site.sh}
# shellcheck source=/dev/null
if [[ -f $site ]]; then source "$site"; fi

parts=()
for ((shard = 0; shard < shards; ++shard)); do
  part=${output%.h5}.shard-$shard-of-$shards.h5
  if [[ -e $part || -e $part.journal ]]; then parts+=("$part"); else echo "$part is missing" >&2; fi
done
"$fairgrid" merge -o "$output" "${parts[@]}" || exit

if [[ -n $job ]]; then
  "$fairgrid" run "$job" -o "$output" "${run_options[@]}" --check
  status=$?
  if ((status <= 1)); then exit 0; elif ((status != 75)); then exit "$status"; fi
elif [[ $("$fairgrid" status "$output") == "$output: finished"* ]]; then
  exit 0
fi
echo "The job is unfinished. Submit the array again to go on." >&2
exit 75
