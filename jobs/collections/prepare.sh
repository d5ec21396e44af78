#!/bin/sh
# Makes a job for a public collection that you have downloaded, and prints the job file's path.
# Beside that file it puts a link to the collection, and the published values for `best_known`.
set -eu

fail() {
  echo "$1" >&2
  exit 2
}

bpplib_values() {
  find "$1/results/CSP-10min" -name '*.sol' -exec awk '
    $1 == "L2:" { bound = $2 }
    $1 == "Z:" { bins = $2 }
    $1 == "Status:" {
      name = FILENAME; sub(/.*\//, "", name); sub(/\.sol$/, "", name)
      print name "," bins "," ($2 == "Optimal" ? bins : bound)
    }' {} +
}

pcmax_values() {
  awk 'NF == 2 {
    family = FILENAME; sub(/.*opt-known-instances-/, "", family); sub(/\.txt$/, "", family)
    print "collection/benchmarks/" family "/" $1 "," $2 "," $2
  }' "$1"/benchmarks/opt-known-instances-*.txt
}

[ $# = 2 ] || [ $# = 3 ] || fail "usage: $0 bpplib|pcmax CLONE [FOLDER, by default results/NAME]"
name=$1
folder=${3:-results/$name}
case $name in
  bpplib) needed=results/CSP-10min origin=INFORMSJoC/2023.0399 ;;
  pcmax) needed=benchmarks origin=JayWestfield/parallel-BnB-for-P-Cmax ;;
  *) fail "$name is no collection; there are bpplib and pcmax" ;;
esac
[ -d "$2/$needed" ] || fail "$2 has no folder $needed; name a clone of github.com/$origin"
clone=$(CDPATH='' cd -- "$2" && pwd)

mkdir -p "$folder"
ln -sfn "$clone" "$folder/collection"
{
  echo source,objective,bound
  "${name}_values" "$clone"
} >"$folder/known.csv"
# A job that is there already may have been edited.
[ -e "$folder/$name.toml" ] || cp "$(dirname "$0")/$name.toml" "$folder"
echo "$folder/$name.toml"
