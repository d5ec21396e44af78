#!/bin/bash
# Merges the shards that array.sbatch wrote, with the journals of any that were killed.
#   sbatch --dependency=afterany:ARRAY_JOB_ID merge.sbatch RESULTS.h5 SHARDS
#SBATCH --job-name=fairgrid
#SBATCH --ntasks=1
#SBATCH --time=00:30:00
#SBATCH --output=fairgrid-%j.log
#SBATCH --open-mode=append

output=${1:?give a results file}
shards=${2:?give the number of shards}
fairgrid=${FAIRGRID:-fairgrid}

# Load your site's modules here, or in this file, which every fairgrid script reads.
site=${FAIRGRID_SITE:-$HOME/.config/fairgrid/site.sh}
# shellcheck source=/dev/null
if [[ -f $site ]]; then source "$site"; fi

parts=()
for ((shard = 0; shard < shards; ++shard)); do
  part=${output%.h5}.shard-$shard-of-$shards.h5
  if [[ -e $part || -e $part.journal ]]; then parts+=("$part"); else echo "$part is missing" >&2; fi
done
exec "$fairgrid" merge -o "$output" "${parts[@]}"
